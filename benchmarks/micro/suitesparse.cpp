#include "suitesparse.hpp"

#include <algorithm>
#include <cholmod.h>
#include <umfpack.h>

#include "sparse/direct_solver.hpp"
#include "sparse/gather.hpp"

namespace heatseam {
namespace {

/// A matrix in compressed rows, which SuiteSparse takes for the columns of its transpose.
struct Compressed {
  sparse::Gather gather;
  std::vector<int> first{0}, column, entry;  ///< An entry of -1 is the diagonal.
  std::vector<double> value;

  explicit Compressed(const sparse::Graph& graph) : gather(graph) {
    const sparse::Adjacency adjacency(graph);
    for (Index row = 0; row < graph.rows; ++row) {
      std::vector<std::pair<Index, Index>> places{{row, -1}};
      for (Index k = adjacency.first[row]; k < adjacency.first[row + 1]; ++k)
        places.emplace_back(adjacency.column[k], adjacency.entry[k]);
      std::sort(places.begin(), places.end());
      for (const auto& [to, from] : places) {
        column.push_back(to);
        entry.push_back(from);
      }
      first.push_back(static_cast<int>(column.size()));
    }
    value.resize(column.size());
  }

  int size() const { return gather.whole().rows; }

  /// A singular matrix is held at its first row.
  void fill(const Matrix& matrix) {
    const sparse::HostMatrix& host = gather.collect(matrix);
    for (std::size_t k = 0; k < value.size(); ++k)
      value[k] = entry[k] < 0 ? host.diagonal[column[k]] : host[entry[k]];
    if (matrix.singular) value[0] *= 2;
  }
};

/// Like Factors, each of these orders and analyses once, and keeps its work space.
template <int Method>
class Cholmod {
 public:
  explicit Cholmod(const sparse::Graph& graph) : a_(graph) {
    cholmod_start(&common_);
    common_.supernodal = Method;
  }
  ~Cholmod() {
    for (cholmod_dense*& dense : work_) cholmod_free_dense(&dense, &common_);
    cholmod_free_factor(&factor_, &common_);
    cholmod_finish(&common_);
  }
  Cholmod(const Cholmod&) = delete;
  Cholmod& operator=(const Cholmod&) = delete;

  bool factorise(const Matrix& matrix) {
    a_.fill(matrix);
    const auto size = static_cast<std::size_t>(a_.size());
    cholmod_sparse a{
        size,    size, a_.value.size(), a_.first.data(), a_.column.data(), nullptr, a_.value.data(),
        nullptr, 1,    CHOLMOD_INT,     CHOLMOD_REAL,    CHOLMOD_DOUBLE,   1,       1};
    if (factor_ == nullptr) factor_ = cholmod_analyze(&a, &common_);
    return cholmod_factorize(&a, factor_, &common_) != 0 && common_.status == CHOLMOD_OK;
  }

  void solve(const Array& b, const Array& x) {
    a_.gather.solve(b, x, [this](std::vector<double>& values) {
      cholmod_dense right{values.size(), 1,       values.size(), values.size(),
                          values.data(), nullptr, CHOLMOD_REAL,  CHOLMOD_DOUBLE};
      auto& [solution, y, e] = work_;
      cholmod_solve2(CHOLMOD_A, factor_, &right, nullptr, &solution, nullptr, &y, &e, &common_);
      std::copy_n(static_cast<const double*>(solution->x), values.size(), values.begin());
    });
  }

 private:
  Compressed a_;
  cholmod_common common_{};
  cholmod_factor* factor_ = nullptr;
  std::array<cholmod_dense*, 3> work_{};
};

class Umfpack {
 public:
  explicit Umfpack(const sparse::Graph& graph)
      : a_(graph), right_(graph.rows), work_(graph.rows), index_work_(graph.rows) {
    umfpack_di_defaults(control_.data());
    control_[UMFPACK_IRSTEP] = 0;
    control_[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
    umfpack_di_symbolic(a_.size(), a_.size(), a_.first.data(), a_.column.data(), nullptr,
                        &symbolic_, control_.data(), nullptr);
  }
  ~Umfpack() {
    umfpack_di_free_numeric(&numeric_);
    umfpack_di_free_symbolic(&symbolic_);
  }
  Umfpack(const Umfpack&) = delete;
  Umfpack& operator=(const Umfpack&) = delete;

  bool factorise(const Matrix& matrix) {
    a_.fill(matrix);
    umfpack_di_free_numeric(&numeric_);
    return umfpack_di_numeric(a_.first.data(), a_.column.data(), a_.value.data(), symbolic_,
                              &numeric_, control_.data(), nullptr) == UMFPACK_OK;
  }

  void solve(const Array& b, const Array& x) {
    a_.gather.solve(b, x, [this](std::vector<double>& values) {
      std::swap(values, right_);
      umfpack_di_wsolve(UMFPACK_At, nullptr, nullptr, nullptr, values.data(), right_.data(),
                        numeric_, control_.data(), nullptr, index_work_.data(), work_.data());
    });
  }

 private:
  Compressed a_;
  std::array<double, UMFPACK_CONTROL> control_{};
  std::vector<double> right_, work_;
  std::vector<int> index_work_;
  void *symbolic_ = nullptr, *numeric_ = nullptr;
};

}  // namespace

void add_suitesparse(Registry& registry) {
  using sparse::DirectSolver;
  registry.add<DirectSolver<Cholmod<CHOLMOD_SUPERNODAL>>>("cholmod", "Supernodal Cholesky.");
  registry.add<DirectSolver<Cholmod<CHOLMOD_SIMPLICIAL>>>("cholmod-simplicial",
                                                          "Cholesky by rows.");
  registry.add<DirectSolver<Umfpack>>("umfpack", "Multifrontal LU.");
}

}  // namespace heatseam
