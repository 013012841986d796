#include "config/spelling.hpp"

#include <algorithm>
#include <numeric>

namespace heatseam {
namespace {

constexpr std::size_t longest_shown = 60;

/// The insertions, deletions, replacements and swaps of neighbours that turn a into b.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> row(b.size() + 1), last(row), before_last(row);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    before_last.swap(last);
    last.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replace = last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      row[j] = std::min({last[j] + 1, row[j - 1] + 1, replace});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], before_last[j - 2] + 1);
      }
    }
  }
  return row.back();
}

/// As with "thermal_conductivity" and "conductivity", or "temp" and "temperature".
bool one_holds_other(const std::string& a, const std::string& b) {
  return std::min(a.size(), b.size()) >= 4 &&
         (a.find(b) != std::string::npos || b.find(a) != std::string::npos);
}

}  // namespace

std::string lower_case(std::string text) {
  for (char& c : text) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return text;
}

std::optional<std::string> nearest(const std::string& name, const std::vector<std::string>& known) {
  if (name.size() > longest_shown) return {};
  const std::string typed = lower_case(name);
  std::optional<std::string> best;
  std::size_t least = std::string::npos;
  for (const std::string& candidate : known) {
    if (candidate.size() > longest_shown) continue;
    const std::string other = lower_case(candidate);
    const std::size_t distance = edit_distance(typed, other);
    const bool near = distance <= (typed.size() + 1) / 3 || one_holds_other(typed, other);
    // Of two that are equally near, "sin" is likelier than "sign" for "sinn".
    const std::size_t cost = 2 * distance + (typed.rfind(other, 0) == 0 ? 0 : 1);
    if (near && cost < least) {
      best = candidate;
      least = cost;
    }
  }
  return best;
}

std::string suggestion(const std::string& name, const std::vector<std::string>& known,
                       const std::string& plural) {
  if (const auto best = nearest(name, known)) {
    const bool only_case = lower_case(*best) == lower_case(name);
    return "Did you mean " + in_quotes(*best) +
           (only_case ? "? Upper and lower case differ." : "?");
  }
  if (known.empty()) return "There are no " + plural + ".";
  constexpr std::size_t most_listed = 20;
  const std::size_t listed = std::min(known.size(), most_listed);
  std::string list;
  for (std::size_t i = 0; i < listed; ++i) {
    list += (i == 0 ? "" : i + 1 == known.size() ? " and " : ", ") + in_quotes(known[i]);
  }
  if (listed < known.size()) list += " and " + std::to_string(known.size() - listed) + " more";
  return (known.size() == 1 ? "There is only " : "The " + plural + " are ") + list + ".";
}

std::string in_quotes(const std::string& text) {
  std::string shown = "\"";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool starts_character = (byte & 0xC0) != 0x80;
    if (shown.size() > longest_shown && starts_character) return shown + "...\"";
    shown += byte < ' ' ? ' ' : c;
  }
  return shown + '"';
}

}  // namespace heatseam
