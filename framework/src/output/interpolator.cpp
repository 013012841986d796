#include "output/interpolator.hpp"

#include <fmt/format.h>
#include <set>

#include "heatseam/fv/loops.hpp"

namespace heatseam::output {

// Outside the unnamed namespace only so that CUDA can name its kernel.
void pick_points(const Array& field, const IndexArray& points, const Array& picked) {
  fv::for_each(
      "pick points", 0, static_cast<Index>(points.extent(0)),
      KOKKOS_LAMBDA(Index i) { picked(i) = field(points(i)); });
}

namespace {

enum Quantity { temperature, pressure, velocity_x, velocity_y, velocity_z, quantities };

/// Null if the region lacks it.
const Array* field_of(const RegionModel& region, int quantity) {
  if (quantity == temperature) {
    return region.thermal ? &region.thermal->fields().temperature : nullptr;
  }
  if (!region.flow || quantity - velocity_x >= region.region.mesh->dimension) return nullptr;
  const FlowFields& flow = region.flow->fields();
  return quantity == pressure ? &flow.pressure : &flow.velocity[quantity - velocity_x];
}

/// Where boundaries meet, one that fixes a quantity outranks one on which it is only computed.
int authority(const Region& region, int patch, int quantity) {
  if (patch == Host::no_patch) return 1;
  const BoundaryCondition& condition = region.boundaries[patch];
  if (quantity == pressure) return condition.pressure ? 3 : 2;
  if (quantity != temperature) return condition.pressure || condition.slip ? 2 : 3;
  if (condition.temperature && !condition.pressure) return 4;
  return region.mesh->patches[patch].is_interface ? 3 : 2;
}

/// The mean of the estimates with the most authority.
class Verdict {
 public:
  void add(int authority, double value) {
    if (authority < authority_) return;
    if (authority > authority_) count_ = 0;
    authority_ = authority;
    ++count_;
    mean_ = count_ == 1 ? value : mean_ + (value - mean_) / count_;
  }
  std::optional<double> value() const { return count_ > 0 ? std::optional(mean_) : std::nullopt; }

 private:
  int authority_ = 0, count_ = 0;
  double mean_ = 0;
};

}  // namespace

Interpolator::Interpolator(const Model& model, const std::vector<Vec3>& sites)
    : model_(model), blank_(sites.size()) {
  std::vector<std::vector<Host>> by_region(model.regions.size());
  std::vector<std::set<std::string>> names(sites.size());
  for (std::size_t site = 0; site < sites.size(); ++site) blank_[site].position = sites[site];
  for (const Host& host : locate(model.domain, sites)) {
    by_region[host.region].push_back(host);
    names[host.site].insert(model.regions[host.region].region.name);
    blank_[host.site].position = host.position;
  }
  for (std::size_t site = 0; site < sites.size(); ++site) {
    blank_[site].region = fmt::to_string(fmt::join(names[site], "/"));
  }
  for (std::size_t region = 0; region < by_region.size(); ++region) {
    add_region(static_cast<int>(region), by_region[region]);
  }
}

void Interpolator::add_region(int region, const std::vector<Host>& hosts) {
  Share& share = shares_.emplace_back();
  std::vector<Index> points;
  for (const Stencil& stencil : grow_stencils(*model_.domain.regions[region], hosts)) {
    estimates_.push_back({stencil.host, LocalFit(stencil.offsets), slots_});
    for (const Member member : stencil.members) {
      if (member.rank == model_.communicator.rank()) {
        points.push_back(member.point);
        share.slots.push_back(slots_);
      }
      ++slots_;
    }
  }
  share.on_host.resize(points.size());
  share.points = to_device("stencil points", points);
  share.picked = to_device("stencil values", share.on_host);
}

void Interpolator::collect_values() {
  values_.assign(quantities * slots_, 0.0);
  for (std::size_t region = 0; region < shares_.size(); ++region) {
    Share& share = shares_[region];
    for (int quantity = 0; quantity < quantities; ++quantity) {
      const Array* field = field_of(model_.regions[region], quantity);
      if (field == nullptr || share.slots.empty()) continue;
      pick_points(*field, share.points, share.picked);
      download(share.picked, 0, share.on_host);
      for (std::size_t i = 0; i < share.slots.size(); ++i) {
        values_[quantity * slots_ + share.slots[i]] = share.on_host[i];
      }
    }
  }
  if (slots_ > 0) model_.communicator.sum(values_.data(), values_.size());
}

std::vector<Reading> Interpolator::read() {
  collect_values();
  std::vector<std::array<Verdict, quantities>> verdicts(blank_.size());
  for (const Estimate& estimate : estimates_) {
    const RegionModel& region = model_.regions[estimate.host.region];
    for (int quantity = 0; quantity < quantities; ++quantity) {
      if (field_of(region, quantity) == nullptr) continue;
      const double level = quantity == pressure ? region.flow->fields().pressure_level : 0;
      verdicts[estimate.host.site][quantity].add(
          authority(region.region, estimate.host.patch, quantity),
          level + estimate.fit(&values_[quantity * slots_ + estimate.first_slot]));
    }
  }

  std::vector<Reading> readings = blank_;
  for (std::size_t site = 0; site < readings.size(); ++site) {
    const auto& verdict = verdicts[site];
    readings[site].temperature = verdict[temperature].value();
    readings[site].pressure = verdict[pressure].value();
    if (const auto along_x = verdict[velocity_x].value()) {
      readings[site].velocity = {*along_x, verdict[velocity_y].value().value_or(0),
                                 verdict[velocity_z].value().value_or(0)};
    }
  }
  return readings;
}

}  // namespace heatseam::output
