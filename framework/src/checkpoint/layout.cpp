#include "checkpoint/layout.hpp"

#include <dlfcn.h>
#include <filesystem>
#include <future>
#include <sched.h>
#include <stdexcept>

namespace heatseam {
namespace {

using Opener = decltype(&heatseam_open_layout);

Opener load_module() {
  Dl_info library{};
  dladdr(reinterpret_cast<void*>(&preload_layout), &library);
  const auto module = std::filesystem::path(library.dli_fname).parent_path() / "heatseam/hdf5.so";
  void* handle = dlopen(module.c_str(), RTLD_LAZY | RTLD_LOCAL);
  void* opener = handle != nullptr ? dlsym(handle, "heatseam_open_layout") : nullptr;
  if (opener == nullptr)
    throw std::runtime_error(std::string("checkpoints need a missing library: ") + dlerror());
  return reinterpret_cast<Opener>(opener);
}

const std::shared_future<Opener>& opener(std::launch when) {
  static const std::shared_future<Opener> loaded = std::async(when, load_module);
  return loaded;
}

}  // namespace

std::unique_ptr<Layout> open_layout(const std::string& file, bool create) {
  return std::unique_ptr<Layout>(opener(std::launch::deferred).get()(file.c_str(), create));
}

void preload_layout() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0 && CPU_COUNT(&cores) > 1)
    opener(std::launch::async | std::launch::deferred);
}

}  // namespace heatseam
