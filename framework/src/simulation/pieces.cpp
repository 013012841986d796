#include "simulation/pieces.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "simulation/survey.hpp"

namespace heatseam {
namespace {

using Link = std::array<int, 2>;

/// Union-find. Each set's root is its least member.
class Sets {
 public:
  explicit Sets(std::size_t size) : parent_(size) { std::iota(parent_.begin(), parent_.end(), 0); }

  void join(int a, int b) {
    a = root(a);
    b = root(b);
    parent_[std::max(a, b)] = std::min(a, b);
  }

  /// For each member, the number of its set. `found` is called with the root of each set in turn.
  template <class Found>
  std::vector<int> number(const Found& found) {
    int count = 0;
    std::vector<int> numbers(parent_.size());
    for (int i = 0; i < static_cast<int>(numbers.size()); ++i) {
      if (parent_[i] == i) found(i);
      numbers[i] = parent_[i] == i ? count++ : numbers[parent_[i]];
    }
    return numbers;
  }

 private:
  int root(int i) {
    while (parent_[i] != i) i = parent_[i] = parent_[parent_[i]];
    return i;
  }

  std::vector<int> parent_;
};

Vec3 centre_of(const Mesh& mesh, Index cell) {
  Vec3 centre;
  std::vector<double> value(1);
  for (int axis = 0; axis < mesh.dimension; ++axis) {
    download(mesh.centre[axis], cell, value);
    centre[axis] = value[0];
  }
  return centre;
}

/// Returns the part of each owned cell. Adds the region's parts, and their links to other ranks'.
std::vector<int> find_parts(const Mesh& mesh, int region, std::vector<Pieces::Example>& parts,
                            std::set<Link>& links) {
  const std::vector<Index> owner = to_host(mesh.owner), neighbour = to_host(mesh.neighbour);
  Sets cells(mesh.cells);
  std::vector<Index> shared_faces;
  for (Index f = 0; f < mesh.inner_faces; ++f) {
    if (std::max(owner[f], neighbour[f]) < mesh.cells)
      cells.join(owner[f], neighbour[f]);
    else
      shared_faces.push_back(f);
  }
  std::vector<Pieces::Example> own;
  std::vector<int> part = cells.number([&](Index cell) {
    own.push_back({region, centre_of(mesh, cell)});
  });
  const GlobalIndex first = static_cast<GlobalIndex>(parts.size()) +
                            mesh.communicator.offset(static_cast<GlobalIndex>(own.size()));
  for (int& number : part) number += static_cast<int>(first);
  for (const Pieces::Example& example : mesh.communicator.all_gather(own)) parts.push_back(example);

  const Array field("part", mesh.points());
  upload({part.begin(), part.end()}, field, 0);
  mesh.exchange(field);
  const std::vector<double> at = to_host(field);
  for (const Index f : shared_faces)
    links.insert({static_cast<int>(at[owner[f]]), static_cast<int>(at[neighbour[f]])});
  return part;
}

void link_across(const Interface& interface, const Domain& domain,
                 const std::vector<std::vector<int>>& part_of_cell, std::set<Link>& links) {
  std::array<std::vector<double>, 2> parts;
  for (int side = 0; side < 2; ++side) {
    const Mesh& mesh = *domain.regions[interface.region[side]];
    for (const BoundaryFace& face : faces_of(mesh, mesh.patches[interface.patch[side]]))
      parts[side].push_back(part_of_cell[interface.region[side]][face.cell]);
  }
  std::vector<double> partners(parts[0].size());
  interface.to_first(parts[1].data(), partners.data());
  for (std::size_t i = 0; i < partners.size(); ++i)
    links.insert({static_cast<int>(parts[0][i]), static_cast<int>(partners[i])});
}

}  // namespace

Pieces::Pieces(const Domain& domain, const std::vector<bool>& included)
    : part_of_cell_(included.size()) {
  std::vector<Example> parts;
  std::set<Link> links;
  for (int r = 0; r < static_cast<int>(included.size()); ++r) {
    if (included[r]) part_of_cell_[r] = find_parts(*domain.regions[r], r, parts, links);
  }
  for (const Interface& interface : domain.interfaces) {
    if (included[interface.region[0]] && included[interface.region[1]])
      link_across(interface, domain, part_of_cell_, links);
  }
  Sets pieces(parts.size());
  const Communicator& ranks = domain.regions.front()->communicator;
  for (const Link& link : ranks.all_gather(std::vector<Link>(links.begin(), links.end())))
    pieces.join(link[0], link[1]);
  piece_of_part_ = pieces.number([&](int part) { examples_.push_back(parts[part]); });
}

}  // namespace heatseam
