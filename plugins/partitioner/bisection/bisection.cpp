#include <algorithm>
#include <array>
#include <cfloat>
#include <numeric>
#include <utility>

#include "heatseam/mesh_source.hpp"

namespace heatseam {
namespace {

/// Recursive coordinate bisection. A part is a range of ranks, and is known by the first of them.
/// All the parts of one round are cut together, from sums over the ranks, so nothing is gathered.
class Bisection : public Partitioner {
 public:
  using Settings = NoSettings;

  Bisection(const Settings& /*settings*/, const Context& context)
      : communicator_(context.communicator), ranks_(context.communicator.size()) {}

  std::vector<int> partition(const std::vector<Vec3>& centres,
                             const std::vector<double>& cells) override {
    std::vector<int> part_of(centres.size(), 0), width(ranks_, 0);
    width[0] = ranks_;
    while (*std::max_element(width.begin(), width.end()) > 1) {
      const std::vector<double> places = places_within(centres, part_of);
      const std::vector<double> cut = find_cuts(places, cells, part_of, width);
      for (std::size_t i = 0; i < places.size(); ++i)
        if (places[i] >= cut[part_of[i]]) part_of[i] += width[part_of[i]] / 2;
      for (int part = ranks_ - 1; part >= 0; --part) {
        const int lower = width[part] / 2;
        if (lower > 0) width[part + lower] = std::exchange(width[part], lower) - lower;
      }
    }
    return part_of;
  }

 private:
  /// From 0 to 1 along each part's longest axis, which leans a little towards the others so that
  /// a plane of cells can be shared.
  std::vector<double> places_within(const std::vector<Vec3>& centres,
                                    const std::vector<int>& part_of) const {
    std::vector<std::array<double, 6>> reach(ranks_);
    for (auto& ends : reach) ends.fill(-DBL_MAX);
    for (std::size_t i = 0; i < centres.size(); ++i) {
      auto& ends = reach[part_of[i]];
      for (int axis = 0; axis < 3; ++axis) {
        ends[axis] = std::max(ends[axis], centres[i][axis]);
        ends[3 + axis] = std::max(ends[3 + axis], -centres[i][axis]);
      }
    }
    communicator_.max(reach.front().data(), 6 * reach.size());
    std::vector<double> places(centres.size());
    for (std::size_t i = 0; i < centres.size(); ++i) {
      const auto& ends = reach[part_of[i]];
      const std::array length{ends[0] + ends[3], ends[1] + ends[4], ends[2] + ends[5]};
      const int longest = length[2] >= std::max(length[0], length[1]) ? 2 : length[1] >= length[0];
      double weight = 0.99;
      for (int n = 0; n < 3; ++n, weight *= 1e-5) {
        const int axis = (longest + 3 - n) % 3;
        if (length[axis] > 0)
          places[i] += weight * (centres[i][axis] + ends[3 + axis]) / length[axis];
      }
    }
    return places;
  }

  /// The place below which each part has the cells of the lower half of its ranks. Each round
  /// counts the cells in bins, and narrows the search to one bin.
  std::vector<double> find_cuts(const std::vector<double>& places, const std::vector<double>& cells,
                                const std::vector<int>& part_of,
                                const std::vector<int>& width) const {
    constexpr int bins = 32, rounds = 10;
    std::vector<double> cut(ranks_, 0);
    double step = 1;
    for (int round = 0; round < rounds; ++round) {
      step /= bins;
      // The first entry counts what lies below the bins, and the last what lies above.
      std::vector<std::array<double, bins + 2>> counts(ranks_);
      for (std::size_t i = 0; i < places.size(); ++i) {
        const double bin = (places[i] - cut[part_of[i]]) / step + 1;
        counts[part_of[i]][static_cast<int>(std::clamp(bin, 0.0, bins + 1.0))] += cells[i];
      }
      communicator_.sum(counts.front().data(), (bins + 2) * counts.size());
      for (int part = 0; part < ranks_; ++part) {
        if (width[part] < 2) continue;
        std::partial_sum(counts[part].begin(), counts[part].end(), counts[part].begin());
        const int lower = width[part] / 2;
        const double wanted = counts[part].back() * lower / width[part];
        for (int bin = 1; bin < bins && counts[part][bin] <= wanted; ++bin) cut[part] += step;
      }
    }
    return cut;
  }

  Communicator communicator_;
  int ranks_;
};

}  // namespace
}  // namespace heatseam

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::Bisection>(
      "bisection",
      "Spreads cells over the ranks by halving them again and again, in a build without Trilinos.");
}
