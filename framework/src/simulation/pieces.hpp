#pragma once

#include <vector>

#include "mesh/domain.hpp"

namespace heatseam {

/// The connected pieces of some regions, numbered alike on all ranks.
class Pieces {
 public:
  /// `included` has an entry for each region. Interfaces between included regions connect them.
  Pieces(const Domain& domain, const std::vector<bool>& included);

  int count() const { return static_cast<int>(examples_.size()); }
  /// The piece of one of this rank's cells.
  int of(int region, Index cell) const { return piece_of_part_[part_of_cell_[region][cell]]; }

  /// One cell of a piece, by which a message can point to it.
  struct Example {
    int region = 0;
    Vec3 place;
  };
  const Example& example(int piece) const { return examples_[piece]; }

 private:
  /// A *part* is what one rank holds, in one region, that is connected there.
  std::vector<std::vector<int>> part_of_cell_;
  std::vector<int> piece_of_part_;
  std::vector<Example> examples_;
};

}  // namespace heatseam
