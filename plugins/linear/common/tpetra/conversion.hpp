#pragma once

#include <Teuchos_RCP.hpp>
#include <Tpetra_CrsGraph_fwd.hpp>
#include <Tpetra_CrsMatrix_fwd.hpp>
#include <Tpetra_MultiVector_fwd.hpp>
#include <Tpetra_Operator_fwd.hpp>
#include <optional>

#include "tpetra/rows.hpp"

namespace heatseam::tpetra {

using CrsMatrix = Tpetra::CrsMatrix<double>;
using Vector = Tpetra::MultiVector<double>;
using Operator = Tpetra::Operator<double>;

/// Tpetra's graph for one of ours, and the matrices and vectors on it. It starts MPI, which
/// Trilinos needs even on one rank.
class Conversion {
 public:
  explicit Conversion(const sparse::Graph& graph);

  /// The one that all of a plugin's solvers on a mesh share.
  static std::shared_ptr<const Conversion> of(const Mesh& mesh);

  /// These start as zero.
  Teuchos::RCP<CrsMatrix> matrix() const;
  Teuchos::RCP<Vector> vector() const;

  /// As for Rows. The values never leave the device.
  void fill(const Matrix& from, double leak, CrsMatrix& to) const;
  Drift drift(const CrsMatrix& earlier, const CrsMatrix& matrix) const;

 private:
  std::optional<Rows> rows_;
  Teuchos::RCP<const Tpetra::CrsGraph<>> graph_;
};

/// These copy the owned rows.
void copy(const Array& from, Vector& to);
void copy(const Vector& from, const Array& to);

}  // namespace heatseam::tpetra
