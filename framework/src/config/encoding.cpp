#include "config/encoding.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fmt/format.h>
#include <fstream>
#include <optional>
#include <sstream>

#include "config/limits.hpp"
#include "files/unicode.hpp"
#include "heatseam/error.hpp"

namespace heatseam {
namespace {

bool starts_with(const std::string& text, std::string_view start) {
  return text.compare(0, start.size(), start) == 0;
}

/// With no byte-order mark, the zeros beside the first character tell, as in the YAML standard.
const char* wide_encoding(const std::string& bytes) {
  using namespace std::string_view_literals;
  if (bytes.size() < 4) return nullptr;
  if (starts_with(bytes, "\0\0"sv)) return "UTF-32BE";
  if (bytes[2] == 0 && bytes[3] == 0) return "UTF-32LE";
  if (starts_with(bytes, "\xFE\xFF") || bytes[0] == 0) return "UTF-16BE";
  if (starts_with(bytes, "\xFF\xFE") || bytes[1] == 0) return "UTF-16LE";
  return nullptr;
}

int first_line_not_utf8(const std::string& text) {
  std::istringstream lines(text);
  int number = 1;
  for (std::string line; std::getline(lines, line) && as_utf8(line) == line;) ++number;
  return number;
}

/// Text that was copied from a web page has no-break spaces, which YAML does not take for spaces.
std::string with_plain_blanks(const std::string& text, Problems& problems) {
  std::string plain;
  Place place{1, 1};
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    auto byte = static_cast<unsigned char>(text[i] == '\r' ? '\n' : text[i]);
    if (text.compare(i, 2, "\u00A0") == 0) {
      byte = ' ';
      ++i;
    }
    if (byte < ' ' && byte != '\n' && byte != '\t') {
      problems.stop(place, fmt::format("this is not a text file: it holds the byte {:#04x}", byte));
    }
    plain += static_cast<char>(byte);
    if (byte == '\n') place = {place.line + 1, 0};
    if ((byte & 0xC0) != 0x80) ++place.column;
  }
  return plain;
}

}  // namespace

std::string read_bytes(const std::string& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    throw InputError(path + ": this is a folder, not a case file");
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(path + ": cannot open the case file: " + std::strerror(errno));
  std::string bytes;
  std::string block(4096, '\0');
  while (file && bytes.size() <= limits::file_bytes) {
    file.read(block.data(), static_cast<std::streamsize>(block.size()));
    bytes.append(block, 0, file.gcount());
  }
  if (file.bad()) throw InputError(path + ": cannot read the case file: " + std::strerror(errno));
  if (bytes.size() > limits::file_bytes) {
    throw InputError(fmt::format("{}: the file is larger than the limit of {} MiB for a case file",
                                 path, limits::file_bytes >> 20));
  }
  return bytes;
}

std::string decode(const std::string& bytes, Problems& problems) {
  constexpr std::string_view mark = "\xEF\xBB\xBF";
  std::string text = bytes;
  if (const char* encoding = wide_encoding(bytes)) {
    const auto converted = recode(bytes, encoding);
    if (!converted) {
      problems.stop({1, 1}, fmt::format("this is not a text file, or is damaged {}", encoding));
    }
    text = *converted;
  }
  std::size_t marks = 0;
  while (text.compare(marks, mark.size(), mark) == 0) marks += mark.size();
  text.erase(0, marks);
  const std::string utf8 = as_utf8(text);
  if (utf8 != text) {
    problems.warn(problems.prefix({first_line_not_utf8(text), 1}) +
                  "this line is not UTF-8, so the file was read as Windows-1252. If names or the "
                  "title look wrong, save it as UTF-8");
  }
  return with_plain_blanks(utf8, problems);
}

}  // namespace heatseam
