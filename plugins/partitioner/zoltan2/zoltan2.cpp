#include <Teuchos_DefaultMpiComm.hpp>
#include <Zoltan2_BasicVectorAdapter.hpp>
#include <Zoltan2_PartitioningProblem.hpp>
#include <algorithm>
#include <numeric>

#include "heatseam/mesh_source.hpp"

namespace heatseam {
namespace {

using Map = Tpetra::Map<>;
using Adapter = Zoltan2::BasicVectorAdapter<
    Zoltan2::BasicUserTypes<double, Map::local_ordinal_type, Map::global_ordinal_type>>;

/// The axes, from the longest to the shortest. The method cuts across them in turn, so those that
/// are much shorter than a part is wide are left out.
std::vector<int> axes_to_cut(const std::vector<Vec3>& centres, const Communicator& communicator) {
  std::array<double, 6> reach{};
  reach.fill(std::numeric_limits<double>::lowest());
  for (const Vec3 centre : centres) {
    for (int axis = 0; axis < 3; ++axis) {
      reach[axis] = std::max(reach[axis], centre[axis]);
      reach[3 + axis] = std::max(reach[3 + axis], -centre[axis]);
    }
  }
  communicator.max(reach.data(), reach.size());
  const auto length = [&](int axis) { return reach[axis] + reach[3 + axis]; };
  std::vector<int> axes{2, 1, 0};
  std::stable_sort(axes.begin(), axes.end(), [&](int a, int b) { return length(a) > length(b); });
  for (; axes.size() > 1; axes.pop_back()) {
    double volume = 1.0 / communicator.size();
    for (const int axis : axes) volume *= length(axis);
    if (length(axes.back()) > std::pow(volume, 1.0 / static_cast<double>(axes.size()))) break;
  }
  return axes;
}

class MultiJagged : public Partitioner {
 public:
  using Settings = NoSettings;

  MultiJagged(const Settings& /*settings*/, const Context& context)
      : communicator_(context.communicator) {}

  std::vector<int> partition(const std::vector<Vec3>& centres,
                             const std::vector<double>& cells) override {
    const auto count = static_cast<Index>(centres.size());
    std::vector<Map::global_ordinal_type> ids(count);
    std::iota(ids.begin(), ids.end(), communicator_.offset(count));
    std::vector<std::vector<double>> coordinates;
    std::vector<const double*> columns;
    for (const int axis : axes_to_cut(centres, communicator_)) {
      std::vector<double>& column = coordinates.emplace_back();
      for (const Vec3 centre : centres) column.push_back(centre[axis]);
      columns.push_back(column.data());
    }
    std::vector<const double*> weights{cells.data()};
    std::vector<int> strides;
    Adapter adapter(count, ids.data(), columns, strides, weights, strides);

    Teuchos::ParameterList parameters;
    parameters.set("algorithm", "multijagged");
    parameters.set("num_global_parts", communicator_.size());
    Zoltan2::PartitioningProblem<Adapter> problem(&adapter, &parameters,
                                                  MPI_Comm_f2c(communicator_.mpi_handle()));
    problem.solve();
    const auto* parts = problem.getSolution().getPartListView();
    return {parts, parts + count};
  }

 private:
  Communicator communicator_;
};

}  // namespace
}  // namespace heatseam

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::MultiJagged>(
      "zoltan2", "Spreads cells over the ranks by Zoltan2's multi-jagged geometric method.");
}
