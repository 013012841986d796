#pragma once

#include <Teuchos_RCP.hpp>
#include <Tpetra_CrsGraph_fwd.hpp>
#include <Tpetra_CrsMatrix_fwd.hpp>
#include <Tpetra_MultiVector_fwd.hpp>
#include <Tpetra_Operator_fwd.hpp>

#include "sparse/graph.hpp"

namespace heatseam::tpetra {

using CrsMatrix = Tpetra::CrsMatrix<double>;
using Vector = Tpetra::MultiVector<double>;
using Operator = Tpetra::Operator<double>;

/// Makes Tpetra's matrices and vectors for a graph. It starts MPI, which Trilinos needs even on
/// one rank.
class Conversion {
 public:
  explicit Conversion(const sparse::Graph& graph);

  Teuchos::RCP<CrsMatrix> matrix(const sparse::HostMatrix& values) const;
  Teuchos::RCP<Vector> vector() const;

 private:
  sparse::Adjacency adjacency_;
  Teuchos::RCP<const Tpetra::CrsGraph<>> pattern_;
};

/// These copy the owned rows.
void copy(const Array& from, Vector& to);
void copy(const Vector& from, const Array& to);

}  // namespace heatseam::tpetra
