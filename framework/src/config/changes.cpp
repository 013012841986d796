#include "config/changes.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <map>

#include "config/tree.hpp"
#include "heatseam/error.hpp"

namespace heatseam {
namespace {

/// Each scalar, by its dotted key.
using Values = std::map<std::string, std::string>;

void collect(const Node& node, const std::string& key, Values& values) {
  if (node.type == Node::Type::scalar) values[key] = node.text;
  int position = 0;
  for (const Node& child : node.children) {
    // The solvers' own keys include defaults, which a later version may add to.
    if (child.key == "flow" || child.key == "thermal") continue;
    collect(child,
            node.type == Node::Type::list ? fmt::format("{}[{}]", key, position++)
                                          : key + '.' + child.key,
            values);
  }
}

Values physics_of(const std::string& text) {
  Problems problems("resolved.yaml");
  Node root = parse_yaml(text, problems);
  Values values;
  for (const char* key : {"parameters", "gravity", "regions", "interfaces"}) {
    if (const Node* section = root.find(key)) collect(*section, key, values);
  }
  return values;
}

bool sets(const std::string& assignment, const std::string& key) {
  const std::size_t length = assignment.find('=');
  return key.compare(0, length, assignment, 0, length) == 0 &&
         (length == key.size() || key[length] == '.' || key[length] == '[');
}

}  // namespace

std::vector<std::string> physical_changes(const std::string& earlier, const std::string& later,
                                          const std::vector<std::string>& overrides) {
  Values before;
  try {
    before = physics_of(earlier);
  } catch (const InputError&) {
    return {};
  }
  const Values now = physics_of(later);
  std::vector<std::string> changes;
  for (const auto& entry : before) {
    const auto sets_it = [&](const std::string& assignment) {
      return sets(assignment, entry.first);
    };
    const auto found = now.find(entry.first);
    const std::string value = found == now.end() ? "nothing" : found->second;
    if (value != entry.second && std::none_of(overrides.begin(), overrides.end(), sets_it))
      changes.push_back(fmt::format("{} goes from {} to {}", entry.first, entry.second, value));
  }
  return changes;
}

}  // namespace heatseam
