#pragma once

#include <memory>
#include <string>
#include <vector>

#include "heatseam/vec3.hpp"

namespace heatseam {

/// A plugin's part of a checkpoint. One function, persist(State&), names everything that the
/// plugin carries from step to step; the same calls save it or load it. All ranks make the same
/// calls. What is saved on one number of ranks loads on any other. fv::History does this for
/// fields.
class State {
 public:
  virtual ~State() = default;

  virtual bool loading() const = 0;

  /// Whether a name can be loaded; true when saving. It lets a newer plugin open an older file.
  virtual bool has(const std::string& name) const = 0;

  /// Values that are the same on every rank. Loading resizes them.
  virtual void shared(const std::string& name, std::vector<double>& values) = 0;

  /// One value for each of this rank's `ids`. Ranks that share an id must agree on its value.
  /// Loading resizes the values.
  virtual void distributed(const std::string& name, const std::vector<GlobalIndex>& ids,
                           std::vector<double>& values) = 0;

  /// A state whose names are apart from this one's.
  virtual std::unique_ptr<State> group(const std::string& name) = 0;

  template <class Number>
  void number(const std::string& name, Number& value) {
    std::vector<double> values{static_cast<double>(value)};
    shared(name, values);
    value = static_cast<Number>(values.at(0));
  }
};

}  // namespace heatseam
