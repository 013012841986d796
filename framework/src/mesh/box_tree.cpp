#include "mesh/box_tree.hpp"

// Boost.Geometry 1.74 includes a header that Boost itself has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/algorithms/disjoint.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace heatseam {
namespace {

namespace geometry = boost::geometry;
using Corner = geometry::model::point<double, 3, geometry::cs::cartesian>;
using Entry = std::pair<geometry::model::box<Corner>, Index>;

Entry::first_type convert(const Bounds& box) {
  return {{box.low.x, box.low.y, box.low.z}, {box.high.x, box.high.y, box.high.z}};
}

}  // namespace

struct BoxTree::Tree : geometry::index::rtree<Entry, geometry::index::linear<8>> {
  using rtree::rtree;
};

BoxTree::BoxTree(const std::vector<Bounds>& boxes) {
  std::vector<Entry> entries;
  entries.reserve(boxes.size());
  for (const Bounds& box : boxes) entries.emplace_back(convert(box), entries.size());
  tree_ = std::make_shared<Tree>(entries.begin(), entries.end());
}

std::vector<Index> BoxTree::meeting(const Bounds& box) const {
  std::vector<Index> found;
  tree_->query(geometry::index::intersects(convert(box)),
               boost::make_function_output_iterator(
                   [&found](const Entry& entry) { found.push_back(entry.second); }));
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace heatseam
