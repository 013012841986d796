#include "model.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "heatseam/fv/loops.hpp"

namespace heatseam::separable {
namespace {

/// Round-off in an entry, which comes from differences of coordinates, and in a row's sum.
constexpr double entry_noise = 1e-11;
constexpr double sum_noise = 1e-13;

/// What is added up along each row of cells. The first three are conductivities, by axis.
enum Sum { leak_of_all = 3, leak_of_first, leak_of_last, diagonal_of_all, sums_per_row };

/// Reads a matrix on a box as conductivities and leaks. A cell's leak is the sum of its row.
struct Reader {
  Slab slab;
  VectorArray width;
  Matrix matrix;
  const Index* side_face;
  const Index* side_sign;

  struct Cell {
    Vec3 conductivity;    ///< Towards the next cell on each axis, both ways averaged.
    bool skewed = false;  ///< The two ways differ.
    double volume = 1, diagonal = 0, leak = 0;
    Index position[3] = {};
  };

  HEATSEAM_INLINE Cell cell(Index row, Index i, Index j, Index k) const {
    const Index c = row * slab.count[0] + i;
    Cell cell;
    cell.position[0] = i;
    cell.position[1] = j;
    cell.position[2] = k;
    cell.volume = width.x(i) * width.y(j) * width.z(k);
    cell.leak = cell.diagonal = matrix.diagonal(c);
    add_axis(cell, c, 0);
    add_axis(cell, c, 1);
    if (slab.dimension == 3) add_axis(cell, c, 2);
    return cell;
  }

  HEATSEAM_INLINE double entry(Index side) const {
    return (side_sign[side] > 0 ? matrix.upper : matrix.lower)(side_face[side]);
  }

  HEATSEAM_INLINE void add_axis(Cell& cell, Index c, int axis) const {
    const Index low = 2 * (slab.dimension * c + axis);
    const Index n = cell.position[axis];
    if (n > 0) cell.leak += entry(low);
    if (n + 1 == slab.whole[axis]) return;
    cell.leak += entry(low + 1);
    const Index face = side_face[low + 1];
    const double both = matrix.upper(face) + matrix.lower(face);
    const double h = width[axis](n);
    cell.conductivity[axis] = -0.25 * both * (h + width[axis](n + 1)) * h / cell.volume;
    cell.skewed |= fabs(matrix.upper(face) - matrix.lower(face)) > entry_noise * fabs(both);
  }
};

void sum_rows(const Reader& reader, const Array& sums) {
  Kokkos::parallel_for(
      "fit_sums", reader.slab.rows(), KOKKOS_LAMBDA(Index row) {
        const Index j = reader.slab.position(row, 1), k = reader.slab.position(row, 2);
        double* sum = &sums(row * sums_per_row);
        Vec3 conductivity;
        double leak = 0, diagonal = 0;
        for (Index i = 0; i < reader.slab.count[0]; ++i) {
          const Reader::Cell cell = reader.cell(row, i, j, k);
          conductivity += cell.conductivity;
          leak += cell.leak;
          diagonal += fabs(cell.diagonal);
          if (i == 0) sum[leak_of_first] = cell.leak;
          sum[leak_of_last] = cell.leak;
        }
        for (int axis = 0; axis < 3; ++axis) sum[axis] = conductivity[axis];
        sum[leak_of_all] = leak;
        sum[diagonal_of_all] = diagonal;
      });
}

/// How many cells in the first `rows` rows differ from the model by more than round-off.
double count_misfits(const Reader& reader, const Model& model, Index rows) {
  Vec3 conductivity, low, high;
  for (int axis = 0; axis < reader.slab.dimension; ++axis) {
    conductivity[axis] = model.conductivity[axis];
    low[axis] = conductivity[axis] * model.lines[axis].end[0];
    high[axis] = conductivity[axis] * model.lines[axis].end[1];
  }
  const double mass = model.mass;
  double misfits = 0;
  const auto check_row = KOKKOS_LAMBDA(Index row, double& count) {
    const Index j = reader.slab.position(row, 1), k = reader.slab.position(row, 2);
    for (Index i = 0; i < reader.slab.count[0]; ++i) {
      const Reader::Cell cell = reader.cell(row, i, j, k);
      bool fits = !cell.skewed;
      double density = mass;
      for (int axis = 0; axis < 3; ++axis) {
        const Index n = cell.position[axis];
        if (n == 0) density += low[axis] / reader.width[axis](n);
        if (n + 1 == reader.slab.whole[axis]) {
          density += high[axis] / reader.width[axis](n);
        } else {
          fits &= fabs(cell.conductivity[axis] - conductivity[axis]) <=
                  entry_noise * conductivity[axis];
        }
      }
      const double leak = density * cell.volume;
      fits &= fabs(cell.leak - leak) <= entry_noise * leak + 10 * sum_noise * cell.diagonal;
      count += fits ? 0 : 1;
    }
  };
  Kokkos::parallel_reduce("fit_check", rows, check_row, misfits);
  return misfits;
}

/// Sums over the whole box.
struct Totals {
  std::array<double, 3> conductivity{};
  std::array<std::array<double, 2>, 3> side_leak{};  ///< Of the cells on each side.
  double leak = 0, diagonal = 0;
};

Totals add_up(const Slab& slab, const std::vector<double>& sums, const Communicator& ranks) {
  std::array<double, 11> all{};
  const auto side = [&](int axis, int end) -> double& { return all[5 + 2 * axis + end]; };
  for (Index row = 0; row < slab.rows(); ++row) {
    const double* sum = &sums[static_cast<std::size_t>(row) * sums_per_row];
    for (int n = 0; n <= leak_of_all; ++n) all[n] += sum[n];
    all[4] += sum[diagonal_of_all];
    side(0, 0) += sum[leak_of_first];
    side(0, 1) += sum[leak_of_last];
    for (int axis = 1; axis < 3; ++axis) {
      if (slab.position(row, axis) == 0) side(axis, 0) += sum[leak_of_all];
      if (slab.position(row, axis) + 1 == slab.whole[axis]) side(axis, 1) += sum[leak_of_all];
    }
  }
  ranks.sum(all.data(), all.size());
  Totals totals{{all[0], all[1], all[2]}, {}, all[leak_of_all], all[4]};
  for (int axis = 0; axis < 3; ++axis) totals.side_leak[axis] = {side(axis, 0), side(axis, 1)};
  return totals;
}

double length_of(const Line& line) {
  return std::accumulate(line.width.begin(), line.width.end(), 0.0);
}

/// Splits the leak per unit cross-section of a line into what its two ends lose beyond the cells
/// between them, which is returned, and a uniform rest.
std::array<double, 2> end_leaks(const Line& line, double whole, std::array<double, 2> side) {
  if (line.size() == 1) return {0, 0};
  const double first = line.width.front(), last = line.width.back();
  const double density = line.size() == 2
                             ? std::min(side[0] / first, side[1] / last)
                             : (whole - side[0] - side[1]) / (length_of(line) - first - last);
  return {std::max(side[0] - density * first, 0.0), std::max(side[1] - density * last, 0.0)};
}

/// Makes ends that are insulated, fixed or alike to within `noise` exactly so, since those lines
/// have the fastest transforms.
void snap_ends(Line& line, double noise) {
  for (int side = 0; side < 2; ++side) {
    for (const double plain : {line.fixed_end(side), 0.0}) {
      if (std::abs(line.end[side] - plain) <= noise) line.end[side] = plain;
    }
  }
  if (std::abs(line.end[0] - line.end[1]) <= noise) line.end[1] = line.end[0];
}

}  // namespace

double Line::grading() const {
  const auto [least, most] = std::minmax_element(width.begin(), width.end());
  return *most / *least;
}

Slab::Slab(const Mesh& mesh) : dimension(mesh.dimension), count(), first(), whole() {
  const Box& box = *mesh.box;
  for (int axis = 0; axis < 3; ++axis) {
    count[axis] = whole[axis] = static_cast<Index>(box.edges[axis].size()) - 1;
  }
  const int rank = mesh.communicator.rank();
  first[dimension - 1] = box.first_layer[rank];
  count[dimension - 1] = box.first_layer[rank + 1] - box.first_layer[rank];
}

Fit::Fit(const Mesh& mesh)
    : mesh_(mesh),
      slab_(mesh),
      row_sums_("row_sums", static_cast<std::size_t>(slab_.rows()) * sums_per_row),
      host_sums_(row_sums_.size()) {
  for (const std::vector<double>& edges : mesh.box->edges) {
    Line& line = lines_.emplace_back();
    for (std::size_t i = 1; i < edges.size(); ++i) line.width.push_back(edges[i] - edges[i - 1]);
  }
  width_.x = to_device("width", lines_[0].width);
  width_.y = to_device("width", lines_[1].width);
  width_.z = to_device("width", lines_[2].width);
}

Model Fit::nearest(const Matrix& matrix) {
  const Reader reader{slab_, width_, matrix, mesh_.side_face.data(), mesh_.side_sign.data()};
  sum_rows(reader, row_sums_);
  download(row_sums_, 0, host_sums_);
  const Totals totals = add_up(slab_, host_sums_, mesh_.communicator);
  const double volume = length_of(lines_[0]) * length_of(lines_[1]) * length_of(lines_[2]);

  Model model;
  double uniform_leak = totals.leak;
  bool leaks = false;
  for (int axis = 0; axis < mesh_.dimension; ++axis) {
    Line line = lines_[axis];
    const double section = volume / length_of(line);
    const double faces = static_cast<double>(mesh_.global_cells) * (1 - 1.0 / line.size());
    const double k = line.size() > 1 ? std::max(totals.conductivity[axis] / faces, 0.0) : 0.0;
    if (k > 0 && !matrix.singular) {
      const auto [low, high] = totals.side_leak[axis];
      line.end = end_leaks(line, totals.leak, {low, high});
      for (double& end : line.end) end /= section * k;
      snap_ends(line, sum_noise * totals.diagonal / (line.size() * section * k));
      uniform_leak -= (line.end[0] + line.end[1]) * section * k;
      leaks = leaks || line.end[0] + line.end[1] > 0;
    }
    model.conductivity[axis] = k;
    model.lines.push_back(std::move(line));
  }
  const bool has_mass = !matrix.singular && uniform_leak > 0.01 * sum_noise * totals.diagonal;
  model.mass = has_mass ? uniform_leak / volume : 0;

  // One row is enough to refute most matrices that are not separable.
  const auto fits = [&](Index rows) {
    return mesh_.communicator.sum(count_misfits(reader, model, rows)) == 0;
  };
  model.exact = (leaks || has_mass || matrix.singular) && fits(std::min(slab_.rows(), 1)) &&
                fits(slab_.rows());
  return model;
}

}  // namespace heatseam::separable
