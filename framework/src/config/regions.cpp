#include "config/regions.hpp"

#include <algorithm>

#include "config/spelling.hpp"

namespace heatseam {
namespace {

using Keys = std::initializer_list<const char*>;
constexpr Variables field = Variables::space_time;

void exclude(Section& section, const std::string& key, Keys others) {
  for (const char* other : others) {
    if (section.has(key) && section.has(other)) {
      section.reject(other, "cannot be given together with " + key + ": choose one");
    }
  }
}

BoundaryCondition::PressureType read_pressure_type(Section& boundary) {
  using Type = BoundaryCondition::PressureType;
  const std::string name = boundary.choice(
      "pressure_type", {"automatic", "total", "static"},
      "What `pressure` is where fluid enters. `automatic` is `total` if all the openings of a "
      "connected piece have one pressure, as still surroundings do, and otherwise `static`.");
  if (name == "automatic") return Type::automatic;
  if (!boundary.has("pressure")) boundary.reject("pressure_type", "needs a \"pressure\"");
  return name == "total" ? Type::total : Type::fixed_static;
}

std::optional<BoundaryCondition::Exchange> read_heat_transfer(Section& boundary) {
  std::optional<BoundaryCondition::Exchange> result;
  boundary.enter("heat_transfer", "Convection to the surroundings.", [&](Section& section) {
    section.require("coefficient");
    section.require("ambient");
    result = {section.expression("coefficient", field, Range::at_least(0), "W/m²K.").value_or(0),
              section.expression("ambient", field, Range::any(), "The surroundings' temperature.")
                  .value_or(0)};
  });
  return result;
}

std::optional<BoundaryCondition::Exchange> read_radiation(Section& boundary) {
  std::optional<BoundaryCondition::Exchange> result;
  boundary.enter(
      "radiation", "Radiation to the surroundings. The case's temperatures must be in kelvin.",
      [&](Section& section) {
        section.require("emissivity");
        section.require("ambient");
        result = {section.expression("emissivity", field, Range::between(0, 1), "Of the surface.")
                      .value_or(0),
                  section
                      .expression("ambient", field, Range::at_least(0),
                                  "The surroundings' temperature, K.")
                      .value_or(0)};
      });
  return result;
}

/// Reads one region. What it has, flow and heat, decides which other keys it needs or refuses.
class RegionReader {
 public:
  RegionReader(RegionCase& result, CaseRegistry& registry)
      : result_(result), region_(result.region), registry_(registry) {}

  void read(Section& section) {
    region_.is_fluid = section.has("flow");
    section.require("material");
    section.enter("material", "The properties of the region.",
                  [&](Section& material) { read_material(material); });
    read_solvers(section);
    region_.heat_source = section.expression("heat_source", field, Range::any(), "W/m³.");
    region_.power = section.expression("power", Variables::time, Range::any(),
                                       "W, spread evenly over the region.");
    refuse_without_heat(section, {"thermal", "heat_source", "power"});

    std::vector<Expression>& timed = section.document().timed;
    result_.timed_inputs = std::exchange(timed, {});
    if (needs_initial_temperature()) section.need("initial", "gives the temperature at t = 0");
    section.enter("initial", "The state at t = 0, or the first guess of a steady case.",
                  [&](Section& initial) { read_initial(initial); });
    section.enter("exact", "A solution to measure the error against.",
                  [&](Section& exact) { read_exact(exact); });
    timed.clear();
    section.enter_named(
        "boundaries", "Conditions, by the mesh's names for its boundaries.",
        [&](Section& entries, const std::string& name) {
          entries.enter(name, "The default is an adiabatic no-slip wall.", [&](Section& boundary) {
            result_.boundaries.push_back(
                {{name, entries.key_origin(name)}, read_boundary(boundary)});
          });
        });
    result_.timed_inputs.insert(result_.timed_inputs.end(), timed.begin(), timed.end());
    timed.clear();
  }

 private:
  bool needs_initial_temperature() const { return region_.has_heat() && !region_.steady; }

  void refuse_without_heat(Section& section, Keys keys) const {
    if (!without_heat_) return;
    for (const char* key : keys) {
      if (!section.has(key)) continue;
      section.reject(key, "needs an energy equation, but the material has no conductivity");
    }
  }

  void refuse_without_flow(Section& section, Keys keys) const {
    if (region_.is_fluid) return;
    for (const char* key : keys) {
      if (!section.has(key)) continue;
      section.reject(key, "is for a fluid, but the region is a solid, as it has no \"flow\"");
    }
  }

  void read_material(Section& section) {
    Material& material = region_.material;
    const Range positive = Range::positive();
    material.density =
        section.number("density", positive, "kg/m³. A steady solid needs none.").value_or(0);
    material.viscosity =
        section.number("viscosity", positive, "Dynamic, Pa s. Prescribed flow needs none.")
            .value_or(0);
    material.conductivity = section.per_axis(
        "conductivity", Variables::with_temperature, positive,
        "W/mK: one value, or one for each axis. With none, a fluid has no energy equation.");
    material.specific_heat =
        section.number("specific_heat", positive, "J/kgK. A steady solid needs none.").value_or(0);
    material.expansion =
        section.number("expansion", Range::any(), "1/K, for Boussinesq buoyancy.").value_or(0);
    material.reference_temperature =
        section.number("reference_temperature", Range::any(), "Where the buoyancy is zero.")
            .value_or(0);
    check_material(section);
  }

  void check_material(Section& section) {
    const Material& material = region_.material;
    without_heat_ = region_.is_fluid && !section.has("conductivity");
    if (region_.is_fluid) {
      section.need("density", "a fluid needs");
      if (region_.has_heat()) section.need("specific_heat", "a fluid with a conductivity needs");
      if (material.expansion != 0) {
        section.need("reference_temperature", "goes with \"expansion\"");
        refuse_without_heat(section, {"expansion"});
      }
    } else {
      section.need("conductivity", "a solid needs. A fluid is a region with \"flow\"");
    }
    if (needs_initial_temperature()) {
      section.need("density", "a transient case needs");
      section.need("specific_heat", "a transient case needs");
    }
    if (!region_.is_fluid && material.viscosity != 0) {
      section.document().problems.warn(
          section.origin("viscosity") +
          " has no effect: the region is a solid, as it has no \"flow\"");
    }
    if (region_.is_fluid && material.expansion != 0 && !region_.is_buoyant()) {
      section.document().problems.warn(section.origin("expansion") +
                                       " has no effect: there is no gravity");
    }
  }

  void read_solvers(Section& section) {
    std::optional<std::string> convection;
    section.enter("flow", "Makes the region a fluid.", [&](Section& flow) {
      convection = flow.peek("convection");
      const auto choice =
          registry_.choose(flow, FluidSolver::kind, region_.steady ? "simple" : "semi-implicit",
                           "The flow solver. In a transient case the default is `semi-implicit`.");
      result_.flow = {choice.type, choice.as<FluidSolver>()};
    });
    if (region_.has_heat()) section.supply("thermal");
    section.enter("thermal", "The energy equation. It takes the flow's `convection` by default.",
                  [&](Section& thermal) {
                    if (convection) thermal.prefer("convection", *convection);
                    const auto choice = registry_.choose(thermal, ThermalSubdomain::kind,
                                                         "finite-volume", "The thermal solver.");
                    result_.thermal = {choice.type, choice.as<ThermalSubdomain>()};
                  });
  }

  void read_initial(Section& section) {
    if (needs_initial_temperature()) section.need("temperature", "a transient case needs");
    const auto temperature =
        section.expression("temperature", field, Range::any(), "A transient case needs it.");
    result_.has_initial_temperature = temperature.has_value();
    region_.initial_temperature = temperature.value_or(0);
    region_.initial_velocity =
        section.vector("velocity", field, "m/s. The default is rest.").value_or(VectorExpression{});
    refuse_without_heat(section, {"temperature"});
    refuse_without_flow(section, {"velocity"});
  }

  void read_exact(Section& section) {
    result_.exact_temperature =
        section.expression("temperature", field, Range::any(), "The exact temperature.");
    result_.exact_velocity = section.vector("velocity", field, "The exact velocity.");
    refuse_without_heat(section, {"temperature"});
    refuse_without_flow(section, {"velocity"});
  }

  BoundaryCondition read_boundary(Section& section) const {
    BoundaryCondition condition;
    condition.temperature = section.expression(
        "temperature", field, Range::any(), "Fixed. On an opening, that of the fluid that enters.");
    condition.heat_flux =
        section.expression("heat_flux", field, Range::any(),
                           "W/m², inward. It adds to `heat_transfer` and `radiation`.");
    condition.heat_transfer = read_heat_transfer(section);
    condition.radiation = read_radiation(section);
    refuse_without_heat(section, {"temperature", "heat_flux", "heat_transfer", "radiation"});
    exclude(section, "temperature", {"heat_flux", "heat_transfer", "radiation"});

    condition.velocity = section.vector("velocity", field, "m/s: an inlet or a moving wall.");
    condition.pressure = section.expression("pressure", field, Range::any(),
                                            "Pa: an opening, where fluid may leave or enter.");
    condition.pressure_type = read_pressure_type(section);
    condition.slip =
        section.flag("slip", false, "A wall with no friction, or a plane of symmetry.");
    refuse_without_flow(section, {"velocity", "pressure"});
    exclude(section, "velocity", {"pressure"});
    if (condition.slip) {
      refuse_without_flow(section, {"slip"});
      exclude(section, "velocity", {"slip"});
      exclude(section, "pressure", {"slip"});
    }
    return condition;
  }

  RegionCase& result_;
  Region& region_;
  CaseRegistry& registry_;
  /// Not set for a solid or a missing material, whose lack of conductivity is an error already.
  bool without_heat_ = false;
};

void check_partner(Section& section, const std::string& name, const Case& result) {
  std::vector<std::string> names;
  for (const RegionCase& region : result.regions) {
    if (region.name != name) {
      names.push_back(region.name);
      continue;
    }
    if (region.region.is_fluid && !region.region.has_heat()) {
      section.reject("between", "names " + in_quotes(name) + ", which has no conductivity");
    }
    return;
  }
  section.reject("between", "names " + in_quotes(name) + ", which is not a region. " +
                                suggestion(name, names, "regions"));
}

void read_interface(Section& section, Case& result) {
  section.require("between");
  const auto names = section.texts("between", "The names of the two regions.");
  const double resistance = section.number("contact_resistance", 0, Range::at_least(0), "m²K/W.");
  if (names.empty()) return;
  if (names.size() != 2 || names[0] == names[1]) {
    section.reject("between", "must name two different regions, as in [a, b]");
    return;
  }
  for (const std::string& name : names) check_partner(section, name, result);
  for (const InterfaceCase& earlier : result.interfaces) {
    if (std::is_permutation(names.begin(), names.end(), earlier.between.begin())) {
      section.reject("between", "repeats an earlier entry for the same two regions");
      return;
    }
  }
  result.interfaces.push_back({{names[0], names[1]}, section.origin("between"), resistance});
}

}  // namespace

void read_regions(Section& top, CaseRegistry& registry, Vec3 gravity, Case& result) {
  top.require("regions");
  top.enter_named("regions", "The physics of each region of the mesh.",
                  [&](Section& entries, const std::string& name) {
                    RegionCase& region = result.regions.emplace_back();
                    region.name = region.region.name = name;
                    region.origin = entries.key_origin(name);
                    region.region.steady = result.time.steady;
                    region.region.gravity = gravity;
                    entries.enter(
                        name, "A fluid if it has `flow`, and otherwise a solid.",
                        [&](Section& section) { RegionReader(region, registry).read(section); });
                  });
  const auto expands = [](const RegionCase& entry) { return entry.region.is_buoyant(); };
  if (norm(gravity) > 0 && std::none_of(result.regions.begin(), result.regions.end(), expands)) {
    top.document().problems.warn(top.origin("gravity") +
                                 " has no effect: no fluid has an \"expansion\"");
  }
  top.enter_each("interfaces",
                 "Contact resistances. Regions that touch are coupled without being listed.",
                 [&](Section& section) { read_interface(section, result); });
}

}  // namespace heatseam
