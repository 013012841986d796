#include <fmt/format.h>

#include "output/page.hpp"
#include "output/scenery.hpp"
#include "output/writers.hpp"
#include "parallel/together.hpp"

namespace heatseam {
namespace {

using output::json_list;
using output::json_text;
using output::Layer;
using Node = output::Sheet::Node;

/// Appends a JSON string of digits in base 64, `width` to a number, the lowest first. A digit is
/// the character '?' plus its value, except that '>' stands in for the backslash.
void append_digits(std::string& json, const std::vector<Index>& numbers, int width) {
  json += '"';
  std::size_t at = json.size();
  json.resize(at + numbers.size() * width);
  for (Index number : numbers) {
    for (int digit = 0; digit < width; ++digit, number /= 64) {
      const char c = static_cast<char>('?' + (static_cast<unsigned>(number) & 63U));
      json[at++] = c == '\\' ? '>' : c;
    }
  }
  json += '"';
}

/// Appends a member that holds a value for each node, as one of 2^18 steps over their range. The
/// last step marks what is not finite.
template <class Value>
void append_packed(std::string& json, const char* name, const std::vector<Node>& nodes,
                   const Value& value_of) {
  constexpr Index not_finite = (1 << 18) - 1;
  const auto is_drawn = [](double value) { return std::abs(value) < 1e300; };
  double low = 1e300, high = -1e300;
  for (const Node& node : nodes) {
    if (!is_drawn(value_of(node))) continue;
    low = std::min(low, value_of(node));
    high = std::max(high, value_of(node));
  }
  const double step = std::max((high - low) / (not_finite - 1), 1e-300);
  std::vector<Index> steps;
  steps.reserve(nodes.size());
  for (const Node& node : nodes) {
    const double value = value_of(node);
    steps.push_back(is_drawn(value) ? static_cast<Index>(std::rint((value - low) / step))
                                    : not_finite);
  }
  json += fmt::format(R"("{}":{{"low":{},"step":{},"digits":)", name, low, step);
  append_digits(json, steps, 3);
  json += "},";
}

/// `flat_axis`, if it is one, is left out of the positions.
std::string json_layer(const Layer& layer, int flat_axis) {
  const std::vector<Node>& nodes = layer.sheet.nodes();
  std::string json = R"({"values":{)";
  json.reserve(40 * nodes.size());
  for (int axis = 0; axis < 3; ++axis) {
    if (axis == flat_axis) continue;
    append_packed(json, std::array{"x", "y", "z"}[axis], nodes,
                  [axis](const Node& node) { return node.mean.position[axis]; });
  }
  for (const int quantity : layer.drawn) {
    append_packed(json, output::Drawn::names[quantity], nodes,
                  [quantity](const Node& node) { return node.mean.values[quantity]; });
  }
  json.back() = '}';
  const int width = nodes.size() < (1U << 18U) ? 3 : 4;
  json += fmt::format(R"(,"region":{},"width":{},"quads":)", json_text(layer.region), width);
  append_digits(json, layer.sheet.quads(), width);
  json += R"(,"segments":)";
  append_digits(json, layer.sheet.segments(), width);
  return json += '}';
}

std::string json_slice(const output::Slice& slice) {
  return fmt::format(
      R"({{"axis":{},"position":{},"through":{},"layers":{}}})", slice.axis, slice.position,
      json_text(slice.through),
      json_list(slice.layers, [&](const Layer& layer) { return json_layer(layer, slice.axis); }));
}

std::string json_seam(const output::Seam& seam) {
  return fmt::format(
      R"({{"name":{},"layers":{}}})", json_text(seam.name),
      json_list(seam.layers, [](const Layer& side) { return json_layer(side, -1); }));
}

std::string json_vector(Vec3 v) { return fmt::format("[{},{},{}]", v.x, v.y, v.z); }

std::string json_probe(const ProbeCase& probe) {
  return fmt::format(R"({{"name":{},"point":{}}})", json_text(probe.name),
                     json_vector(probe.point));
}

void write_run_page(const Case& description, const output::Scenery& scenery,
                    const std::vector<output::LineFile>& lines,
                    const std::filesystem::path& folder) {
  const std::string title = description.title.empty()
                                ? std::filesystem::path(description.path).stem().string()
                                : description.title;
  output::write_page(
      folder, title, "drawRun",
      fmt::format(R"({{"title":{},"gravity":{},"probes":{},{},"slices":{},"seams":{}}})",
                  json_text(title), json_vector(description.regions.front().region.gravity),
                  json_list(description.output.probes, json_probe),
                  output::json_results(folder, lines, 1500), json_list(scenery.slices, json_slice),
                  json_list(scenery.seams, json_seam)));
}

}  // namespace

void write_report(const Model& model, const std::filesystem::path& folder) {
  const output::Scenery scenery = output::survey(model);
  std::vector<output::LineFile> lines;
  lines.reserve(model.description.output.lines.size());
  for (const LineCase& line : model.description.output.lines) {
    lines.push_back({line.name, folder / line_file(line)});
  }
  on_first_rank(model.communicator,
                [&] { write_run_page(model.description, scenery, lines, folder); });
}

void write_bare_report(const Case& description, const std::filesystem::path& folder) {
  write_run_page(description, {}, {}, folder);
}

}  // namespace heatseam
