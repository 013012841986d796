#include "heatseam/fv/persist.hpp"

namespace heatseam::fv {
namespace {

/// The entries of `array` from `first` on go with the ids [begin, end).
void persist_part(State& state, const std::string& name, const std::vector<GlobalIndex>& all_ids,
                  Index begin, Index end, const Array& array, Index first) {
  const std::vector<GlobalIndex> ids(all_ids.begin() + begin, all_ids.begin() + end);
  std::vector<double> values(ids.size());
  if (!state.loading()) download(array, first, values);
  state.distributed(name, ids, values);
  if (state.loading()) upload(values, array, first);
}

}  // namespace

void persist_points(State& state, const std::string& name, const Mesh& mesh, const Array& field) {
  const std::unique_ptr<State> parts = state.group(name);
  persist_part(*parts, "cells", mesh.cell_id, 0, mesh.cells, field, 0);
  persist_part(*parts, "boundary", mesh.face_id, mesh.inner_faces, mesh.faces, field,
               mesh.point_of(mesh.inner_faces));
  if (state.loading()) mesh.exchange(field);
}

void persist_points(State& state, const std::string& name, const Mesh& mesh,
                    const VectorArray& field) {
  const std::unique_ptr<State> components = state.group(name);
  for (int axis = 0; axis < mesh.dimension; ++axis)
    persist_points(*components, std::string(1, "xyz"[axis]), mesh, field[axis]);
}

void persist_faces(State& state, const std::string& name, const Mesh& mesh, const Array& values,
                   Index first) {
  persist_part(state, name, mesh.face_id, first, mesh.faces, values, 0);
}

}  // namespace heatseam::fv
