#include "coupling/pairs.hpp"

#include <algorithm>
#include <cmath>

namespace heatseam {

Pairs::Pairs(const Domain& domain, const std::vector<bool>& heated,
             const std::vector<double>& contact_resistance)
    : domain_(domain) {
  geometry_.dimension = domain.dimension;
  std::vector<double> area;
  for (std::size_t i = 0; i < domain.interfaces.size(); ++i) {
    const Interface& interface = domain.interfaces[i];
    if (!heated[interface.region[0]] || !heated[interface.region[1]]) continue;
    std::array<int, 2> region{};
    for (const int side : {0, 1}) {
      const Mesh& mesh = *domain.regions[interface.region[side]];
      const Index first_port = mesh.patches[interface.patch[side]].begin - mesh.first_port;
      region[side] = member(interface.region[side]);
      members_[region[side]].ends.push_back(
          {static_cast<int>(links_.size()), side, static_cast<std::size_t>(first_port)});
    }
    interfaces_.push_back({region, {area.size(), interface.area.size(), 1}, interface.total_area});
    links_.push_back({&interface, contact_resistance.at(i) / 2});
    area.insert(area.end(), interface.area.begin(), interface.area.end());
    add_geometry(interface, static_cast<int>(i));
  }
  geometry_.area.resize(area.size());
  std::copy(area.begin(), area.end(), std::begin(geometry_.area));
  buffer_.resize(area.size());
}

int Pairs::member(int index) {
  for (std::size_t m = 0; m < members_.size(); ++m) {
    if (members_[m].index == index) return static_cast<int>(m);
  }
  members_.push_back({index, static_cast<std::size_t>(domain_.regions[index]->ports()), {}});
  return static_cast<int>(members_.size()) - 1;
}

void Pairs::add_geometry(const Interface& interface, int number) {
  const Mesh& mesh = *domain_.regions[interface.region[0]];
  const Patch& patch = mesh.patches[interface.patch[0]];
  const std::size_t first = geometry_.centre.size();
  std::vector<double> component(patch.end - patch.begin);
  geometry_.centre.resize(first + component.size());
  for (int axis = 0; axis < mesh.dimension; ++axis) {
    download(mesh.face_centre[axis], patch.begin, component);
    for (std::size_t p = 0; p < component.size(); ++p) {
      geometry_.centre[first + p][axis] = component[p];
    }
  }
  const auto count = static_cast<GlobalIndex>(domain_.interfaces.size());
  for (Index face = patch.begin; face < patch.end; ++face) {
    geometry_.id.push_back(mesh.face_id[face] * count + number);
  }
}

std::vector<std::vector<Vec3>> Pairs::corners() const {
  std::vector<std::vector<Vec3>> faces;
  for (const Link& link : links_) {
    const Mesh& mesh = *domain_.regions[link.interface->region[0]];
    const Patch& patch = mesh.patches[link.interface->patch[0]];
    const Outline& outline = mesh.outline;
    for (Index f = patch.begin - mesh.inner_faces; f < patch.end - mesh.inner_faces; ++f) {
      faces.emplace_back();
      for (Index c = outline.first_face_corner[f]; c < outline.first_face_corner[f + 1]; ++c) {
        faces.back().push_back(outline.vertices[outline.face_corners[c]]);
      }
    }
  }
  return faces;
}

/// Sets the end's ports to value(pair).
template <class Value>
void Pairs::send(const End& end, std::vector<double>& ports, const Value& value) {
  const std::slice pairs = interfaces_[end.interface].pairs;
  double* own = ports.data() + end.first_port;
  double* by_pair = end.side == 0 ? own : buffer_.data();
  for (std::size_t p = 0; p < pairs.size(); ++p) by_pair[p] = value(pairs.start() + p);
  if (end.side == 1) links_[end.interface].interface->to_second(by_pair, own);
}

/// Calls store(pair, value) for the end's ports.
template <class Store>
void Pairs::receive(const End& end, const std::vector<double>& ports, const Store& store) {
  const std::slice pairs = interfaces_[end.interface].pairs;
  const double* own = ports.data() + end.first_port;
  if (end.side == 1) links_[end.interface].interface->to_first(own, buffer_.data());
  const double* by_pair = end.side == 0 ? own : buffer_.data();
  for (std::size_t p = 0; p < pairs.size(); ++p) store(pairs.start() + p, by_pair[p]);
}

// A coupler sees the temperature T + r q halfway through a contact resistance 2 r. So its condition
// q = g + h (θ - T - r q) is, on the face, q = [g + h (θ - T)] / (1 + h r).

void Pairs::conductance_to_ports(int region, const Coefficients& coefficients,
                                 std::vector<double>& conductance) {
  conductance.resize(members_[region].ports);
  for (const End& end : members_[region].ends) {
    const double r = links_[end.interface].half_resistance;
    send(end, conductance, [&](std::size_t p) {
      const double h = coefficients[end.side][p];
      return geometry_.area[p] * (r > 0 && h > 0 ? 1 / (1 / h + r) : h);
    });
  }
}

void Pairs::given_to_ports(int region, const Coefficients& coefficients, const Sides& given,
                           PortValues& ports) {
  ports.temperature.resize(members_[region].ports);
  ports.heat.resize(members_[region].ports);
  for (const End& end : members_[region].ends) {
    const double r = links_[end.interface].half_resistance;
    send(end, ports.temperature, [&](std::size_t p) { return given[end.side].temperature[p]; });
    send(end, ports.heat, [&](std::size_t p) {
      const double h = coefficients[end.side][p];
      return std::isinf(h) ? 0 : geometry_.area[p] * given[end.side].flux[p] / (1 + h * r);
    });
  }
}

void Pairs::values_from_ports(int region, const PortValues& ports, Sides& sides) {
  for (const End& end : members_[region].ends) {
    const double r = links_[end.interface].half_resistance;
    CouplingProblem::Side& side = sides[end.side];
    receive(end, ports.heat,
            [&](std::size_t p, double heat) { side.flux[p] = heat / geometry_.area[p]; });
    receive(end, ports.temperature, [&](std::size_t p, double temperature) {
      side.temperature[p] = temperature + r * side.flux[p];
    });
  }
}

void Pairs::conductance_from_ports(int region, const std::vector<double>& conductance,
                                   Coefficients& coefficients) {
  for (const End& end : members_[region].ends) {
    const double r = links_[end.interface].half_resistance;
    receive(end, conductance, [&](std::size_t p, double value) {
      coefficients[end.side][p] = 1 / (geometry_.area[p] / value + r);
    });
  }
}

}  // namespace heatseam
