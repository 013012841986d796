#pragma once

#include <optional>
#include <string>
#include <vector>

#include "heatseam/coupling/problem.hpp"

namespace heatseam {

/// Turns a coupling problem into one equation, residual(control) = 0, with an unknown for each
/// pair. It solves the regions in turn. On each interface the earlier one *leads*: it is solved
/// under the control. The later one *follows*: it takes the heat that its leader gave up. The
/// residual is the follower's temperature less the leader's.
///
/// Heat is conserved whatever the control, except on a follower under a Robin condition, which
/// also gains heat in proportion to the residual.
class Sweep {
 public:
  enum class Control {
    /// The flux into the leader. A floating region leads under a Robin condition instead.
    flux,
    /// The leader's temperature. The poorer conductor leads, and the follower is under a Robin
    /// condition only if nothing else would fix its temperature.
    temperature,
    /// As `temperature`, but with a Robin condition wherever that converges faster.
    robin,
  };

  /// Under temperature control, the regions named in `leaders` come first, in that order.
  Sweep(CouplingProblem& problem, Control control, std::vector<std::string> leaders = {});

  /// Call it first in each couple(). Returns the control that matches the present values, so a
  /// problem that is already solved stays as it is.
  InterfaceVector start();

  /// Solves every region, and returns the residual.
  InterfaceVector solve(const InterfaceVector& control, std::optional<double> reduction = {});

  /// For each change in the control, the change in the residual.
  std::vector<InterfaceVector> respond(const std::vector<InterfaceVector>& changes,
                                       double reduction);

  /// Converts a CouplingProblem::jump() to a residual, or back.
  InterfaceVector orient(const InterfaceVector& jump) const { return sign_ * jump; }

  /// Under temperature control, `control += relaxation() * residual` removes the roughest errors.
  const InterfaceVector& relaxation() const { return relaxation_; }

 private:
  using Sides = CouplingProblem::Sides;

  void plan();
  void set_coefficients(int interface, bool follower_leads_elsewhere);
  void give(int region, const InterfaceVector& control, const Sides& solved, Sides& given) const;

  CouplingProblem& problem_;
  Control control_;
  std::vector<std::string> leaders_;
  std::vector<bool> floating_;  ///< For each region, when the plan was made.
  std::vector<int> order_;
  std::vector<int> leading_side_;  ///< For each interface.
  CouplingProblem::Coefficients coefficients_;
  InterfaceVector sign_, relaxation_;
  Sides given_;
};

}  // namespace heatseam
