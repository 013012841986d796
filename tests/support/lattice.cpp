#include <algorithm>
#include <fmt/format.h>
#include <map>
#include <random>

#include "support/meshes.hpp"

namespace heatseam::test {
namespace {

using Place = std::array<int, 3>;
using Nodes = std::vector<int>;

/// Gmsh's numbers for the kinds of element.
enum Type { line = 1, triangle, quadrilateral, tetrahedron, hexahedron, prism, pyramid };

class MshWriter {
 public:
  explicit MshWriter(const Lattice& lattice)
      : lattice_(lattice),
        dimension_(lattice.parts[2] > 0 ? 3 : 2),
        parts_{lattice.parts[0], lattice.parts[1], std::max(lattice.parts[2], 1)},
        random_(lattice.seed) {
    for_each({parts_[0] + 1, parts_[1] + 1, lattice.parts[2] + 1},
             [&](const Place& vertex) { nodes_.push_back(shaken(vertex)); });
    for_each(parts_, [&](const Place& part) {
      add_cells(part);
      add_outer_faces(part);
    });
  }

  std::string text() const {
    std::string text =
        fmt::format("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n{}\n", groups_.size());
    for (const auto& [group, tag] : groups_)
      text += fmt::format("{} {} \"{}\"\n", group.first, tag, group.second);
    text += fmt::format("$EndPhysicalNames\n$Nodes\n{}\n", nodes_.size());
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      const Vec3 point = lattice_.map(nodes_[i]);
      text += fmt::format("{} {} {} {}\n", i + 1, point.x, point.y, point.z);
    }
    return text + fmt::format("$EndNodes\n$Elements\n{}\n{}$EndElements\n", count_, elements_);
  }

 private:
  static void for_each(const Place& size, const std::function<void(const Place&)>& visit) {
    for (int k = 0; k < size[2]; ++k)
      for (int j = 0; j < size[1]; ++j)
        for (int i = 0; i < size[0]; ++i) visit({i, j, k});
  }

  Vec3 position(const Place& place, double shift = 0) const {
    Vec3 point;
    for (int axis = 0; axis < dimension_; ++axis) {
      const double share = (place[axis] + shift) / parts_[axis];
      point[axis] = (1 - share) * lattice_.low[axis] + share * lattice_.high[axis];
    }
    return point;
  }

  /// Empty beyond the lattice.
  std::string region(const Place& part) const {
    for (int axis = 0; axis < 3; ++axis)
      if (part[axis] < 0 || part[axis] >= parts_[axis]) return "";
    return lattice_.region(position(part, 0.5));
  }

  /// A vertex moves only along the axes on which the regions round it do not change.
  Vec3 shaken(const Place& vertex) {
    Vec3 point = position(vertex);
    for (int axis = 0; axis < dimension_ && lattice_.jitter > 0; ++axis) {
      bool free = true;
      for_each({2, 2, dimension_ - 1}, [&](const Place& back) {
        const Place part{vertex[0] - back[0], vertex[1] - back[1], vertex[2] - back[2]};
        Place ahead = part;
        ahead[axis] = vertex[axis];
        free = free && region(part) == region(ahead);
      });
      const double width = (lattice_.high[axis] - lattice_.low[axis]) / parts_[axis];
      const double chance = 2.0 * static_cast<double>(random_()) / std::mt19937::max() - 1;
      if (free) point[axis] += lattice_.jitter * width * chance;
    }
    return point;
  }

  /// Bit a of `corner` is its step along axis a.
  int node(const Place& part, int corner) const {
    return 1 + part[0] + (corner & 1) +
           (parts_[0] + 1) *
               (part[1] + (corner >> 1 & 1) + (parts_[1] + 1) * (part[2] + corner / 4));
  }

  Nodes nodes(const Place& part, Nodes corners) const {
    for (int& corner : corners) corner = node(part, corner);
    return corners;
  }

  /// Whether the part's sides across an axis are each two triangles.
  bool halved(const Place& part, int axis) const {
    return lattice_.cells == Lattice::simplices ||
           (axis == 2 && (lattice_.cells == Lattice::prisms ||
                          (lattice_.cells == Lattice::mixed && (part[0] + part[1]) % 2 == 1)));
  }

  std::vector<Nodes> faces(const Place& part, int side) const {
    const int axis = side / 2, first = (side % 2) << axis;
    const int u = 1 << (axis + 1) % dimension_, v = 1 << (axis + 2) % dimension_;
    if (dimension_ == 2) return {nodes(part, {first, first + u})};
    if (!halved(part, axis)) return {nodes(part, {first, first + u, first + u + v, first + v})};
    return {nodes(part, {first, first + u, first + u + v}),
            nodes(part, {first, first + u + v, first + v})};
  }

  void add(Type type, int dimension, const std::string& group, const Nodes& corners) {
    const int tag = groups_.try_emplace({dimension, group}, groups_.size() + 1).first->second;
    elements_ += fmt::format("{} {} 2 {} {} {}\n", ++count_, static_cast<int>(type), tag, tag,
                             fmt::join(corners, " "));
  }

  /// A pyramid or a tetrahedron on each face, all with their apex at the part's centre.
  void add_fan(const Place& part) {
    Vec3 centre;
    for (int corner = 0; corner < 8; ++corner) centre += 0.125 * nodes_[node(part, corner) - 1];
    nodes_.push_back(centre);
    for (int side = 0; side < 6; ++side) {
      for (Nodes corners : faces(part, side)) {
        corners.push_back(static_cast<int>(nodes_.size()));
        add(corners.size() == 4 ? tetrahedron : pyramid, 3, region(part), corners);
      }
    }
  }

  void add_cells(const Place& part) {
    const auto cell = [&](Type type, const Nodes& corners) {
      add(type, dimension_, region(part), nodes(part, corners));
    };
    const Lattice::Cells cells = lattice_.cells;
    if (dimension_ == 2 && !halved(part, 2)) {
      cell(quadrilateral, {0, 1, 3, 2});
    } else if (dimension_ == 2) {
      const bool rising = lattice_.jitter == 0 || random_() % 2 == 0;
      cell(triangle, {0, 1, rising ? 3 : 2});
      cell(triangle, {3, 2, rising ? 0 : 1});
    } else if (cells == Lattice::simplices) {
      // One for each path along the edges from the lowest corner to the highest.
      for (const auto& [a, b] : {std::pair{1, 3}, {5, 1}, {3, 2}, {2, 6}, {4, 5}, {6, 4}})
        cell(tetrahedron, {0, a, b, 7});
    } else if (cells == Lattice::pyramids || (cells == Lattice::mixed && part[2] % 2 == 1)) {
      add_fan(part);
    } else if (halved(part, 2)) {
      cell(prism, {0, 1, 3, 4, 5, 7});
      cell(prism, {0, 3, 2, 4, 7, 6});
    } else {
      cell(hexahedron, {0, 1, 3, 2, 4, 5, 7, 6});
    }
  }

  void add_outer_faces(const Place& part) {
    constexpr std::array<const char*, 6> names{"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};
    for (int side = 0; side < 2 * dimension_; ++side) {
      if (part[side / 2] != (side % 2 == 0 ? 0 : parts_[side / 2] - 1)) continue;
      for (const Nodes& corners : faces(part, side))
        add(static_cast<Type>(corners.size() - 1), dimension_ - 1, names[side], corners);
    }
  }

  const Lattice& lattice_;
  int dimension_;
  Place parts_;
  std::mt19937 random_;
  std::vector<Vec3> nodes_;
  std::map<std::pair<int, std::string>, int> groups_;
  std::string elements_;
  int count_ = 0;
};

}  // namespace

std::string msh_text(const Lattice& lattice) { return MshWriter(lattice).text(); }

}  // namespace heatseam::test
