#pragma once

#include <map>
#include <string>
#include <vector>

#include "model/model.hpp"

namespace heatseam {

/// The maximum principle: only a source can take a temperature beyond those that are given.
/// All ranks call everything.
class PhysicalRange {
 public:
  explicit PhysicalRange(const Model& model);

  /// Takes the present temperatures as given too, as those of a restart are.
  void allow_present();

  /// What no temperature of any region may leave, in a transient case.
  Span allowed() const;

  /// By its name, a message for each region that is out of its range by more than 0.5 % of the
  /// rise. A steady case must have converged.
  std::map<std::string, std::string> breaches() const;

 private:
  const Model& model_;
  /// For each region, what its own conditions allow. An end is infinite if a source lifts it.
  std::vector<Span> own_;
  Span given_;  ///< All that the case gives.
};

}  // namespace heatseam
