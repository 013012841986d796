#pragma once

#include "heatseam/array.hpp"
#include "parallel/route.hpp"

namespace heatseam {

/// Fills the ghosts of fields from the ranks that own them.
class Halo {
 public:
  /// `sent` lists owned cells. `received` lists the ghosts, which are consecutive.
  Halo(const Communicator& communicator, Parcels sent, Parcels received);

  /// The first `width` components travel in one message for each neighbour.
  void exchange(const VectorArray& field, int width);

 private:
  Communicator communicator_;
  Parcels sent_, received_;
  IndexArray cells_;
  Array outgoing_, incoming_;
  std::vector<double> host_outgoing_, host_incoming_;  ///< Unused on a CPU.
};

}  // namespace heatseam
