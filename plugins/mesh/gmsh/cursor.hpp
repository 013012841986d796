#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace heatseam::msh {

/// Reads through the bytes of a .msh file. Whatever it cannot read is an InputError that says
/// where.
class Cursor {
 public:
  Cursor(std::string_view bytes, std::string origin) : bytes_(bytes), origin_(std::move(origin)) {}

  bool binary = false;  ///< Whether the numbers that follow are binary.
  std::string section;  ///< For messages.

  std::size_t position() const { return position_; }
  std::string_view since(std::size_t start) const {
    return bytes_.substr(start, position_ - start);
  }
  /// Whether only white space is left. It skips that.
  bool at_end();

  /// Whether this text comes next, after white space.
  bool starts_with(std::string_view text) {
    return !at_end() && bytes_.substr(position_, text.size()) == text;
  }

  /// Without the white space round it. Empty lines are skipped.
  std::string_view line();
  /// Moves to the start of the line that ends the section.
  void skip_section();
  /// In text, checks that the line has nothing more, and moves to the next.
  void end_line();

  int integer();
  /// Of 8 bytes in a binary file.
  std::uint64_t size();
  double real();
  /// Refuses a count of more things than the rest of the file could hold.
  std::size_t count(std::uint64_t claimed, const char* things) const;

  [[noreturn]] void damaged(const std::string& cause) const;
  [[noreturn]] void truncated() const;

 private:
  template <class Number>
  Number number();

  std::string_view bytes_;
  std::string origin_;
  std::size_t position_ = 0;
};

}  // namespace heatseam::msh
