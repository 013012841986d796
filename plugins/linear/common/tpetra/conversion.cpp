#include "tpetra/conversion.hpp"

#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_MultiVector.hpp>

#include "shared_results.hpp"

namespace heatseam::tpetra {
namespace {

using Map = Tpetra::Map<>;

static_assert(std::is_same_v<CrsMatrix::execution_space, Kokkos::DefaultExecutionSpace>,
              "Tpetra's default node must be on Kokkos' default back end. Build Trilinos with "
              "Tpetra_INST_OPENMP, Tpetra_INST_CUDA or the like");

template <class Value>
Teuchos::ArrayRCP<Value> owned_copy(const std::vector<Value>& values) {
  return Teuchos::arcpClone(Teuchos::ArrayView<const Value>(values));
}

Index rows_of(const Vector& vector) { return static_cast<Index>(vector.getLocalLength()); }

}  // namespace

Conversion::Conversion(const sparse::Graph& graph) {
  const auto ranks =
      Teuchos::rcp(new Teuchos::MpiComm<int>(MPI_Comm_f2c(graph.ranks.mpi_handle())));
  const std::vector<GlobalIndex> ids = sparse::global_rows(graph);
  const std::vector<Map::global_ordinal_type> columns(ids.begin(), ids.end());
  const auto unknown = Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid();
  const auto row_map = Teuchos::rcp(new Map(unknown, graph.rows, 0, ranks));
  const auto column_map =
      Teuchos::rcp(new Map(unknown, columns.data(), static_cast<Index>(columns.size()), 0, ranks));

  const sparse::Adjacency adjacency(graph);
  const Pattern pattern(adjacency);
  rows_.emplace(graph, adjacency, pattern);
  const auto made = Teuchos::rcp(new Tpetra::CrsGraph<>(
      row_map, column_map, owned_copy(pattern.first), owned_copy(pattern.column)));
  made->expertStaticFillComplete(row_map, row_map);
  graph_ = made;
}

std::shared_ptr<const Conversion> Conversion::of(const Mesh& mesh) {
  static SharedResults<const Mesh*, Conversion> known;
  return known.get(&mesh, [&] { return Conversion(sparse::graph_of(mesh)); });
}

Teuchos::RCP<CrsMatrix> Conversion::matrix() const {
  auto matrix = Teuchos::rcp(new CrsMatrix(graph_));
  matrix->fillComplete();
  return matrix;
}

Teuchos::RCP<Vector> Conversion::vector() const {
  return Teuchos::rcp(new Vector(graph_->getRowMap(), 1));
}

void Conversion::fill(const Matrix& from, double leak, CrsMatrix& to) const {
  rows_->fill(from, leak, to.getLocalMatrixDevice().values.data());
}

Drift Conversion::drift(const CrsMatrix& earlier, const CrsMatrix& matrix) const {
  return rows_->drift(earlier.getLocalMatrixDevice().values.data(),
                      matrix.getLocalMatrixDevice().values.data());
}

void copy(const Array& from, Vector& to) {
  copy(rows_of(to), from.data(), to.getLocalViewDevice(Tpetra::Access::OverwriteAll).data());
}

void copy(const Vector& from, const Array& to) {
  copy(rows_of(from), from.getLocalViewDevice(Tpetra::Access::ReadOnly).data(), to.data());
}

}  // namespace heatseam::tpetra
