#include "heatseam/communicator.hpp"

#include <algorithm>
#include <climits>
#include <cmath>
#include <stdexcept>

#include "parallel/native.hpp"
#include "parallel/runtime.hpp"

namespace heatseam {
namespace {

/// MPI counts in ints, so longer messages go in parts.
constexpr std::size_t longest_message = std::size_t{1} << 30;

/// The handle for a call in which all ranks take part.
MPI_Comm counted(const Communicator& communicator) {
  ++traffic().reductions;
  return native(communicator);
}

void reduce(const Communicator& communicator, void* values, std::size_t count, MPI_Datatype type,
            MPI_Op operation) {
  if (communicator.size() == 1 || count == 0) return;
  MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(count), type, operation,
                counted(communicator));
}

/// MPI_MAX may keep not-a-number on some ranks and drop it on others, which then part ways.
void larger_or_nan(void* from, void* into, int* count,  // NOLINT(readability-non-const-parameter)
                   MPI_Datatype* /*type*/) {
  const auto* theirs = static_cast<const double*>(from);
  auto* ours = static_cast<double*>(into);
  for (int i = 0; i < *count; ++i)
    if (std::isnan(theirs[i]) || theirs[i] > ours[i]) ours[i] = theirs[i];
}

MPI_Op maximum() {
  static MPI_Op operation = MPI_OP_NULL;
  if (operation == MPI_OP_NULL) MPI_Op_create(larger_or_nan, 1, &operation);
  return operation;
}

template <class Post>
void in_parts(std::vector<char>& bytes, const Post& post) {
  for (std::size_t first = 0; first < bytes.size(); first += longest_message)
    post(&bytes[first], static_cast<int>(std::min(longest_message, bytes.size() - first)));
}

}  // namespace

double Communicator::sum(double value) const {
  sum(&value, 1);
  return value;
}

double Communicator::max(double value) const {
  max(&value, 1);
  return value;
}

double Communicator::min(double value) const { return -max(-value); }

GlobalIndex Communicator::total(GlobalIndex count) const {
  reduce(*this, &count, 1, MPI_INT64_T, MPI_SUM);
  return count;
}

GlobalIndex Communicator::offset(GlobalIndex count) const {
  GlobalIndex through = count;
  if (size_ > 1) MPI_Scan(&count, &through, 1, MPI_INT64_T, MPI_SUM, counted(*this));
  return through - count;
}

void Communicator::sum(double* values, std::size_t count) const {
  reduce(*this, values, count, MPI_DOUBLE, MPI_SUM);
}

void Communicator::max(double* values, std::size_t count) const {
  if (size_ > 1) reduce(*this, values, count, MPI_DOUBLE, maximum());
}

void Communicator::barrier() const {
  if (size_ > 1) MPI_Barrier(counted(*this));
}

void Communicator::trade(const Peers& sent, const double* outgoing, const Peers& received,
                         double* incoming, int width) const {
  constexpr int tag = 1;
  thread_local std::vector<MPI_Request> requests;  // Kept, so that a time step allocates nothing.
  requests.clear();
  const auto start = [width](const Peers& peers, std::size_t n) { return peers.first[n] * width; };

  double* own = nullptr;
  for (std::size_t n = 0; n < received.ranks.size(); ++n) {
    double* values = incoming + start(received, n);
    if (received.ranks[n] == rank_) {
      own = values;
      continue;
    }
    MPI_Irecv(values, start(received, n + 1) - start(received, n), MPI_DOUBLE, received.ranks[n],
              tag, native(*this), &requests.emplace_back());
  }
  for (std::size_t n = 0; n < sent.ranks.size(); ++n) {
    const double* values = outgoing + start(sent, n);
    const int count = start(sent, n + 1) - start(sent, n);
    if (sent.ranks[n] == rank_) {
      std::copy_n(values, count, own);
      continue;
    }
    MPI_Isend(values, count, MPI_DOUBLE, sent.ranks[n], tag, native(*this),
              &requests.emplace_back());
    ++traffic().messages;
    traffic().bytes += count * std::int64_t{sizeof(double)};
  }
  if (!requests.empty())
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

std::vector<Communicator::Bytes> Communicator::exchange_bytes(std::vector<Bytes> outgoing) const {
  if (size_ == 1) return outgoing;
  std::vector<std::uint64_t> sent(size_), received(size_);
  for (int other = 0; other < size_; ++other) sent[other] = outgoing.at(other).size();
  MPI_Comm handle = counted(*this);
  MPI_Alltoall(sent.data(), 1, MPI_UINT64_T, received.data(), 1, MPI_UINT64_T, handle);

  std::vector<Bytes> incoming(size_);
  std::vector<MPI_Request> requests;
  for (int other = 0; other < size_; ++other) {
    if (other == rank_) continue;
    incoming[other].resize(received[other]);
    in_parts(incoming[other], [&](char* part, int count) {
      MPI_Irecv(part, count, MPI_BYTE, other, 0, handle, &requests.emplace_back());
    });
    in_parts(outgoing[other], [&](char* part, int count) {
      MPI_Isend(part, count, MPI_BYTE, other, 0, handle, &requests.emplace_back());
      ++traffic().messages;
      traffic().bytes += count;
    });
  }
  incoming[rank_] = std::move(outgoing[rank_]);
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  return incoming;
}

Communicator::Bytes Communicator::gather_bytes(Bytes bytes, bool to_all) const {
  if (size_ == 1) return bytes;
  const std::uint64_t length = bytes.size();
  std::vector<std::uint64_t> lengths(size_);
  MPI_Allgather(&length, 1, MPI_UINT64_T, lengths.data(), 1, MPI_UINT64_T, counted(*this));

  std::vector<int> counts(size_), starts(size_);
  std::uint64_t whole = 0;
  for (int other = 0; other < size_; ++other) {
    counts[other] = static_cast<int>(lengths[other]);
    starts[other] = static_cast<int>(whole);
    whole += lengths[other];
  }
  if (whole > INT_MAX) throw std::length_error("cannot gather more than 2 GB on one rank");

  Bytes joined(to_all || rank_ == 0 ? whole : 0);
  if (to_all) {
    MPI_Allgatherv(bytes.data(), counts[rank_], MPI_BYTE, joined.data(), counts.data(),
                   starts.data(), MPI_BYTE, counted(*this));
  } else {
    MPI_Gatherv(bytes.data(), counts[rank_], MPI_BYTE, joined.data(), counts.data(), starts.data(),
                MPI_BYTE, 0, counted(*this));
  }
  return joined;
}

}  // namespace heatseam
