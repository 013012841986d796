#include "heatseam/fv/operations.hpp"
#include "sparse/dilu.hpp"
#include "sparse/factors.hpp"
#include "two_steps.hpp"

namespace heatseam::sparse {
namespace {

/// The K-cycle: DILU on each level, TwoSteps on each coarse one, and factors on the coarsest.
class DiluCycle : public Cycle {
 public:
  DiluCycle(const Mesh& mesh, const Levels& levels) : mesh_(mesh), levels_(levels) {}

  GlobalIndex coarsest_rows() const override { return factorisable_rows(mesh_); }

  void lay_out(std::size_t n, const Graph& graph, bool is_coarsest) override {
    while (smoothers_.size() > std::max<std::size_t>(n, 1)) smoothers_.pop_back();
    if (is_coarsest) {
      coarsest_.emplace(graph);
    } else if (smoothers_.size() == n) {
      smoothers_.emplace_back(graph);
    }
  }

  void update() override {
    for (std::size_t n = 0; n + 1 < levels_.size(); ++n) smoothers_[n].update(levels_[n].matrix);
    coarsest_->factorise(levels_.back().matrix);
  }

  void update_finest() override { smoothers_.front().update(levels_.front().matrix); }

  void apply(const Array& b, const Array& x) override { visit(0, b, x); }

 private:
  void visit(std::size_t n, const Array& b, const Array& x) {
    if (n + 1 == levels_.size()) return coarsest_->solve(b, x);
    const Level &level = levels_[n], &coarse = levels_[n + 1];
    Dilu& smoother = smoothers_[n];

    // Conjugate gradients need a symmetric cycle. For GMRES a first sweep costs more than it gains.
    if (level.matrix.symmetric) {
      smoother.relax(b, x);
      smoother.residual(b, x, level.scratch);
      level.transfer->restrict_vector(level.scratch, coarse.b);
    } else {
      fv::fill(x, 0);
      level.transfer->restrict_vector(b, coarse.b);
    }
    solve_coarse(n + 1);
    level.transfer->prolong(coarse.x, x);
    smoother.improve(b, x, level.scratch);
  }

  void solve_coarse(std::size_t n) {
    const Level& level = levels_[n];
    visit(n, level.b, level.x);
    if (n + 1 == levels_.size()) return;
    const TwoSteps steps(level);
    smoothers_[n].multiply(level.x, level.first_image);
    const TwoSteps::First first = take_first_step(steps, mesh_.communicator);
    visit(n, level.b, level.second);
    smoothers_[n].multiply(level.second, level.scratch);
    take_second_step(steps, first, mesh_.communicator);
  }

  const Mesh& mesh_;
  const Levels& levels_;
  std::deque<Dilu> smoothers_;
  std::optional<Factors> coarsest_;
};

}  // namespace

std::unique_ptr<Cycle> make_dilu_cycle(const Mesh& mesh, const Levels& levels) {
  return std::make_unique<DiluCycle>(mesh, levels);
}

}  // namespace heatseam::sparse
