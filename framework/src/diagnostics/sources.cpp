#include "diagnostics/sources.hpp"

#include <fmt/format.h>

#include "fv/quadrature.hpp"

namespace heatseam {

std::vector<std::string> unresolved_sources(const Model& model, const RegionModel& bound) {
  constexpr int moments = 3;  // At which one that varies in time is tried.
  const Mesh& mesh = *bound.region.mesh;
  std::vector<std::string> texts;
  const auto check = [&](const std::optional<Expression>& source, const fv::Elements& items,
                         const VectorArray& centres, Index first) {
    if (!source || !source->varies_in_space()) return;
    const std::vector<Vec3> places = to_host(centres);
    std::vector<double> values(items.count());
    for (int moment = 1; moment <= (source->varies_in_time() ? moments : 1); ++moment) {
      const double time = model.description.time.end * (moment - 0.5) / moments;
      for (Index i = 0; i < items.count(); ++i)
        values[i] = try_value(*source, places[first + i], time);
      const std::optional<Vec3> place = fv::integrate(*source, items, time, values);
      if (!place) continue;
      texts.push_back(fmt::format(
          "{} has detail near {} that is too fine for the mesh, even when integrated over it, so "
          "the heat put in may be wrong. Refine the mesh there, or give its mean",
          source->origin(), place_text(*place, mesh.dimension)));
      return;
    }
  };
  check(bound.region.heat_source, fv::Elements(mesh), mesh.centre, 0);
  for (std::size_t p = 0; p < mesh.patches.size(); ++p) {
    const Patch& patch = mesh.patches[p];
    check(bound.region.boundaries[p].heat_flux, fv::Elements(mesh, patch), mesh.face_centre,
          patch.begin);
  }
  return texts;
}

}  // namespace heatseam
