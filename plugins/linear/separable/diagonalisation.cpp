#include "diagonalisation.hpp"

namespace heatseam::separable {

double Diagonalisation::cost(const Model& model, int rotation) const {
  const double transposing = mesh_.global_cells < 100000 ? 12 : 50;
  double cost = 15 + (rotation > 0 ? transposing : 0);
  for (int n = 0; n + 1 < mesh_.dimension; ++n) {
    const Line& line = model.lines[(rotation + n) % mesh_.dimension];
    cost += folds(line) ? line.size() / 2 : line.size();
  }
  return cost;
}

int Diagonalisation::best_rotation(const Model& model) const {
  if (mesh_.communicator.size() > 1) return 0;  // The slabs lie across the last axis.
  int best = 0;
  for (int rotation = 1; rotation < mesh_.dimension; ++rotation) {
    if (cost(model, rotation) < cost(model, best)) best = rotation;
  }
  return best;
}

void Diagonalisation::factorise(const Model& model) {
  const int rotation = best_rotation(model);
  std::vector<std::shared_ptr<const Modes>> all_modes;
  std::vector<double> shifts{model.mass};
  for (int n = 0; n + 1 < mesh_.dimension; ++n) {
    const int axis = (rotation + n) % mesh_.dimension;
    all_modes.push_back(modes_of(model.lines[axis]));
    std::vector<double> wider;
    for (const double value : all_modes.back()->values) {
      for (const double shift : shifts) wider.push_back(shift + model.conductivity[axis] * value);
    }
    shifts = std::move(wider);
  }
  // Only now, so that unchanged lines were still known.
  transform_.prepare(std::move(all_modes), mesh_.cells);

  const auto plane = static_cast<Index>(shifts.size());
  if (plane != plane_) {
    plane_ = plane;
    const Index layers = mesh_.cells / plane;
    const Index first = mesh_.box->first_layer[mesh_.communicator.rank()];
    tridiagonals_.emplace(mesh_.communicator, plane, first, layers);
  }
  turned_ = 1;
  for (int axis = 0; axis < rotation; ++axis) turned_ *= model.lines[axis].size();
  if (turned_ > 1 && rotated_.size() == 0) rotated_ = Array("rotated", mesh_.cells);

  const int last = (rotation + mesh_.dimension - 1) % mesh_.dimension;
  tridiagonals_->factorise(model.lines[last], model.conductivity[last], shifts);
}

void Diagonalisation::solve(const Array& b, const Array& x) {
  const bool rotates = turned_ > 1;
  if (rotates) transpose(turned_, mesh_.cells / turned_, b.data(), rotated_.data());
  transform_.apply(Direction::to_modes, rotates ? rotated_.data() : b.data(), x.data());
  tridiagonals_->solve(x.data());
  transform_.apply(Direction::to_cells, x.data(), rotates ? rotated_.data() : x.data());
  if (rotates) transpose(mesh_.cells / turned_, turned_, rotated_.data(), x.data());
}

}  // namespace heatseam::separable
