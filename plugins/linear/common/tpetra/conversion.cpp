#include "tpetra/conversion.hpp"

#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_MultiVector.hpp>

namespace heatseam::tpetra {
namespace {

using Map = Tpetra::Map<>;

template <class Columns>
auto first_column(const Columns& columns) {
  return Kokkos::subview(columns, Kokkos::ALL(), 0);
}

auto owned(const Array& array, const Vector& vector) {
  return Kokkos::subview(array, std::pair<std::size_t, std::size_t>(0, vector.getLocalLength()));
}

}  // namespace

Conversion::Conversion(const sparse::Graph& graph) : adjacency_(graph) {
  const auto ranks =
      Teuchos::rcp(new Teuchos::MpiComm<int>(MPI_Comm_f2c(graph.ranks.mpi_handle())));
  const std::vector<GlobalIndex> ids = sparse::global_rows(graph);
  const std::vector<Map::global_ordinal_type> columns(ids.begin(), ids.end());
  const auto unknown = Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid();
  const auto row_map = Teuchos::rcp(new Map(unknown, graph.rows, 0, ranks));
  const auto column_map =
      Teuchos::rcp(new Map(unknown, columns.data(), static_cast<Index>(columns.size()), 0, ranks));

  std::vector<std::size_t> lengths(graph.rows);
  for (Index row = 0; row < graph.rows; ++row) {
    lengths[row] = adjacency_.first[row + 1] - adjacency_.first[row] + 1;
  }
  const auto pattern = Teuchos::rcp(
      new Tpetra::CrsGraph<>(row_map, column_map, Teuchos::ArrayView<const std::size_t>(lengths)));
  for (Index row = 0; row < graph.rows; ++row) {
    pattern->insertLocalIndices(row, 1, &row);
    pattern->insertLocalIndices(row, static_cast<Index>(lengths[row] - 1),
                                adjacency_.column.data() + adjacency_.first[row]);
  }
  pattern->fillComplete();
  pattern_ = pattern;
}

Teuchos::RCP<CrsMatrix> Conversion::matrix(const sparse::HostMatrix& values) const {
  auto matrix = Teuchos::rcp(new CrsMatrix(pattern_));
  std::vector<Index> columns;
  std::vector<double> entries;
  for (Index row = 0; row < static_cast<Index>(values.diagonal.size()); ++row) {
    columns.assign(1, row);
    entries.assign(1, values.diagonal[row]);
    for (Index k = adjacency_.first[row]; k < adjacency_.first[row + 1]; ++k) {
      columns.push_back(adjacency_.column[k]);
      entries.push_back(values[adjacency_.entry[k]]);
    }
    matrix->sumIntoLocalValues(row, static_cast<Index>(columns.size()), entries.data(),
                               columns.data());
  }
  matrix->fillComplete();
  return matrix;
}

Teuchos::RCP<Vector> Conversion::vector() const {
  return Teuchos::rcp(new Vector(pattern_->getRowMap(), 1));
}

void copy(const Array& from, Vector& to) {
  Kokkos::deep_copy(first_column(to.getLocalViewDevice(Tpetra::Access::OverwriteAll)),
                    owned(from, to));
}

void copy(const Vector& from, const Array& to) {
  Kokkos::deep_copy(owned(to, from),
                    first_column(from.getLocalViewDevice(Tpetra::Access::ReadOnly)));
}

}  // namespace heatseam::tpetra
