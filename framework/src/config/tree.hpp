#pragma once

#include <list>
#include <string>

#include "config/problems.hpp"

namespace heatseam {

/// A value of a YAML file, with its aliases and merges expanded.
struct Node {
  enum class Type { null, scalar, list, section };

  Type type = Type::null;
  Place place;
  std::string text;  ///< Of a scalar.
  std::string key;   ///< In the section that holds it.
  Place key_place;
  std::list<Node> children;

  Node* find(const std::string& name);
  /// Appends an entry with no value to a section.
  Node& add(const std::string& name, Place where);
};

/// Parses UTF-8 text. Throws InputError if it is not YAML or passes a limit; a lesser error, such
/// as a duplicate key, is only noted.
Node parse_yaml(const std::string& text, Problems& problems);

/// Applies "dotted.key=value", where the value is YAML. The value `null` removes the key.
void apply_override(Node& root, const std::string& assignment, Problems& problems);

std::string to_yaml(const Node& root);

}  // namespace heatseam
