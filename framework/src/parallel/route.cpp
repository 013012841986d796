#include "parallel/route.hpp"

#include <algorithm>
#include <utility>

namespace heatseam {

void Parcels::add(int rank, Index entry) {
  if (ranks.empty() || ranks.back() != rank) {
    ranks.push_back(rank);
    first.push_back(first.back());
  }
  entries.push_back(entry);
  ++first.back();
}

Route::Route(const Communicator& communicator, Parcels first, Parcels second)
    : communicator_(communicator),
      first_(std::move(first)),
      second_(std::move(second)),
      outgoing_(std::max(first_.entries.size(), second_.entries.size())),
      incoming_(outgoing_.size()) {}

void Route::move(const Parcels& sent, const double* from, const Parcels& received, double* to) {
  for (std::size_t i = 0; i < sent.entries.size(); ++i) outgoing_[i] = from[sent.entries[i]];
  communicator_.trade(sent, outgoing_.data(), received, incoming_.data());
  for (std::size_t i = 0; i < received.entries.size(); ++i) to[received.entries[i]] = incoming_[i];
}

}  // namespace heatseam
