#include "periodic.hpp"

#include <set>

namespace heatseam::msh {
namespace {

/// In format 2.2 a line with the transformation may come before the count.
std::uint64_t read_legacy_count(Cursor& in) {
  if (in.starts_with("Affine")) in.line();
  return in.size();
}

}  // namespace

std::vector<Link> read_links(Cursor& in, bool legacy) {
  std::vector<Link> links;
  for (auto left = in.count(in.size(), "links"); left > 0; --left) {
    Link& link = links.emplace_back();
    link.dimension = in.integer();
    in.integer();  // The two entities.
    in.integer();
    for (auto terms = legacy ? 0 : in.count(in.size(), "terms"); terms > 0; --terms) in.real();
    for (auto pairs = in.count(legacy ? read_legacy_count(in) : in.size(), "nodes"); pairs > 0;
         --pairs) {
      for (auto& end : link.nodes) end.push_back(in.size());
    }
  }
  return links;
}

std::vector<std::string> linked_boundaries(const Screened& file, const MeshShare& share) {
  const auto joins_faces = [&](const Link& link) { return link.dimension == share.dimension - 1; };
  if (std::none_of(file.links.begin(), file.links.end(), joins_faces)) return {};

  // A link may leave the nodes on its rim to the links of lower dimension.
  std::set<std::string> names;
  for (std::size_t end = 0; end < 2; ++end) {
    std::set<GlobalIndex> linked, unnamed;
    for (const Link& link : file.links) {
      for (const std::uint64_t tag : link.nodes[end]) {
        linked.insert(file.nodes.find(tag));
        if (joins_faces(link)) unnamed.insert(file.nodes.find(tag));
      }
    }
    unnamed.erase(-1);  // Gmsh does not save the nodes that no physical group uses.
    for (const NamedFace& face : share.faces) {
      const auto is_linked = [&](GlobalIndex node) { return node < 0 || linked.count(node) != 0; };
      if (!std::all_of(face.corners.begin(), face.corners.end(), is_linked)) continue;
      names.insert(share.boundaries[face.boundary]);
      for (const GlobalIndex node : face.corners) unnamed.erase(node);
    }
    if (!unnamed.empty()) names.insert(MeshShare::unnamed);
  }
  return {names.begin(), names.end()};
}

}  // namespace heatseam::msh
