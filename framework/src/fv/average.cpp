#include "heatseam/fv/average.hpp"

#include "fv/quadrature.hpp"
#include "heatseam/fv/sample.hpp"

namespace heatseam::fv {
namespace {

void average(const Expression& expression, const Sites& centres, const Elements& items,
             const Array& values, Index shift) {
  sample(expression, centres, values, shift);
  if (!expression.varies_in_space()) return;
  std::vector<double> means(items.count());
  download(values, centres.begin + shift, means);
  integrate(expression, items, centres.time, means);
  upload(means, values, centres.begin + shift);
}

}  // namespace

void average_over_cells(const Expression& expression, const Mesh& mesh, double time,
                        const Array& values) {
  average(expression, {mesh.centre, 0, mesh.cells, time}, Elements(mesh), values, 0);
}

void average_over_faces(const Expression& expression, const Mesh& mesh, const Patch& patch,
                        double time, const Array& values) {
  average(expression, {mesh.face_centre, patch.begin, patch.end, time}, Elements(mesh, patch),
          values, -mesh.inner_faces);
}

}  // namespace heatseam::fv
