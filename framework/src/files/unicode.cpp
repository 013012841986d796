#include "files/unicode.hpp"

#include <algorithm>
#include <cstdint>
#include <fmt/format.h>
#include <iconv.h>
#include <stdexcept>

namespace heatseam {

std::optional<std::string> recode(std::string bytes, const char* from, const char* to) {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw std::runtime_error(fmt::format("this system cannot convert {} to {}", from, to));
  }
  std::string result(4 * bytes.size(), '\0');
  char* input = bytes.data();
  char* output = result.data();
  std::size_t unread = bytes.size();
  std::size_t room = result.size();
  iconv(converter, &input, &unread, &output, &room);
  iconv_close(converter);
  if (unread != 0) return {};
  result.resize(result.size() - room);
  return result;
}

std::string as_utf8(const std::string& text) {
  const bool ascii = std::all_of(text.begin(), text.end(), [](char c) { return (c & 0x80) == 0; });
  if (ascii || recode(text, "UTF-8", "UTF-16LE")) return text;
  if (auto windows = recode(text, "WINDOWS-1252")) return *windows;
  return recode(text, "ISO-8859-1").value_or("");  // It has a character for every byte.
}

}  // namespace heatseam
