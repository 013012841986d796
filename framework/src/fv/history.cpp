#include "heatseam/fv/history.hpp"

#include <utility>

#include "heatseam/fv/loops.hpp"

namespace heatseam::fv {
namespace {

void extrapolate(const Array& old, const Array& older, double factor, const Array& next) {
  for_each(
      "extrapolate", 0, static_cast<Index>(old.size()),
      KOKKOS_LAMBDA(Index i) { next(i) = old(i) + factor * (old(i) - older(i)); });
}

/// The entries of `array` from `first` on go with the ids [begin, end).
void persist_part(State& state, const std::string& name, const std::vector<GlobalIndex>& all_ids,
                  Index begin, Index end, const Array& array, Index first) {
  const std::vector<GlobalIndex> ids(all_ids.begin() + begin, all_ids.begin() + end);
  std::vector<double> values(ids.size());
  if (!state.loading()) download(array, first, values);
  state.distributed(name, ids, values);
  if (state.loading()) upload(values, array, first);
}

void persist_points(State& state, const std::string& name, const Mesh& mesh, const Array& field) {
  const std::unique_ptr<State> parts = state.group(name);
  persist_part(*parts, "cells", mesh.cell_id, 0, mesh.cells, field, 0);
  persist_part(*parts, "boundary", mesh.face_id, mesh.inner_faces, mesh.faces, field,
               mesh.point_of(mesh.inner_faces));
  if (state.loading()) mesh.exchange(field);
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
      const Index first = on_ == On::faces ? 0 : mesh_->inner_faces;
      persist_part(state, name, mesh_->face_id, first, mesh_->faces, values, 0);
    }
  };
  if (state.loading()) in_step_ = false;
  keep(name_, old_);
  if (levels_ > 1) keep("earlier_" + name_, older_);
}

}  // namespace heatseam::fv
