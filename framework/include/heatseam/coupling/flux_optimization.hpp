#pragma once

#include <optional>

#include "heatseam/coupling/responses.hpp"
#include "heatseam/coupling/sweep.hpp"

namespace heatseam {

/// The method of Fang, Liu and Zhang: the flux is the combination of basis functions that minimises
/// the jump, found from the response to each of them. A derived class supplies the basis.
///
/// Responses are kept for as long as iterating with them is cheaper than finding new ones.
class FluxOptimization : public InterfaceCoupler {
 public:
  /// The responses are dense, so their memory grows as the square of this and their time as its
  /// cube.
  static constexpr std::size_t largest_basis = 5000;

  int couple() override;
  void persist(State& state) override;

 protected:
  explicit FluxOptimization(CouplingProblem& problem);

  virtual std::size_t basis_size() const = 0;
  virtual InterfaceVector basis_function(std::size_t index) const = 0;
  /// Appends functions to a basis that leaves too large a jump. Returns false if it will not.
  virtual bool grow_basis() { return false; }
  /// The control to start from, given the present one.
  virtual InterfaceVector first_guess(const InterfaceVector& control) const { return control; }

  /// The part of a jump that some combination of the basis would remove.
  InterfaceVector within_reach(const InterfaceVector& jump) const;

 private:
  void forget_old_responses();
  void review_responses(bool first, double contraction);
  void respond_to_new_functions();
  void correct(InterfaceVector& control);

  CouplingProblem& problem_;
  Sweep sweep_;
  Responses responses_;                    ///< Of the jump.
  std::size_t answered_ = 0;               ///< The basis functions whose responses have been found.
  std::optional<std::uint64_t> revision_;  ///< Of the oldest response.
  double wall_measure_ = 0;                ///< Changes with the conductivity at the interfaces.
  std::size_t extra_iterations_ = 0;       ///< Since the responses were found.
};

}  // namespace heatseam
