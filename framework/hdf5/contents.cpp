#include "checkpoint/contents.hpp"

#include <hdf5.h>
#include <stdexcept>
#include <utility>

namespace heatseam {
namespace {

/// Gives up an HDF5 identifier of any kind.
class Handle {
 public:
  explicit Handle(hid_t id) : id_(id) {}
  ~Handle() { H5Idec_ref(id_); }
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;

  operator hid_t() const { return id_; }  // NOLINT(google-explicit-constructor): it is one.

 private:
  hid_t id_;
};

class Hdf5Contents final : public Contents {
 public:
  explicit Hdf5Contents(std::string path) : path_(std::move(path)), file_(open()) {}

  std::optional<Dataset> find(const std::string& path) const override {
    if (H5Lexists(file_, path.c_str(), H5P_DEFAULT) <= 0) return std::nullopt;
    const Handle object(checked(H5Oopen(file_, path.c_str(), H5P_DEFAULT)));
    Dataset dataset;
    if (H5Iget_type(object) != H5I_DATASET) return dataset;
    dataset.count = checked(H5Sget_simple_extent_npoints(Handle(H5Dget_space(object))));
    if (dataset.count > 0) dataset.offset = H5Dget_offset(object);
    if (H5Aexists(object, "ids") > 0)
      checked(H5Aread(Handle(H5Aopen(object, "ids", H5P_DEFAULT)), H5T_NATIVE_INT64, &dataset.ids));
    return dataset;
  }

 private:
  hid_t open() const {
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 10, 7)
    H5Pset_file_locking(access, false, true);
#endif
    return checked(H5Fopen(path_.c_str(), H5F_ACC_RDONLY, access));
  }

  std::int64_t checked(std::int64_t result) const {
    if (result < 0) throw std::runtime_error("HDF5 cannot read " + path_);
    return result;
  }

  std::string path_;
  Handle file_;
};

}  // namespace
}  // namespace heatseam

heatseam::Contents* heatseam_read_contents(const char* file) {
  return new heatseam::Hdf5Contents(file);
}
