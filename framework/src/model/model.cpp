#include "model/model.hpp"

#include <algorithm>
#include <fmt/format.h>

#include "config/spelling.hpp"
#include "linalg/counted_solver.hpp"
#include "model/refusals.hpp"

namespace heatseam {
namespace {

std::string list_of(const std::vector<std::string>& names) {
  return names.empty() ? "none" : fmt::format("\"{}\"", fmt::join(names, "\", \""));
}

std::string hint(const std::string& name, const std::vector<std::string>& names) {
  return nearest(name, names) ? suggestion(name, names) + ' ' : "";
}

template <class Item>
const Item* find_named(const std::vector<Item>& items, const std::string& name) {
  const auto found =
      std::find_if(items.begin(), items.end(), [&](const Item& item) { return item.name == name; });
  return found == items.end() ? nullptr : &*found;
}

void match_regions(const Model& model, Refusals& refusals) {
  std::vector<std::string> names;
  for (const auto& mesh : model.domain.regions) names.push_back(mesh->name);
  for (const RegionCase& region : model.description.regions) {
    if (std::find(names.begin(), names.end(), region.name) == names.end()) {
      refusals.add(fmt::format("{}: the mesh has no region \"{}\". {}Its regions are {}",
                               region.origin, region.name, hint(region.name, names),
                               list_of(names)));
    }
  }
  for (const std::string& name : names) {
    if (find_named(model.description.regions, name) == nullptr) {
      refusals.add(
          fmt::format("{}: the mesh has a region \"{}\" that is not under `regions`. {}",
                      model.description.path, name,
                      name == MeshShare::unnamed
                          ? "Its cells are in no physical group: name each part in the mesh"
                          : "Give it a material"));
    }
  }
}

void match_vectors(const Model& model, Refusals& refusals) {
  for (const VectorUse& use : model.description.vectors) {
    if (use.components != model.domain.dimension) {
      refusals.add(fmt::format("{} has {} components, but the mesh is {}D", use.origin,
                               use.components, model.domain.dimension));
    }
  }
}

std::string no_such_boundary(const BoundaryCase& boundary, const Mesh& mesh) {
  std::vector<std::string> boundaries, neighbours;
  for (const Patch& patch : mesh.patches)
    (patch.is_interface ? neighbours : boundaries).push_back(patch.name);
  std::string message = fmt::format(
      "{}: region \"{}\" has no boundary \"{}\". {}Its boundaries are {}", boundary.origin,
      mesh.name, boundary.name, hint(boundary.name, boundaries), list_of(boundaries));
  if (!neighbours.empty())
    message += fmt::format(". Where it touches {} it takes no condition", list_of(neighbours));
  return message;
}

RegionModel bind_region(const RegionCase& description, const std::shared_ptr<const Mesh>& mesh,
                        Refusals& refusals) {
  RegionModel bound;
  bound.description = &description;
  bound.region = description.region;
  bound.region.mesh = mesh;
  bound.region.boundaries.resize(mesh->patches.size());
  for (const BoundaryCase& boundary : description.boundaries) {
    const auto patch = std::find_if(
        mesh->patches.begin(), mesh->patches.end(),
        [&](const Patch& other) { return !other.is_interface && other.name == boundary.name; });
    if (patch == mesh->patches.end())
      refusals.add(no_such_boundary(boundary, *mesh));
    else
      bound.region.boundaries[patch - mesh->patches.begin()] = boundary.condition;
  }
  return bound;
}

std::vector<double> contact_resistances(const Model& model, Refusals& refusals) {
  std::vector<std::string> names;
  for (const Interface& interface : model.domain.interfaces)
    names.push_back(name_of(interface, model));
  std::vector<double> resistances(names.size());
  for (const InterfaceCase& listed : model.description.interfaces) {
    const auto [first, second] = std::minmax(listed.between[0], listed.between[1]);
    const auto found = std::find(names.begin(), names.end(), first + '/' + second);
    if (found != names.end()) {
      resistances[found - names.begin()] = listed.contact_resistance;
    } else {
      refusals.add(fmt::format("{}: \"{}\" and \"{}\" do not touch. The interfaces are {}",
                               listed.origin, first, second, list_of(names)));
    }
  }
  return resistances;
}

/// A steady region starts from the mean of the temperatures on its boundaries, or on all regions'.
void guess_temperatures(Model& model) {
  double area = 0, integral = 0;
  for (const RegionModel& bound : model.regions) {
    area += bound.survey.tempered_area;
    integral += bound.survey.temperature_integral;
  }
  for (RegionModel& bound : model.regions) {
    if (bound.description->has_initial_temperature || area == 0) continue;
    const Survey& own = bound.survey;
    double guess =
        own.tempered_area > 0 ? own.temperature_integral / own.tempered_area : integral / area;
    // Near absolute zero, radiation has no slope for Newton's method to follow.
    constexpr double room_temperature = 300;
    if (radiates(model)) guess = std::max(guess, room_temperature);
    bound.region.initial_temperature = guess;
  }
}

void make_plugins(Model& model) {
  const Case& description = model.description;
  std::vector<ThermalSubdomain*> subdomains;
  for (RegionModel& bound : model.regions) {
    const RegionCase& region = *bound.description;
    const LinearSolverSource linear_solver = [&](const Mesh& mesh, bool changes_often) {
      return std::make_unique<CountedSolver>(
          description.linear_solver.make({mesh, *description.registry, changes_often}),
          bound.linear_iterations);
    };
    if (region.flow) bound.flow = region.flow->make({bound.region, linear_solver});
    if (region.thermal) bound.thermal = region.thermal->make({bound.region, linear_solver});
    subdomains.push_back(bound.thermal.get());
  }
  model.coupling = std::make_unique<Coupling>(model.domain, subdomains, model.contact_resistances,
                                              description.coupler, description.time.steady);
}

}  // namespace

GlobalIndex cell_count(const Model& model) {
  GlobalIndex cells = 0;
  for (const auto& mesh : model.domain.regions) cells += mesh->global_cells;
  return cells;
}

std::string overview_of(const Model& model) {
  const Case& settings = model.description;
  return fmt::format(
      "{}: {} cells in {}D, {}", title_of(settings), cell_count(model), model.domain.dimension,
      settings.time.steady ? "steady" : fmt::format("to t = {:g}", settings.time.end));
}

std::string name_of(const Interface& interface, const Model& model) {
  return model.domain.regions[interface.region[0]]->name + '/' +
         model.domain.regions[interface.region[1]]->name;
}

std::unique_ptr<Model> make_model(Case description) {
  start_kokkos();
  auto model = std::make_unique<Model>();
  model->description = std::move(description);
  const Case& settings = model->description;
  model->communicator = Communicator::world();
  model->domain = build_domain(settings.meshes, {model->communicator, *settings.registry});

  Refusals refusals;
  match_regions(*model, refusals);
  match_vectors(*model, refusals);
  for (const auto& mesh : model->domain.regions) {
    if (const RegionCase* region = find_named(settings.regions, mesh->name))
      model->regions.push_back(bind_region(*region, mesh, refusals));
  }
  model->contact_resistances = contact_resistances(*model, refusals);
  refusals.raise();

  for (RegionModel& bound : model->regions) bound.survey = survey_of(bound.region, settings.time);
  refuse_unsolvable(*model);
  if (settings.time.steady) guess_temperatures(*model);
  make_plugins(*model);
  return model;
}

}  // namespace heatseam
