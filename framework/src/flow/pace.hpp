#pragma once

namespace heatseam::fv {

/// How the outer loop has a flow advanced, where its solver's own steps would not cope.
struct Pace {
  enum Kind {
    own,       ///< By the solver's method.
    implicit,  ///< By SIMPLEC, in false steps as long as will converge.
    marching,  ///< By SIMPLEC, in false steps that are the same everywhere and follow the motion.
  };

  Kind kind = own;
  int caution = 0;  ///< Each degree shortens the false steps.

  bool operator==(const Pace& other) const {
    return kind == other.kind && caution == other.caution;
  }
};

}  // namespace heatseam::fv
