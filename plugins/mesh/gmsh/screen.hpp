#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

// Gmsh's library runs as a script any file that it does not take for a mesh, trusts the counts and
// the numbers in one that it does, and can crash on them. So it gets only a checked copy.
namespace heatseam::msh {

struct ElementType {
  int dimension = 0;
  int corners = 0;  ///< They come first among the nodes.
  int nodes = 0;
  std::uint8_t shape = 0;  ///< Of a cell.
};

/// By Gmsh's number for it. Null if it cannot be used.
const ElementType* element_type(int number);

/// The numbers that a file gives its nodes or its elements.
struct Tags {
  std::vector<std::uint64_t> sorted;

  /// The place of a tag among them, or -1.
  std::int64_t find(std::uint64_t tag) const {
    const std::uint64_t if_dense = sorted.empty() ? 0 : tag - sorted.front();
    if (if_dense < sorted.size() && sorted[if_dense] == tag)
      return static_cast<std::int64_t>(if_dense);
    const auto found = std::lower_bound(sorted.begin(), sorted.end(), tag);
    return found != sorted.end() && *found == tag ? found - sorted.begin() : -1;
  }
};

/// Two entities that the file declares periodic.
struct Link {
  int dimension = 0;
  std::array<std::vector<std::uint64_t>, 2> nodes;  ///< The tags at each end, unchecked.
};

struct Screened {
  std::string copy;  ///< A .msh file with only the entities, the nodes and the elements.
  Tags nodes;
  /// Of the physical groups, by dimension and number, in UTF-8.
  std::map<std::pair<int, int>, std::string> names;
  std::vector<Link> links;
};

/// Throws InputError, starting with `origin`, unless the bytes are a whole and sound mesh file.
Screened screen(std::string_view bytes, const std::string& origin);

}  // namespace heatseam::msh
