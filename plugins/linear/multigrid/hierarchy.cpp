#include "hierarchy.hpp"

#include <MueLu_CreateTpetraPreconditioner.hpp>
#include <MueLu_SmootherBase.hpp>
#include <cstdlib>

#include "coarsest.hpp"

namespace heatseam::tpetra {
namespace {

using Local = CrsMatrix::local_ordinal_type;
using Global = CrsMatrix::global_ordinal_type;
using Node = CrsMatrix::node_type;
using Cycle = MueLu::TpetraOperator<double, Local, Global, Node>;
using Smoother = MueLu::SmootherBase<double, Local, Global, Node>;
using AnyMatrix = Xpetra::Matrix<double, Local, Global, Node>;
using AnyVector = Xpetra::MultiVector<double, Local, Global, Node>;

class Inverse : public Smoother {
 public:
  explicit Inverse(Coarsest coarsest) : coarsest_(std::move(coarsest)) {}

  void Apply(AnyVector& x, const AnyVector& b, bool /*from_zero*/) const override {
    coarsest_.solve(Xpetra::toTpetra(b), Xpetra::toTpetra(x));
  }
  std::size_t getNodeSmootherComplexity() const override { return 0; }

 private:
  Coarsest coarsest_;
};

/// Trilinos estimates eigenvalues from vectors that it draws with the C library's generator. While
/// this lives, that has a state of its own, so that the levels depend on the matrix alone.
class FixedSeed {
 public:
  FixedSeed() : before_(initstate(1, state_, sizeof state_)) {}
  ~FixedSeed() { setstate(before_); }
  FixedSeed(const FixedSeed&) = delete;
  FixedSeed& operator=(const FixedSeed&) = delete;

 private:
  alignas(int) char state_[128]{};
  char* before_;
};

}  // namespace

Hierarchy::Hierarchy(const Teuchos::RCP<CrsMatrix>& matrix, Teuchos::ParameterList options,
                     const Communicator& ranks, Index nullity)
    : matrix_(matrix), ranks_(ranks), nullity_(nullity) {
  const FixedSeed seed;
  cycle_ = MueLu::CreateTpetraPreconditioner(Teuchos::RCP<Operator>(matrix), options);
  invert_coarsest();
}

void Hierarchy::renew() {
  const FixedSeed seed;
  MueLu::ReuseTpetraPreconditioner(matrix_, dynamic_cast<Cycle&>(*cycle_));
  invert_coarsest();
}

/// A level that is too large, or singular, keeps the sweeps that the options gave it.
void Hierarchy::invert_coarsest() {
  const auto levels = dynamic_cast<Cycle&>(*cycle_).GetHierarchy();
  MueLu::Level& last = *levels->GetLevel(levels->GetNumLevels() - 1);
  const auto matrix = MueLu::Utilities<double, Local, Global, Node>::Op2TpetraCrs(
      last.Get<Teuchos::RCP<AnyMatrix>>("A"));
  const auto rows = static_cast<GlobalIndex>(matrix->getGlobalNumRows());
  if (rows == 0 || rows > Coarsest::most_rows) return;
  Coarsest coarsest(*matrix, ranks_, nullity_);
  if (!coarsest.is_sound()) return;
  last.Set<Teuchos::RCP<Smoother>>("PreSmoother", Teuchos::rcp(new Inverse(std::move(coarsest))));
  if (last.IsAvailable("PostSmoother"))
    last.RemoveKeepFlag("PostSmoother", MueLu::NoFactory::get(), MueLu::All);
}

}  // namespace heatseam::tpetra
