#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

namespace heatseam {

/// The bytes at the start of a checkpoint that HDF5 leaves to the seal.
inline constexpr std::uint64_t seal_bytes = 512;

/// The structure of an HDF5 file: its groups, and where each dataset's 8-byte values lie. One rank
/// keeps it, and all ranks read and write the values directly, so neither MPI nor a parallel build
/// of HDF5 is needed.
class Layout {
 public:
  struct Dataset {
    std::uint64_t offset = 0, count = 0;
    std::int64_t ids = -1;  ///< If distributed, the number of the dataset that has its ids.
  };

  virtual ~Layout() = default;

  /// Makes room for a dataset, and the groups on its path. Returns its offset.
  virtual std::uint64_t add(const std::string& path, const Dataset& dataset, bool integers) = 0;
  /// A group counts as an empty dataset.
  virtual std::optional<Dataset> find(const std::string& path) = 0;
  virtual void close() = 0;
};

/// Creates a file, or opens one to read.
std::unique_ptr<Layout> open_layout(const std::string& file, bool create);

/// HDF5 and what it depends on take longer to load than all else that a small run needs, so they
/// are a module, loaded on first use. This starts on it now, if there is a core to spare.
void preload_layout();

}  // namespace heatseam

/// What the module exports.
extern "C" heatseam::Layout* heatseam_open_layout(const char* file, bool create);
