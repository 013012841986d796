#pragma once

#include <cstddef>
#include <cstring>
#include <type_traits>
#include <vector>

#include "heatseam/vec3.hpp"

namespace heatseam {

/// The ranks of a run. Every function but rank() and size() must be called by all of them.
/// A program started without `mpirun` is one rank, and starts MPI only if mpi_handle() is called.
/// A default-constructed communicator is this rank alone.
class Communicator {
 public:
  static Communicator world();

  int rank() const { return rank_; }
  int size() const { return size_; }

  /// The communicator as MPI_Comm_c2f gives it, which keeps mpi.h out of this header.
  int mpi_handle() const;

  double sum(double value) const;
  double max(double value) const;
  double min(double value) const;
  GlobalIndex total(GlobalIndex count) const;
  /// The sum of `count` over the ranks before this one.
  GlobalIndex offset(GlobalIndex count) const;
  /// Each of `count` values is replaced by its sum, or its maximum, over the ranks.
  void sum(double* values, std::size_t count) const;
  void max(double* values, std::size_t count) const;
  void barrier() const;

  /// The entries [first[n], first[n + 1]) of a buffer go to, or come from, ranks[n].
  struct Peers {
    std::vector<int> ranks;  ///< Each at most once.
    std::vector<Index> first{0};
  };

  /// Trades host buffers with a few ranks, which alone need call it. An entry is `width` values.
  /// It allocates nothing.
  void trade(const Peers& sent, const double* outgoing, const Peers& received, double* incoming,
             int width = 1) const;

  /// Sends `outgoing[r]` to rank r. Entry r of the result came from rank r.
  template <class T>
  std::vector<std::vector<T>> exchange(const std::vector<std::vector<T>>& outgoing) const {
    std::vector<Bytes> bytes;
    bytes.reserve(outgoing.size());
    for (const auto& values : outgoing) bytes.push_back(recast<char>(values));
    std::vector<std::vector<T>> incoming;
    for (const auto& part : exchange_bytes(std::move(bytes))) incoming.push_back(recast<T>(part));
    return incoming;
  }

  /// Every rank's values, joined in the order of the ranks.
  template <class T>
  std::vector<T> all_gather(const std::vector<T>& values) const {
    return recast<T>(gather_bytes(recast<char>(values), true));
  }

  /// As all_gather, but the result is empty except on rank 0.
  template <class T>
  std::vector<T> gather(const std::vector<T>& values) const {
    return recast<T>(gather_bytes(recast<char>(values), false));
  }

 private:
  using Bytes = std::vector<char>;

  template <class To, class From>
  static std::vector<To> recast(const std::vector<From>& from) {
    static_assert(std::is_trivially_copyable_v<From> && std::is_trivially_copyable_v<To>);
    std::vector<To> to(from.size() * sizeof(From) / sizeof(To));
    if (!to.empty())
      std::memcpy(static_cast<void*>(to.data()), from.data(), to.size() * sizeof(To));
    return to;
  }

  std::vector<Bytes> exchange_bytes(std::vector<Bytes> outgoing) const;
  Bytes gather_bytes(Bytes bytes, bool to_all) const;

  int rank_ = 0;
  int size_ = 1;
};

}  // namespace heatseam
