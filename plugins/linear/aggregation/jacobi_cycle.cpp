#include <cmath>

#include "sparse/factors.hpp"
#include "team.hpp"

namespace heatseam::sparse {
namespace {

/// Levels of up to so many rows are left to one team of threads: 16 rows each, if there are 1,024.
constexpr Index most_for_a_team = 16384;
/// Coarsening aims at the first, and a coarsest level of up to the second is inverted.
constexpr Index fewest_rows = 64, most_to_invert = 256;

/// The weights whose sweeps best damp the upper part of the spectrum of D^-1 A, which ends at 2.
std::vector<double> chebyshev(int sweeps, double lowest) {
  std::vector<double> weights(sweeps);
  for (int n = 0; n < sweeps; ++n)
    weights[n] = 2 / (2 + lowest + (2 - lowest) * std::cos(M_PI * (n + 0.5) / sweeps));
  return weights;
}

/// A cycle with few kernels and fewer waits. Only every second level takes TwoSteps, and sweeps
/// work out their start as they read it. On one rank nothing goes to the host: a team takes the
/// small levels, and the coarsest is inverted. On several it is factorised, as in the other cycle.
class JacobiCycle : public Cycle {
 public:
  JacobiCycle(const Mesh& mesh, const Levels& levels)
      : mesh_(mesh), levels_(levels), is_alone_(mesh.communicator.size() == 1) {}

  GlobalIndex coarsest_rows() const override {
    return is_alone_ ? fewest_rows : factorisable_rows(mesh_);
  }

  void lay_out(std::size_t n, const Graph& graph, bool is_coarsest) override {
    while (smoothers_.size() > std::max<std::size_t>(n, 1)) smoothers_.pop_back();
    if (smoothers_.size() == n) smoothers_.emplace_back(graph);
    if (!is_coarsest) return;
    if (!is_alone_) {
      factors_.emplace(graph);
      return;
    }
    dense_ = Array("inverse", graph.rows <= most_to_invert ? 2 * graph.rows * graph.rows : 0);
    team_level_ = 1;
    while (team_level_ <= n && levels_[team_level_].rows > most_for_a_team) ++team_level_;
    if (team_level_ > n) return;
    std::vector<Task> tasks;
    recording_ = &tasks;
    solve_coarse(team_level_);
    recording_ = nullptr;
    team_ = TeamProgram(tasks);
  }

  void update() override {
    for (std::size_t n = 0; n < levels_.size(); ++n) smoothers_[n].update(levels_[n].matrix);
    const Level& last = levels_.back();
    if (factors_) factors_->factorise(last.matrix);
    if (dense_.size() > 0) invert(last.rows, smoothers_.back().rows(), last.scratch, dense_);
  }

  void update_finest() override { smoothers_.front().update(levels_.front().matrix); }

  void apply(const Array& b, const Array& x) override { visit(0, b, x); }

 private:
  void run(const Pass& pass) {
    if (recording_ == nullptr) return launch(pass);
    recording_->push_back({Task::a_pass, pass, {}});
  }

  void solve_coarsest(const Array& b, const Array& x) {
    if (factors_) return factors_->solve(b, x);
    // Coarsening stops early only if rows are barely bound to each other.
    if (dense_.size() == 0) return smoothers_.back().relax(damped_, b, x, runner_);
    Pass pass{Pass::by_dense, levels_.back().rows, {}, {}, b.data(), x.data()};
    pass.dense = dense_.data();
    run(pass);
  }

  void visit(std::size_t n, const Array& b, const Array& x) {
    if (n + 1 == levels_.size()) return solve_coarsest(b, x);
    const Level &level = levels_[n], &coarse = levels_[n + 1];
    Jacobi& smoother = smoothers_[n];
    const bool symmetric = level.matrix.symmetric;
    const std::vector<double>& weights = symmetric ? polynomial_ : damped_;

    // Conjugate gradients need a symmetric cycle. For GMRES the sweeps do more if all come last.
    const Array early = symmetric ? x : Array();
    if (symmetric) smoother.relax(weights, b, x, runner_);
    Pass gather = smoother.pass(Pass::gather, early);
    gather.rows = coarse.rows;
    gather.b = b.data();
    gather.out = coarse.b.data();
    gather.first_member = level.transfer->rows().first.data();
    gather.member = level.transfer->rows().member.data();
    run(gather);

    solve_coarse(n + 1);
    const Unstored corrected{early.data(), nullptr, 1, coarse.x.data(),
                             level.transfer->group().data()};
    smoother.sweep(corrected, weights, b, x, runner_);
  }

  void solve_coarse(std::size_t n) {
    if (n == team_level_ && recording_ == nullptr) return team_.run();
    const Level& level = levels_[n];
    visit(n, level.b, level.x);
    if (n + 1 == levels_.size() || n % 2 == 1) return;
    const TwoSteps steps(level);
    TwoSteps::First first;
    multiply(n, level.x, level.first_image);
    if (recording_ != nullptr) recording_->push_back({Task::first_step, {}, steps});
    if (recording_ == nullptr) first = take_first_step(steps, mesh_.communicator);
    visit(n, level.b, level.second);
    multiply(n, level.second, level.scratch);
    if (recording_ != nullptr) recording_->push_back({Task::second_step, {}, steps});
    if (recording_ == nullptr) take_second_step(steps, first, mesh_.communicator);
  }

  void multiply(std::size_t n, const Array& x, const Array& y) {
    Pass pass = smoothers_[n].pass(Pass::product, x);
    pass.out = y.data();
    run(pass);
  }

  const Mesh& mesh_;
  const Levels& levels_;
  bool is_alone_;
  /// Their number is even, so that sweeps start and end in the same array. Undamped ones would
  /// leave a chequerboard.
  const std::vector<double> polynomial_ = chebyshev(2, 0.4);
  const std::vector<double> damped_ = std::vector<double>(6, 0.9);
  std::deque<Jacobi> smoothers_;
  std::optional<Factors> factors_;
  Array dense_;
  std::size_t team_level_ = SIZE_MAX;
  TeamProgram team_;
  std::vector<Task>* recording_ = nullptr;  ///< If set, work is listed there and not done.
  const Jacobi::Runner runner_ = [this](const Pass& pass) { run(pass); };
};

}  // namespace

std::unique_ptr<Cycle> make_jacobi_cycle(const Mesh& mesh, const Levels& levels) {
  return std::make_unique<JacobiCycle>(mesh, levels);
}

}  // namespace heatseam::sparse
