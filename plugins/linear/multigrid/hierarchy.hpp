#pragma once

#include <Teuchos_ParameterList.hpp>

#include "tpetra/conversion.hpp"

namespace heatseam::tpetra {

/// MueLu's levels for a matrix, with Coarsest at their foot. Only this sees MueLu's headers.
class Hierarchy {
 public:
  /// As for Coarsest, the matrix may have up to `nullity` null vectors.
  Hierarchy(const Teuchos::RCP<CrsMatrix>& matrix, Teuchos::ParameterList options,
            const Communicator& ranks, Index nullity);

  /// Takes the matrix's new values, and keeps the transfers between the levels.
  void renew();

  /// One cycle, from zero.
  Teuchos::RCP<const Operator> cycle() const { return cycle_; }

 private:
  void invert_coarsest();

  Teuchos::RCP<CrsMatrix> matrix_;
  Communicator ranks_;
  Index nullity_;
  Teuchos::RCP<Operator> cycle_;
};

}  // namespace heatseam::tpetra
