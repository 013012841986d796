#include "config/tree.hpp"

#include <algorithm>
#include <charconv>
#include <yaml-cpp/emitter.h>

#include "config/encoding.hpp"
#include "config/limits.hpp"
#include "config/spelling.hpp"
#include "files/unicode.hpp"
#include "heatseam/error.hpp"

namespace heatseam {
namespace {

using Type = Node::Type;

void move_to_command_line(Node& node) {
  node.place = node.key_place = {};
  for (Node& child : node.children) move_to_command_line(child);
}

Node parse_value(const std::string& text) {
  Problems problems("the value");
  Node value = parse_yaml(decode(text, problems), problems);
  problems.throw_if_any();
  move_to_command_line(value);
  return value;
}

/// The length of the path's first step. A name that the section has may itself hold dots.
std::size_t first_step(const Node& node, const std::string& path) {
  std::size_t length = std::min(path.find_first_of(".[", 1), path.size());
  for (const Node& child : node.children) {
    const std::size_t size = child.key.size();
    const bool starts_path = path.compare(0, size, child.key) == 0 &&
                             (size == path.size() || path[size] == '.' || path[size] == '[');
    if (starts_path) length = std::max(length, size);
  }
  return length;
}

/// `step` is "2" or "[2]".
Node& item_of(Node& list, const std::string& step) {
  const bool bracketed = step.size() > 2 && step.front() == '[' && step.back() == ']';
  const std::string number = bracketed ? step.substr(1, step.size() - 2) : step;
  std::size_t index = 0;
  const char* end = number.data() + number.size();
  const auto [stop, error] = std::from_chars(number.data(), end, index);
  if (error != std::errc() || stop != end || index >= list.children.size()) {
    throw InputError(in_quotes(step) + " is not a position, from 0, in a list of " +
                     std::to_string(list.children.size()));
  }
  return *std::next(list.children.begin(), static_cast<std::ptrdiff_t>(index));
}

Node& child_of(Node& node, const std::string& step, bool may_add) {
  if (node.type == Type::list) return item_of(node, step);
  if (Node* child = node.find(step)) return *child;
  if (step.empty() || step.front() == '.') throw InputError("a name is missing beside a dot");
  if (!may_add) throw InputError("the case has no " + in_quotes(step) + " there to remove");
  node.type = Type::section;
  return node.add(step, {});
}

void assign(Node& node, const std::string& path, Node value, std::size_t depth) {
  if (depth > limits::nesting) throw InputError("the key is nested too deeply");
  const std::size_t length = first_step(node, path);
  Node& child = child_of(node, path.substr(0, length), value.type != Type::null);
  if (length < path.size()) {
    assign(child, path.substr(path[length] == '.' ? length + 1 : length), std::move(value),
           depth + 1);
  } else if (value.type == Type::null) {
    node.children.remove_if([&child](const Node& other) { return &other == &child; });
  } else {
    value.key = child.key;
    value.key_place = child.key_place;
    child = std::move(value);
  }
}

void emit_text(YAML::Emitter& out, const std::string& text) {
  // Some of what the emitter would leave bare, such as "---" or "a?", does not read back.
  const bool bare = text.find_first_of("?:<>|%\t\r") == std::string::npos &&
                    text.find("\u00A0") == std::string::npos && text.rfind("--", 0) != 0 &&
                    text.rfind("..", 0) != 0;
  if (!bare) out << YAML::DoubleQuoted;
  out << text;
}

void emit(YAML::Emitter& out, const Node& node) {
  if (node.type == Type::scalar) return emit_text(out, node.text);
  if (node.type == Type::null) {
    out << YAML::Null;
    return;
  }
  const bool is_list = node.type == Type::list;
  const auto is_scalar = [](const Node& child) { return child.type == Type::scalar; };
  if (node.children.empty() ||
      (is_list && std::all_of(node.children.begin(), node.children.end(), is_scalar))) {
    out << YAML::Flow;
  }
  out << (is_list ? YAML::BeginSeq : YAML::BeginMap);
  for (const Node& child : node.children) {
    if (!is_list) emit_text(out, child.key);
    emit(out, child);
  }
  out << (is_list ? YAML::EndSeq : YAML::EndMap);
}

}  // namespace

Node* Node::find(const std::string& name) {
  const auto found = std::find_if(children.begin(), children.end(),
                                  [&name](const Node& child) { return child.key == name; });
  return found == children.end() ? nullptr : &*found;
}

Node& Node::add(const std::string& name, Place where) {
  Node& child = children.emplace_back();
  child.key = name;
  child.place = child.key_place = where;
  return child;
}

void apply_override(Node& root, const std::string& assignment, Problems& problems) {
  const std::string text = as_utf8(assignment);
  const std::size_t equals = text.find('=');
  try {
    if (equals == 0 || equals == std::string::npos) {
      throw InputError("it must be KEY=VALUE, such as time.end=2");
    }
    const std::string written = text.substr(equals + 1);
    Node value = parse_value(written);
    if (value.type == Type::null && written != "null") {
      throw InputError("it has no value. To remove a key, set it to null");
    }
    assign(root, text.substr(0, equals), std::move(value), 0);
  } catch (const InputError& error) {
    problems.add({}, "cannot apply " + in_quotes(text) + ": " + error.what());
  }
}

std::string to_yaml(const Node& root) {
  YAML::Emitter out;
  emit(out, root);
  return std::string(out.c_str()) + '\n';
}

}  // namespace heatseam
