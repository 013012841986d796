#include "parallel/runtime.hpp"

#include <cstdlib>
#include <set>
#include <string>
#include <unistd.h>

#include "parallel/native.hpp"

namespace heatseam {
namespace {

struct World {
  MPI_Comm handle = MPI_COMM_NULL;
  int rank = 0, size = 1, on_node = 1;
};

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

/// Open MPI's mpirun, MPICH's, and srun with either of its process managers.
bool launched() {
  return !(environment("OMPI_COMM_WORLD_SIZE") + environment("PMI_RANK") + environment("PMIX_RANK"))
              .empty();
}

bool started() {
  int flag = 0;
  MPI_Initialized(&flag);
  return flag != 0;
}

bool finished() {
  int flag = 0;
  MPI_Finalized(&flag);
  return flag != 0;
}

std::set<std::string> environment_names() {
  std::set<std::string> names;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string text = *entry;
    names.insert(text.substr(0, text.find('=')));
  }
  return names;
}

void initialise() {
  int provided = 0;  // Only the main thread calls MPI.
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  std::atexit([] {
    if (!finished()) MPI_Finalize();
  });
}

/// Open MPI otherwise spends tenths of a second probing for networks.
void skip_networks() {
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "^openib,ofi,uct,usnic,tcp", 0);
}

void start_launched() {
  const std::string size = environment("OMPI_COMM_WORLD_SIZE");
  if (!size.empty() && size == environment("OMPI_COMM_WORLD_LOCAL_SIZE")) skip_networks();
  initialise();
}

void start_alone() {
  const std::set<std::string> before = environment_names();
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  skip_networks();
  initialise();
  // A child process that inherited MPI's variables would take itself for a part of this run.
  for (const std::string& name : environment_names())
    if (before.count(name) == 0) unsetenv(name.c_str());
}

/// On a copy of MPI_COMM_WORLD, our messages cannot meet those of an embedding program.
const World& joined_world() {
  static const World world = [] {
    World joined;
    MPI_Comm_dup(MPI_COMM_WORLD, &joined.handle);
    MPI_Comm_rank(joined.handle, &joined.rank);
    MPI_Comm_size(joined.handle, &joined.size);
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(joined.handle, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &joined.on_node);
    MPI_Comm_free(&node);
    return joined;
  }();
  return world;
}

}  // namespace

Communicator Communicator::world() {
  if (!started() && launched()) start_launched();
  Communicator communicator;
  if (started()) {
    communicator.rank_ = joined_world().rank;
    communicator.size_ = joined_world().size;
  }
  return communicator;
}

int Communicator::mpi_handle() const {
  if (!started()) launched() ? start_launched() : start_alone();
  return MPI_Comm_c2f(native(*this));
}

MPI_Comm native(const Communicator& communicator) {
  return communicator.size() > 1 ? joined_world().handle : MPI_COMM_SELF;
}

Traffic& traffic() {
  static Traffic counts;
  return counts;
}

int ranks_on_node(const Communicator& communicator) {
  return communicator.size() > 1 ? joined_world().on_node : 1;
}

void abort_all_ranks(int status) {
  if (started() && !finished()) MPI_Abort(MPI_COMM_WORLD, status);
  std::_Exit(status);
}

}  // namespace heatseam
