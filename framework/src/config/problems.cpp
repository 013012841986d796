#include "config/problems.hpp"

#include "config/limits.hpp"
#include "heatseam/error.hpp"

namespace heatseam {

std::string Problems::prefix(Place place) const {
  if (!place.in_file()) return "--set: ";
  return file_ + ":" + std::to_string(place.line) + ":" + std::to_string(place.column) + ": ";
}

void Problems::add(Place place, const std::string& message) {
  if (errors_.size() < limits::errors_shown) {
    errors_.emplace(place.line, place.column, message);
  } else {
    overflowed_ = true;
  }
}

void Problems::stop(Place place, const std::string& message) {
  errors_.emplace(place.line, place.column, message);
  throw InputError(report());
}

void Problems::throw_if_any() const {
  if (!errors_.empty()) throw InputError(report());
}

bool Problems::full() const { return overflowed_; }

std::string Problems::report() const {
  std::string text;
  for (const auto& [line, column, message] : errors_) {
    text += (text.empty() ? "" : "\n") + prefix({line, column}) + message;
  }
  if (overflowed_) text += "\n" + file_ + ": there are more errors than these";
  return text;
}

}  // namespace heatseam
