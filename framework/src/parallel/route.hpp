#pragma once

#include <vector>

#include "heatseam/communicator.hpp"

namespace heatseam {

/// Entries of an array, grouped by the rank that they go to or come from.
struct Parcels : Communicator::Peers {
  std::vector<Index> entries;

  /// A rank's entries must be added one after another.
  void add(int rank, Index entry);
};

/// A one-to-one map between the entries of two arrays on the host, each spread over the ranks.
class Route {
 public:
  /// What a rank lists for another in `first` pairs off, in order, with what the other lists for
  /// it in `second`.
  Route(const Communicator& communicator, Parcels first, Parcels second);

  void forward(const double* first, double* second) { move(first_, first, second_, second); }
  void backward(const double* second, double* first) { move(second_, second, first_, first); }

 private:
  void move(const Parcels& sent, const double* from, const Parcels& received, double* to);

  Communicator communicator_;
  Parcels first_, second_;
  std::vector<double> outgoing_, incoming_;
};

}  // namespace heatseam
