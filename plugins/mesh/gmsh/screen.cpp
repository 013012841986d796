#include "screen.hpp"

#include <array>
#include <climits>
#include <fmt/core.h>
#include <set>
#include <sstream>

#include "cursor.hpp"
#include "heatseam/error.hpp"
#include "heatseam/mesh_source.hpp"
#include "periodic.hpp"

namespace heatseam::msh {
namespace {

std::map<int, ElementType> list_element_types() {
  std::map<int, ElementType> types;
  // Each pair is Gmsh's number for a type, and how many nodes that has. The first is linear.
  const auto family = [&](int dimension, std::uint8_t shape,
                          const std::vector<std::pair<int, int>>& members) {
    for (const auto& [number, nodes] : members)
      types[number] = {dimension, members.front().second, nodes, shape};
  };
  family(0, 0, {{15, 1}});
  family(1, 0, {{1, 2}, {8, 3}, {26, 4}});
  family(2, Shape::triangle, {{2, 3}, {9, 6}, {21, 10}});
  family(2, Shape::quadrilateral, {{3, 4}, {10, 9}, {16, 8}, {36, 16}});
  family(3, Shape::tetrahedron, {{4, 4}, {11, 10}, {29, 20}});
  family(3, Shape::hexahedron, {{5, 8}, {12, 27}, {17, 20}, {92, 64}});
  family(3, Shape::prism, {{6, 6}, {13, 18}, {18, 15}, {90, 40}});
  family(3, Shape::pyramid, {{7, 5}, {14, 14}, {19, 13}, {118, 30}});
  return types;
}

class Screen {
 public:
  Screen(std::string_view bytes, const std::string& origin) : in_(bytes, origin), origin_(origin) {}

  Screened run() {
    while (!in_.at_end()) {
      in_.binary = false;
      const std::string_view heading = in_.line();
      if (heading.front() != '$') in_.damaged("text follows the end of the section");
      in_.section = heading.substr(1, 40);
      read_section();
      const std::string end = "$End" + in_.section;
      const std::string_view last = in_.line();
      if (last != end && in_.at_end()) in_.truncated();
      if (last != end) in_.damaged("it has more entries than it says");
    }
    for (const char* needed : {"Nodes", "Elements"})
      if (seen_.count(needed) == 0)
        throw InputError(fmt::format("{} has no ${}: it is truncated, or was saved before meshing",
                                     origin_, needed));
    return std::move(result_);
  }

 private:
  void read_section() {
    const std::string& name = in_.section;
    const bool is_entities = !legacy_ && (name == "Entities" || name == "PartitionedEntities");
    if (name == "PhysicalNames") return read_names();
    if (name == "Periodic") {
      in_.binary = binary_ && !legacy_;
      result_.links = read_links(in_, legacy_);
      return;
    }
    if (!is_entities && name != "MeshFormat" && name != "Nodes" && name != "Elements")
      return in_.skip_section();
    if (!seen_.insert(name).second) in_.damaged("the file has this section twice");
    if (seen_.count("MeshFormat") == 0) in_.damaged("$MeshFormat must come first");
    if (is_entities && seen_.count("Nodes") != 0) in_.damaged("it must come before $Nodes");

    result_.copy += "$" + name + "\n";
    const std::size_t start = in_.position();
    if (name == "MeshFormat") {
      read_format();
    } else if (legacy_ && name == "Elements") {
      copy_legacy_elements();
    } else {
      in_.binary = binary_ && !legacy_;
      if (is_entities) check_entities(name != "Entities");
      if (name == "Nodes") legacy_ ? check_legacy_nodes() : check_nodes();
      if (name == "Elements") check_elements();
      result_.copy += in_.since(start);
    }
    result_.copy += "\n$End" + name + "\n";
  }

  void read_format() {
    std::istringstream words{std::string(in_.line())};
    double version = 0;
    int size = 0;
    if (!(words >> version >> binary_ >> size))
      in_.at_end() ? in_.truncated() : in_.damaged("it must be like \"4.1 0 8\"");
    legacy_ = version >= 2 && version < 3;
    in_.binary = binary_;
    if ((!legacy_ && version != 4.1) || (binary_ && (size != 8 || in_.integer() != 1)))
      throw InputError(fmt::format(
          "{} is in format {:.1f}{}. Save it as text in format 4.1 or 2.2: gmsh FILE -save -format "
          "msh41",
          origin_, version, binary_ ? ", in the binary form of another kind of machine" : ""));
    result_.copy += fmt::format("{} {:d} 8", legacy_ ? "2.2" : "4.1", binary_);
    if (!binary_) return;
    result_.copy += '\n';
    put(1);
  }

  void read_names() {
    for (auto left = in_.count(in_.size(), "names"); left > 0; --left) {
      const int dimension = in_.integer();
      const int number = in_.integer();
      std::string_view name = in_.line();
      if (name.size() < 2 || name.front() != '"' || name.back() != '"')
        in_.at_end() ? in_.truncated() : in_.damaged("a name must be in double quotes");
      name = name.substr(1, name.size() - 2);
      if (!name.empty()) result_.names[{dimension, number}] = name;
    }
  }

  void skip_integers(const char* things) {
    for (auto left = in_.count(in_.size(), things); left > 0; --left) in_.integer();
  }

  void check_entities(bool partitioned) {
    if (partitioned) {
      in_.count(in_.size(), "partitions");
      for (auto left = 2 * in_.count(in_.size(), "ghosts"); left > 0; --left) in_.integer();
    }
    std::array<std::size_t, 4> counts{};
    for (std::size_t& count : counts) count = in_.count(in_.size(), "entities");
    for (int dimension = 0; dimension < 4; ++dimension)
      for (auto left = counts[dimension]; left > 0; --left) check_entity(dimension, partitioned);
  }

  void check_entity(int dimension, bool partitioned) {
    in_.integer();
    if (partitioned) {
      read_dimension();
      in_.integer();
      skip_integers("partitions");
    }
    for (int i = 0; i < (dimension == 0 ? 3 : 6); ++i) in_.real();
    skip_integers("physical groups");
    if (dimension > 0) skip_integers("bounding entities");
  }

  int read_dimension() {
    const int dimension = in_.integer();
    if (dimension < 0 || dimension > 3) in_.damaged("an entity has no dimension from 0 to 3");
    return dimension;
  }

  std::uint64_t read_tag() {
    const std::uint64_t tag = legacy_ ? static_cast<std::uint64_t>(in_.integer()) : in_.size();
    if (tag > INT_MAX) in_.damaged("a node or an element has a number out of range");
    return tag;
  }

  /// The number of nodes or elements, refused before any is stored if the mesh cannot fit.
  std::size_t read_total(const char* things, double to_a_cell) {
    const std::size_t total = in_.count(in_.size(), things);
    require_room(static_cast<double>(total) / to_a_cell, Communicator(), origin_);
    if (legacy_) {
      in_.end_line();
      in_.binary = binary_;
    } else {
      in_.size();  // The lowest tag, and the highest.
      in_.size();
    }
    return total;
  }

  void sort_tags(Tags& tags, std::size_t total, const char* things) const {
    if (tags.sorted.size() != total) in_.damaged("its blocks do not add up to its total");
    std::sort(tags.sorted.begin(), tags.sorted.end());
    const auto twin = std::adjacent_find(tags.sorted.begin(), tags.sorted.end());
    if (twin != tags.sorted.end())
      in_.damaged(fmt::format("two {} have the number {}", things, *twin));
  }

  void skip_reals(int count) {
    for (int i = 0; i < count; ++i) in_.real();
  }

  void check_legacy_nodes() {
    const std::size_t total = read_total("nodes", most_nodes_to_a_cell);
    for (auto left = total; left > 0; --left) {
      result_.nodes.sorted.push_back(read_tag());
      skip_reals(3);
      in_.end_line();
    }
    sort_tags(result_.nodes, total, "nodes");
  }

  void check_nodes() {
    const std::size_t blocks = in_.count(in_.size(), "blocks");
    const std::size_t total = read_total("nodes", most_nodes_to_a_cell);
    for (auto left = blocks; left > 0; --left) {
      const int dimension = read_dimension();
      in_.integer();
      const int parameters = in_.integer() != 0 ? dimension : 0;
      const std::size_t nodes = in_.count(in_.size(), "nodes");
      for (std::size_t i = 0; i < nodes; ++i) result_.nodes.sorted.push_back(read_tag());
      for (std::size_t i = 0; i < nodes; ++i) skip_reals(3 + parameters);
    }
    sort_tags(result_.nodes, total, "nodes");
  }

  const ElementType& known_type(int number) const {
    if (const ElementType* type = element_type(number)) return *type;
    throw InputError(fmt::format(
        "{} has elements of Gmsh's type {}. Only triangles, quadrilaterals, tetrahedra, hexahedra, "
        "prisms and pyramids of the first three orders can be used",
        origin_, number));
  }

  std::uint64_t read_node_of(std::uint64_t element) {
    const std::uint64_t node = read_tag();
    if (result_.nodes.find(node) < 0)
      in_.damaged(fmt::format("element {} has the node {}, which $Nodes lacks", element, node));
    return node;
  }

  void check_elements() {
    const std::size_t blocks = in_.count(in_.size(), "blocks");
    const std::size_t total = read_total("elements", 1);
    Tags elements;
    for (auto left = blocks; left > 0; --left) {
      const int dimension = read_dimension();
      in_.integer();
      const ElementType& type = known_type(in_.integer());
      if (type.dimension != dimension)
        in_.damaged("elements differ in dimension from their entity");
      for (auto count = in_.count(in_.size(), "elements"); count > 0; --count) {
        elements.sorted.push_back(read_tag());
        for (int i = 0; i < type.nodes; ++i) read_node_of(elements.sorted.back());
        in_.end_line();
      }
    }
    sort_tags(elements, total, "elements");
  }

  void put(std::uint64_t number) {
    const auto value = static_cast<std::int32_t>(number);
    if (binary_) {
      result_.copy.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else {
      result_.copy.append(std::to_string(value)) += ' ';
    }
  }

  /// In format 2.2 each element names its group, but the library keeps only an entity's groups, and
  /// other programs put all their elements in one entity. So each group becomes an entity.
  std::uint64_t copy_legacy_element(int type, int labels) {
    const std::uint64_t element = read_tag();
    if (!binary_) {
      type = in_.integer();
      labels = in_.integer();
    }
    const int nodes = known_type(type).nodes;
    std::uint64_t group = 0;
    for (int i = 0; i < labels; ++i) {
      const std::int64_t label = in_.integer();
      if (i == 0) group = std::min<std::uint64_t>(std::abs(label), INT_MAX);
    }
    const std::uint64_t kind = type;
    for (const std::uint64_t number : binary_ ? std::vector<std::uint64_t>{kind, 1, 2, element}
                                              : std::vector<std::uint64_t>{element, kind, 2})
      put(number);
    put(group);
    put(group);
    for (int i = 0; i < nodes; ++i) put(read_node_of(element));
    in_.end_line();
    if (!binary_) result_.copy += '\n';
    return element;
  }

  void copy_legacy_elements() {
    const std::size_t total = read_total("elements", 1);
    result_.copy += fmt::format("{}\n", total);
    Tags elements;
    while (elements.sorted.size() < total) {
      // A binary file has one header for a block of elements.
      const int type = binary_ ? in_.integer() : 0;
      const int count = binary_ ? in_.integer() : 1;
      const int labels = binary_ ? in_.integer() : 0;
      for (int i = 0; i < count; ++i) elements.sorted.push_back(copy_legacy_element(type, labels));
    }
    sort_tags(elements, total, "elements");
  }

  static constexpr double most_nodes_to_a_cell = 27;

  Cursor in_;
  std::string origin_;
  bool legacy_ = false, binary_ = false;
  std::set<std::string> seen_;
  Screened result_;
};

}  // namespace

const ElementType* element_type(int number) {
  static const std::map<int, ElementType> types = list_element_types();
  const auto found = types.find(number);
  return found == types.end() ? nullptr : &found->second;
}

Screened screen(std::string_view bytes, const std::string& origin) {
  constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
  if (bytes.substr(0, 3) == byte_order_mark) bytes.remove_prefix(3);
  const std::string_view start =
      bytes.substr(std::min(bytes.find_first_not_of(" \t\r\n"), bytes.size()));
  if (start.substr(0, 11) != "$MeshFormat" && start.substr(0, 9) != "$Comments")
    throw InputError(origin +
                     " is not a Gmsh mesh, as it does not start with $MeshFormat. If it is a "
                     "geometry, mesh it first: gmsh -3 FILE.geo");
  return Screen(bytes, origin).run();
}

}  // namespace heatseam::msh
