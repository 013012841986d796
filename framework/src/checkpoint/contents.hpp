#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

namespace heatseam {

/// Where a dataset's 8-byte values lie in its file. All ranks read and write them directly, so
/// neither MPI nor a parallel build of HDF5 is needed.
struct Dataset {
  std::uint64_t offset = 0, count = 0;
  std::int64_t ids = -1;  ///< If distributed, the number of the dataset that has its ids.
};

/// The groups and datasets of an HDF5 file.
class Contents {
 public:
  virtual ~Contents() = default;

  /// A group counts as an empty dataset.
  virtual std::optional<Dataset> find(const std::string& path) const = 0;
};

/// Loads HDF5's library, which only a restart needs.
std::unique_ptr<Contents> read_contents(const std::string& file);

}  // namespace heatseam

/// What the module that links to HDF5 exports.
extern "C" heatseam::Contents* heatseam_read_contents(const char* file);
