#include "support/scratch.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <sys/wait.h>
#include <unistd.h>

#include "heatseam/communicator.hpp"
#include "plugin/catalogue.hpp"

namespace heatseam::test {
namespace {

std::string for_shell(const std::string& word) {
  std::string quoted = " '";
  for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

/// Once this program has started MPI, its variables would mislead the MPI of a child.
std::string without_mpi_variables() {
  std::string options;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string text = *entry;
    for (const char* prefix : {"OMPI_", "PMIX_", "ORTE_"}) {
      if (text.rfind(prefix, 0) == 0) options += " -u" + for_shell(text.substr(0, text.find('=')));
    }
  }
  return options;
}

}  // namespace

Scratch::Scratch() {
  const Communicator world = Communicator::world();
  std::string name;
  if (world.rank() == 0) {
    name = (std::filesystem::temp_directory_path() / "heatseam-test-XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  }
  const std::vector<char> shared = world.all_gather(std::vector<char>(name.begin(), name.end()));
  path_ = std::string(shared.begin(), shared.end());
}

Scratch::~Scratch() {
  const Communicator world = Communicator::world();
  world.barrier();
  std::error_code ignored;
  if (world.rank() == 0) std::filesystem::remove_all(path_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& bytes) const {
  const Communicator world = Communicator::world();
  const std::filesystem::path file = path_ / name;
  world.barrier();
  if (world.rank() == 0) {
    std::filesystem::create_directories(file.parent_path());
    std::ofstream(file, std::ios::binary) << bytes;
  }
  world.barrier();
  return file.string();
}

std::string Scratch::read(const std::string& name) const {
  const std::ifstream file(path_ / name, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + (path_ / name).string());
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

CommandResult run_command(const Scratch& scratch, const std::vector<std::string>& arguments,
                          int ranks, const std::vector<std::string>& environment) {
  const Scratch streams;
  std::string line = "cd" + for_shell(scratch.path()) + " && env" + without_mpi_variables() +
                     " OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1"
                     " OMPI_MCA_mpi_yield_when_idle=1";
  for (const std::string& entry : environment) line += for_shell(entry);
  line += " timeout -k 10 300";
  if (ranks > 1) line += " mpirun --quiet --oversubscribe -n " + std::to_string(ranks);
  line += for_shell(library_folder().parent_path() / "bin" / "heatseam");
  for (const std::string& argument : arguments) line += for_shell(argument);
  line += " </dev/null >" + for_shell(streams / "out") + " 2>" + for_shell(streams / "err");
  const int status = std::system(line.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), streams.read("out"),
          streams.read("err")};
}

}  // namespace heatseam::test
