#include "heatseam/mesh.hpp"
#include "parallel/halo.hpp"

namespace heatseam {

void Mesh::exchange(const Array& field) const {
  if (!halo) return;
  VectorArray single;
  single.x = field;
  halo->exchange(single, 1);
}

void Mesh::exchange(const VectorArray& field) const {
  if (halo) halo->exchange(field, field.z.extent(0) != 0 ? 3 : 2);
}

}  // namespace heatseam
