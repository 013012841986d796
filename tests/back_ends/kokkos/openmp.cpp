// The few functions of Kokkos 3.4's OpenMP back end that are not in its headers. It is fit for
// tests only: there is one pool of threads, and only the main thread starts kernels.
#include <Kokkos_Core.hpp>
#include <algorithm>
#include <array>
#include <cstdlib>
#include <thread>

namespace Kokkos {
namespace Impl {

int g_openmp_hardware_max_threads = 1;
__thread int t_openmp_hardware_id = 0;
__thread OpenMPExec* t_openmp_instance = nullptr;

void OpenMPExec::verify_is_master(const char* const label) {
  if (t_openmp_instance == nullptr)
    throw_runtime_exception(std::string(label) + " off the main thread");
}

void OpenMPExec::clear_thread_data() {
  for (int n = 0; n < m_pool_size; ++n) std::free(std::exchange(m_pool[n], nullptr));
}

void OpenMPExec::resize_thread_data(size_t pool_reduce_bytes, size_t team_reduce_bytes,
                                    size_t team_shared_bytes, size_t thread_local_bytes) {
  static std::array<size_t, 4> held{};
  const std::array wanted{pool_reduce_bytes, team_reduce_bytes, team_shared_bytes,
                          thread_local_bytes};
  if (m_pool[0] != nullptr &&
      std::equal(wanted.begin(), wanted.end(), held.begin(), std::less_equal()))
    return;
  for (size_t n = 0; n < held.size(); ++n) held[n] = std::max(held[n], wanted[n]);
  clear_thread_data();
  constexpr size_t head = (sizeof(HostThreadTeamData) / 64 + 1) * 64;
  const size_t scratch = HostThreadTeamData::scratch_size(held[0], held[1], held[2], held[3]);
  for (int n = 0; n < m_pool_size; ++n) {
    char* memory = static_cast<char*>(std::calloc(head + scratch + 64, 1));
    m_pool[n] = new (memory) HostThreadTeamData();
    m_pool[n]->scratch_assign(memory + head, scratch, held[0], held[1], held[2], held[3]);
  }
  HostThreadTeamData::organize_pool(m_pool, m_pool_size);
}

// Debian's library has the next three too, but compiled for one thread, with no real atomics.

int HostThreadTeamData::organize_team(const int team_size) {
  m_team_size = m_team_alloc = team_size;
  m_league_size = m_pool_size / team_size;
  m_league_rank = m_pool_rank / team_size;
  m_team_rank = m_pool_rank % team_size;
  m_team_base = m_pool_rank - m_team_rank;
  m_team_scratch = pool_member(m_team_base)->m_scratch;
  m_team_rendezvous_step = 0;
  std::fill(m_scratch + m_team_rendezvous, m_scratch + m_pool_reduce, 0);
#pragma omp barrier
  return m_league_rank < m_league_size ? 1 : 0;
}

/// Each thread keeps to its own share.
int HostThreadTeamData::get_work_stealing() noexcept {
  const bool more =
      m_work_range.first < m_work_range.second && m_work_range.first * m_work_chunk < m_work_end;
  return more ? static_cast<int>(m_work_range.first++) : -1;
}

void HostBarrier::impl_backoff_wait_until_equal(int* ptr, const int v,
                                                const bool /*active_wait*/) noexcept {
  while (!test_equal(ptr, v)) std::this_thread::yield();
}

void OpenMPSpaceInitializer::initialize(const InitArguments& args) {
  OpenMP::impl_initialize(args.num_threads);
}
void OpenMPSpaceInitializer::finalize(const bool /*all_spaces*/) { OpenMP::impl_finalize(); }
void OpenMPSpaceInitializer::fence() { OpenMP().fence(); }
void OpenMPSpaceInitializer::print_configuration(std::ostream& /*msg*/, const bool /*detail*/) {}

[[maybe_unused]] const int registered =
    initialize_space_factory<OpenMPSpaceInitializer>("050_OpenMP");

}  // namespace Impl

void OpenMP::impl_initialize(int thread_count) {
  Impl::g_openmp_hardware_max_threads = thread_count > 0 ? thread_count : omp_get_max_threads();
  omp_set_num_threads(concurrency());
#pragma omp parallel num_threads(concurrency())
  {
    Impl::t_openmp_hardware_id = omp_get_thread_num();
    // Nor could that library count the copies of a View that other threads make.
    if (omp_get_thread_num() > 0) Impl::SharedAllocationRecord<void, void>::tracking_disable();
  }
  Impl::t_openmp_instance = new Impl::OpenMPExec(concurrency());
  Impl::t_openmp_instance->resize_thread_data(1024, 1024, 1024, 1024);
}

void OpenMP::impl_finalize() { delete std::exchange(Impl::t_openmp_instance, nullptr); }

int OpenMP::concurrency() { return Impl::g_openmp_hardware_max_threads; }

/// There is nothing to wait for, but a tool is told, as later releases tell it, since a GPU would.
void OpenMP::fence() const {
  std::uint64_t handle = 0;
  Tools::beginFence("fence", 0, &handle);
  Tools::endFence(handle);
}

}  // namespace Kokkos
