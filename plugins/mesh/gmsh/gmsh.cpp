#include <boost/interprocess/file_mapping.hpp>
#include <boost/interprocess/mapped_region.hpp>
#include <clocale>
#include <filesystem>
#include <fmt/core.h>
#include <gmsh.h>
#include <set>
#include <sys/mman.h>
#include <system_error>
#include <unistd.h>
#include <utility>

#include "heatseam/error.hpp"
#include "heatseam/mesh_source.hpp"
#include "periodic.hpp"
#include "screen.hpp"

namespace heatseam::msh {
namespace {

Screened screen_file(const std::string& path, const std::string& origin) {
  namespace mapping = boost::interprocess;
  std::error_code unreadable;
  if (std::filesystem::file_size(path, unreadable) == 0) throw InputError(origin + " is empty");
  try {
    const mapping::mapped_region bytes(mapping::file_mapping(path.c_str(), mapping::read_only),
                                       mapping::read_only);
    return screen({static_cast<const char*>(bytes.get_address()), bytes.get_size()}, origin);
  } catch (const mapping::interprocess_exception& error) {
    throw InputError(fmt::format("{} cannot be read: {}", origin, error.what()));
  }
}

/// Gmsh's library, with one mesh in it.
class Library {
 public:
  Library() : locale_(std::setlocale(LC_ALL, nullptr)), file_(memfd_create("mesh", MFD_CLOEXEC)) {
    if (file_ < 0) throw std::system_error(errno, std::generic_category(), "memfd_create");
    gmsh::initialize(0, nullptr, false);  // Its configuration files are scripts too.
    gmsh::option::setNumber("General.Terminal", 0);
    gmsh::option::setNumber("General.AbortOnError", 2);  // By an exception.
  }
  ~Library() {
    gmsh::clear();
    gmsh::finalize();
    close(file_);
    std::setlocale(LC_ALL, locale_.c_str());
  }
  Library(const Library&) = delete;
  Library& operator=(const Library&) = delete;

  /// The library runs FILE.opt as a script if it finds one. A file in memory has none beside it.
  void load(std::string_view bytes, const std::string& origin) const {
    while (!bytes.empty()) {
      const ssize_t written = write(file_, bytes.data(), bytes.size());
      if (written < 0) throw std::system_error(errno, std::generic_category(), "copying the mesh");
      bytes.remove_prefix(written);
    }
    try {
      gmsh::merge(fmt::format("/proc/self/fd/{}", file_));
    } catch (...) {  // What it throws differs from release to release.
      std::string cause;
      gmsh::logger::getLastError(cause);
      throw InputError(fmt::format("{} is damaged. Gmsh says: {}", origin, cause));
    }
  }

 private:
  std::string locale_;
  int file_;
};

/// The elements of one type in one entity.
struct Batch {
  const ElementType* type = nullptr;
  std::vector<std::size_t> tags, nodes;
  std::set<std::string> groups;
};

std::vector<Batch> batches_of(int dimension, const Screened& file) {
  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities, dimension);
  std::vector<Batch> batches;
  for (const auto& entity : entities) {
    std::vector<int> numbers, types;
    gmsh::model::getPhysicalGroupsForEntity(dimension, entity.second, numbers);
    std::set<std::string> groups;
    for (const std::int64_t signed_number : numbers) {
      const std::int64_t number = std::abs(signed_number);  // The sign is an orientation.
      const auto named = file.names.find({dimension, number});
      groups.insert(named != file.names.end() ? named->second : std::to_string(number));
    }
    std::vector<std::vector<std::size_t>> tags, nodes;
    gmsh::model::mesh::getElements(types, tags, nodes, dimension, entity.second);
    for (std::size_t i = 0; i < types.size(); ++i)
      batches.push_back({element_type(types[i]), std::move(tags[i]), std::move(nodes[i]), groups});
  }
  return batches;
}

/// In the order of the nodes' tags.
std::vector<Vec3> node_positions(const Tags& nodes, double scale) {
  std::vector<std::size_t> tags;
  std::vector<double> x, unused;
  gmsh::model::mesh::getNodes(tags, x, unused, -1, -1, false, false);
  std::vector<Vec3> positions(nodes.sorted.size());
  for (std::size_t i = 0; i < tags.size(); ++i)
    positions.at(nodes.find(tags[i])) = scale * Vec3{x[3 * i], x[3 * i + 1], x[3 * i + 2]};
  return positions;
}

RegionCells make_region(const std::string& name, const std::vector<const Batch*>& batches,
                        const Tags& nodes, const std::vector<Vec3>& positions) {
  RegionCells cells;
  cells.name = name;
  std::vector<Index> vertex_of(positions.size(), -1);
  for (const Batch* batch : batches) {
    for (std::size_t element = 0; element < batch->tags.size(); ++element) {
      for (int corner = 0; corner < batch->type->corners; ++corner) {
        const GlobalIndex node = nodes.find(batch->nodes[element * batch->type->nodes + corner]);
        if (vertex_of[node] < 0) {
          vertex_of[node] = static_cast<Index>(cells.vertices.size());
          cells.vertices.push_back(positions[node]);
          cells.vertex_id.push_back(node);
        }
        cells.corners.push_back(vertex_of[node]);
      }
      cells.shape.push_back(batch->type->shape);
      cells.first_corner.push_back(static_cast<Index>(cells.corners.size()));
      cells.label.push_back(static_cast<GlobalIndex>(batch->tags[element]));
    }
  }
  return cells;
}

void add_regions(const std::vector<Batch>& batches, const Tags& nodes, double scale,
                 MeshShare& share) {
  std::map<std::string, std::vector<const Batch*>> members;
  for (const Batch& batch : batches) {
    if (batch.groups.size() > 1)
      throw InputError(fmt::format(
          "{}: the regions \"{}\" and \"{}\" overlap, as element {} is in both. Put each cell in "
          "one physical group",
          share.origin, *batch.groups.begin(), *batch.groups.rbegin(), batch.tags.at(0)));
    members[batch.groups.empty() ? MeshShare::unnamed : *batch.groups.begin()].push_back(&batch);
  }
  const std::vector<Vec3> positions = node_positions(nodes, scale);
  for (const auto& [name, own] : members)
    share.regions.push_back(make_region(name, own, nodes, positions));
}

/// Moves a 2D mesh to z = 0.
void flatten(MeshShare& share) {
  const Vec3 first = share.regions.front().vertices.front();
  double width = 0, height = 0;
  for (RegionCells& region : share.regions) {
    for (Vec3& vertex : region.vertices) {
      width = std::max(width, norm(vertex - first));
      height = std::max(height, std::abs(vertex.z - first.z));
      vertex.z = 0;
    }
  }
  if (height > 1e-6 * width)
    throw InputError(share.origin +
                     " has only surfaces, and they are not in a plane of constant z. For a 3D "
                     "case, put the volumes in physical groups and mesh them with gmsh -3");
}

void warn_of_shared_faces(MeshShare& share) {
  std::vector<std::pair<std::array<GlobalIndex, 4>, int>> faces;
  for (NamedFace face : share.faces) {
    std::sort(face.corners.begin(), face.corners.end());
    faces.emplace_back(face.corners, face.boundary);
  }
  std::sort(faces.begin(), faces.end());
  std::set<std::pair<int, int>> pairs;
  for (std::size_t i = 1; i < faces.size(); ++i)
    if (faces[i - 1].first == faces[i].first && faces[i - 1].second != faces[i].second)
      pairs.emplace(faces[i - 1].second, faces[i].second);
  for (const auto& [loser, winner] : pairs)
    share.warnings.push_back(
        fmt::format("{0}: some faces are in both \"{1}\" and \"{2}\". A condition on \"{1}\" does "
                    "not reach them",
                    share.origin, share.boundaries[loser], share.boundaries[winner]));
}

/// A face takes the last of its boundaries, so the smaller groups go last.
void add_boundaries(const std::vector<Batch>& batches, const Tags& nodes, MeshShare& share) {
  std::map<std::string, std::size_t> sizes;
  for (const Batch& batch : batches)
    for (const std::string& group : batch.groups) sizes[group] += batch.tags.size();
  std::vector<std::string>& names = share.boundaries;
  for (const auto& entry : sizes) names.push_back(entry.first);
  std::stable_sort(names.begin(), names.end(),
                   [&](const auto& a, const auto& b) { return sizes.at(a) > sizes.at(b); });

  for (const Batch& batch : batches) {
    for (const std::string& group : batch.groups) {
      NamedFace face;
      face.boundary =
          static_cast<int>(std::find(names.begin(), names.end(), group) - names.begin());
      for (std::size_t first = 0; first < batch.nodes.size(); first += batch.type->nodes) {
        for (int corner = 0; corner < batch.type->corners; ++corner)
          face.corners[corner] = nodes.find(batch.nodes[first + corner]);
        share.faces.push_back(face);
      }
    }
  }
  warn_of_shared_faces(share);
}

class GmshFile : public MeshSource, public PeriodicLinks {
 public:
  struct Settings {
    std::string path, origin;
    double scale;

    explicit Settings(Parameters& parameters)
        : path(parameters.file("file", "A .msh file in format 2.2 or 4.1, text or binary.")
                   .value_or("")),
          origin(fmt::format("{} \"{}\"", parameters.origin("file"),
                             std::filesystem::path(path).filename().string())),
          scale(parameters.number("scale", 1, Range::positive(),
                                  "Multiplies the coordinates: 0.001 for a mesh in millimetres.")) {
      parameters.require("file");
    }
  };

  GmshFile(Settings settings, const Context& /*context*/) : settings_(std::move(settings)) {}

  bool reads_alone() const override { return true; }

  MeshShare read() override {
    MeshShare share;
    share.origin = settings_.origin;
    share.partitioner = HEATSEAM_WITH_TRILINOS ? "zoltan2" : "bisection";
    Screened file = screen_file(settings_.path, share.origin);
    const Library library;
    library.load(std::exchange(file.copy, {}), share.origin);

    std::vector<Batch> cells = batches_of(3, file);
    share.dimension = cells.empty() ? 2 : 3;
    if (cells.empty()) cells = batches_of(2, file);
    if (cells.empty())
      throw InputError(share.origin +
                       " has no 2D or 3D elements. Gmsh saves only what is in a physical group, so "
                       "put each surface or volume in one");
    add_regions(cells, file.nodes, settings_.scale, share);
    if (share.dimension == 2) flatten(share);
    add_boundaries(batches_of(share.dimension - 1, file), file.nodes, share);
    periodic_ = linked_boundaries(file, share);
    return share;
  }

  std::vector<std::string> periodic_boundaries() const override { return periodic_; }

 private:
  Settings settings_;
  std::vector<std::string> periodic_;
};

}  // namespace
}  // namespace heatseam::msh

HEATSEAM_PLUGIN(registry) {
  registry.add<heatseam::msh::GmshFile>(
      "gmsh", "A Gmsh file, whose physical groups name the regions and the boundaries.");
}
