#include "checkpoint/contents.hpp"

#include <dlfcn.h>
#include <filesystem>
#include <stdexcept>

namespace heatseam {

std::unique_ptr<Contents> read_contents(const std::string& file) {
  Dl_info library{};
  dladdr(reinterpret_cast<void*>(&read_contents), &library);
  const auto module = std::filesystem::path(library.dli_fname).parent_path() / "heatseam/hdf5.so";
  void* handle = dlopen(module.c_str(), RTLD_LAZY | RTLD_LOCAL);
  void* entry = handle != nullptr ? dlsym(handle, "heatseam_read_contents") : nullptr;
  if (entry == nullptr)
    throw std::runtime_error(std::string("a restart needs a missing library: ") + dlerror());
  return std::unique_ptr<Contents>(
      reinterpret_cast<decltype(&heatseam_read_contents)>(entry)(file.c_str()));
}

}  // namespace heatseam
