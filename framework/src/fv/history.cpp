#include "heatseam/fv/history.hpp"

#include <utility>

#include "heatseam/fv/loops.hpp"
#include "heatseam/fv/persist.hpp"

namespace heatseam::fv {
namespace {

void extrapolate(const Array& old, const Array& older, double factor, const Array& next) {
  for_each(
      "extrapolate", 0, static_cast<Index>(old.size()),
      KOKKOS_LAMBDA(Index i) { next(i) = old(i) + factor * (old(i) - older(i)); });
}

}  // namespace

History::History(std::string name, const Mesh& mesh, On on, int levels)
    : name_(std::move(name)), mesh_(&mesh), on_(on), levels_(levels) {
  const Index size = on == On::points  ? mesh.points()
                     : on == On::faces ? mesh.faces
                                       : mesh.faces - mesh.inner_faces;
  old_ = Array(name_, size);
  next_ = levels > 0 ? Array(name_, size) : old_;
  older_ = levels > 1 ? Array(name_, size) : old_;
}

void History::begin(double extrapolation) {
  in_step_ = true;
  if (levels_ > 0) extrapolate(old_, older_, extrapolation, next_);
}

void History::accept() {
  in_step_ = false;
  if (levels_ > 1) std::swap(old_, older_);
  std::swap(old_, next_);
  if (levels_ < 2) older_ = old_;
}

void History::persist(State& state) {
  const auto keep = [&](const std::string& name, const Array& values) {
    if (on_ == On::points) {
      persist_points(state, name, *mesh_, values);
    } else {
      persist_faces(state, name, *mesh_, values, on_ == On::faces ? 0 : mesh_->inner_faces);
    }
  };
  if (state.loading()) in_step_ = false;
  keep(name_, old_);
  if (levels_ > 1) keep("earlier_" + name_, older_);
}

}  // namespace heatseam::fv
