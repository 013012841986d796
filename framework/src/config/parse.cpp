#include <algorithm>
#include <fmt/format.h>
#include <map>
#include <optional>
#include <sstream>
#include <vector>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include "config/encoding.hpp"
#include "config/limits.hpp"
#include "config/spelling.hpp"
#include "config/tree.hpp"
#include "files/unicode.hpp"

namespace heatseam {
namespace {

using Type = Node::Type;
constexpr const char* digits = "0123456789";

/// Turns yaml-cpp's positions, which count bytes, into places, which count characters.
class Locator {
 public:
  explicit Locator(const std::string& text) : text_(text), characters_(text.size() + 1) {
    for (std::size_t i = 0; i < text.size(); ++i) {
      characters_[i + 1] = characters_[i] + ((text[i] & 0xC0) == 0x80 ? 0 : 1);
    }
  }

  Place operator()(const YAML::Mark& mark) const {
    const int end = std::clamp(mark.pos, 0, static_cast<int>(characters_.size()) - 1);
    const int start = std::clamp(end - mark.column, 0, end);
    return {std::max(mark.line, 0) + 1, characters_[end] - characters_[start] + 1};
  }

  bool follows_comma_and_space(const YAML::Mark& mark) const {
    const auto at = static_cast<std::size_t>(mark.pos);
    return at >= 2 && at <= text_.size() && text_.compare(at - 2, 2, ", ") == 0;
  }

 private:
  const std::string& text_;
  std::vector<int> characters_;  ///< Before each byte.
};

/// Whether YAML has split a number such as -9,81 or 1,5e-3 into `whole` and `rest`.
bool split_at_comma(const Node& whole, const std::string& rest, Place rest_place) {
  const int end = whole.place.column + static_cast<int>(whole.text.size());
  const bool abuts = whole.place.line == rest_place.line && end + 1 == rest_place.column;
  if (whole.type != Type::scalar || rest.empty() || !abuts) return false;
  const std::size_t before = whole.text.find_last_not_of(digits);
  const std::size_t after = rest.find_first_not_of(digits);
  if (before + 1 == whole.text.size() || after == 0) return false;
  return (before == std::string::npos || whole.text[before] != '.') &&
         (after == std::string::npos || rest[after] != '.');
}

/// Builds the tree from yaml-cpp's events. Its own tree would hide duplicate keys, and would
/// leave aliases to be expanded with no limit.
class Builder : public YAML::EventHandler {
 public:
  Builder(const Locator& locate, Problems& problems) : locate_(locate), problems_(problems) {}

  Node take() { return std::move(root_); }

  void OnDocumentStart(const YAML::Mark& mark) override { document_ = locate_(mark); }
  void OnDocumentEnd() override { has_root_ = true; }

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    finish(start(Type::null, mark), anchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    Node node = start(Type::scalar, mark);
    node.text = as_utf8(value);  // The escapes \N and \_ come as single bytes.
    if (value.find('\0') != std::string::npos) {
      problems_.stop(node.place, "text cannot hold the character \\0");
    }
    count_bytes(node.text.size(), node.place);
    if (!open_.empty() && locate_.follows_comma_and_space(mark)) open_.back().spaced = true;
    finish(std::move(node), anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end())
      problems_.stop(locate_(mark), "this alias is inside its own anchor");
    count_copy(found->second, open_.size(), locate_(mark));
    finish(found->second, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open_.push_back({start(Type::list, mark), anchor, {}, {}});
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open_.push_back({start(Type::section, mark), anchor, {}, {}});
  }
  void OnSequenceEnd() override {
    if (open_.back().spaced) check_commas(open_.back().node);
    close();
  }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    Node node;
    YAML::anchor_t anchor;
    std::optional<Node> key;  ///< Waiting for its value.
    std::list<Node> merged;   ///< The sections under `<<`.
    bool spaced = false;      ///< Some comma of a list has a space after it.
  };

  Node start(Type type, const YAML::Mark& mark) {
    if (has_root_ && type != Type::null) {
      problems_.stop(document_, "a second YAML document starts here, but a case is only one");
    }
    Node node;
    node.type = type;
    node.place = locate_(mark);
    count_value(open_.size(), node.place);
    return node;
  }

  void count_value(std::size_t depth, Place place) {
    if (depth > limits::nesting) {
      problems_.stop(place, fmt::format("nesting passes the limit of {} levels", limits::nesting));
    }
    if (++values_ > limits::values) {
      problems_.stop(place, fmt::format("the case passes the limit of {} keys and values, with "
                                        "its aliases expanded",
                                        limits::values));
    }
  }

  void count_bytes(std::size_t bytes, Place place) {
    if ((bytes_ += bytes) <= limits::text_bytes) return;
    problems_.stop(place, fmt::format("the case passes the limit of {} MiB of text, with its "
                                      "aliases expanded",
                                      limits::text_bytes >> 20));
  }

  void count_copy(const Node& node, std::size_t depth, Place place) {
    count_value(depth, place);
    count_bytes(node.key.size() + node.text.size(), place);
    for (const Node& child : node.children) count_copy(child, depth + 1, place);
  }

  void close() {
    Open closed = std::move(open_.back());
    open_.pop_back();
    for (Node& source : closed.merged) {
      if (source.type != Type::section) problems_.add(source.place, "<< can merge only sections");
      if (source.type != Type::section) continue;
      for (Node& entry : source.children) {
        if (closed.node.find(entry.key) == nullptr) append(closed.node, std::move(entry));
      }
    }
    finish(std::move(closed.node), closed.anchor);
  }

  /// Hands a complete node to the list or section that holds it.
  void finish(Node node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchors_[anchor] = node;
    if (open_.empty()) {
      if (!has_root_) root_ = std::move(node);
      return;
    }
    Open& parent = open_.back();
    if (parent.node.type == Type::list) {
      parent.node.children.push_back(std::move(node));
    } else if (!parent.key) {
      parent.key = std::move(node);
    } else {
      add_entry(parent, *parent.key, std::move(node));
      parent.key.reset();
    }
  }

  void add_entry(Open& parent, const Node& key, Node value) {
    if (key.type != Type::scalar || key.text.empty() || key.text.size() > limits::key_bytes) {
      problems_.add(key.place,
                    fmt::format("a key must be a name of 1 to {} characters", limits::key_bytes));
      return;
    }
    value.key = key.text;
    value.key_place = key.place;
    if (value.type == Type::null) value.place = key.place;
    std::list<Node>& siblings = parent.node.children;
    if (key.text == "<<") {
      if (value.type == Type::list) parent.merged.splice(parent.merged.end(), value.children);
      if (value.type != Type::list) parent.merged.push_back(std::move(value));
    } else if (value.type == Type::null && !siblings.empty() &&
               split_at_comma(siblings.back(), key.text, key.place)) {
      siblings.back().text += "," + key.text;  // Whole again, it gets the message that fits.
    } else if (const Node* first = parent.node.find(key.text)) {
      problems_.add(key.place, fmt::format("duplicate key {}: it is also on line {}",
                                           in_quotes(key.text), first->key_place.line));
    } else {
      append(parent.node, std::move(value));
    }
  }

  void append(Node& section, Node entry) {
    if (section.children.size() == limits::keys_in_section) {
      problems_.stop(entry.key_place, fmt::format("the section passes the limit of {} keys",
                                                  limits::keys_in_section));
    }
    section.children.push_back(std::move(entry));
  }

  /// [0,1] is two numbers, but [0, -9,81] may be two or three.
  void check_commas(const Node& list) {
    const Node* last = nullptr;
    for (const Node& item : list.children) {
      if (last != nullptr && split_at_comma(*last, item.text, item.place)) {
        problems_.add(last->place, in_quotes(last->text + "," + item.text) +
                                       " may have a decimal comma. Write decimals with a point, "
                                       "and put a space after each comma of a list");
        return;
      }
      last = &item;
    }
  }

  const Locator& locate_;
  Problems& problems_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Node> anchors_;
  Node root_;
  bool has_root_ = false;
  Place document_;
  std::size_t values_ = 0, bytes_ = 0;
};

/// Notes each line that is indented with a tab, and empties those that hold no more
/// than blanks and a comment.
std::string check_indentation(const std::string& text, Problems& problems) {
  std::string checked;
  std::istringstream lines(text);
  int number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    const std::size_t first = line.find_first_not_of(" \t");
    const std::size_t odd = line.find_first_not_of(' ');
    const Place place{number, static_cast<int>(odd) + 1};
    if (first == std::string::npos || (line[first] == '#' && odd < first)) {
      line.clear();
    } else if (odd < first) {
      problems.add(place, "this line is indented with a tab, but YAML takes only spaces");
    }
    checked += line + '\n';
  }
  problems.throw_if_any();
  // Before a final line end, yaml-cpp lets a quotation that is never closed pass.
  checked.erase(checked.find_last_not_of(" \t\n") + 1);
  return checked;
}

std::string advice_on(const YAML::Exception& error, const std::string& text) {
  const auto at = static_cast<std::size_t>(std::max(error.mark.pos, 0));
  const std::size_t start = at == 0 ? 0 : text.rfind('\n', at - 1) + 1;
  const std::string line = text.substr(start, text.find('\n', start) - start);
  if (error.msg == YAML::ErrorMsg::EOF_IN_SCALAR) return ". A quotation is not closed";
  if (error.msg.rfind(YAML::ErrorMsg::INVALID_ESCAPE, 0) == 0 ||
      error.msg == YAML::ErrorMsg::INVALID_HEX) {
    return ". Text with a backslash goes in single quotes";
  }
  if (line.rfind("```", 0) == 0) return ". Remove the Markdown fence";
  if (line.find('?') != std::string::npos) return ". An expression with ? and : needs quotes";
  if (error.msg == YAML::ErrorMsg::MAP_VALUE) {
    return ". Check the indentation, and put quotes round a value that holds a colon";
  }
  if (error.msg == YAML::ErrorMsg::END_OF_MAP_FLOW) return ". A comma or } is missing before here";
  if (error.msg == YAML::ErrorMsg::END_OF_SEQ_FLOW) return ". A comma or ] is missing before here";
  if (error.msg == YAML::ErrorMsg::END_OF_MAP) return ". Check the indentation";
  return "";
}

}  // namespace

Node parse_yaml(const std::string& text, Problems& problems) {
  const std::string checked = check_indentation(text, problems);
  const Locator locate(checked);
  Builder builder(locate, problems);
  // The mark keeps yaml-cpp from guessing the encoding again.
  std::istringstream stream("\xEF\xBB\xBF" + checked);
  try {
    YAML::Parser parser(stream);
    // A closing "---" makes an empty second document, which does no harm.
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
      if (documents == 2) problems.stop({1, 1}, "this is not one YAML document");
    }
  } catch (const YAML::Exception& error) {
    problems.stop(locate(error.mark),
                  "this is not valid YAML: " + as_utf8(error.msg) + advice_on(error, checked));
  }
  return builder.take();
}

}  // namespace heatseam
