#include "checkpoint/layout.hpp"

#include <cerrno>
#include <hdf5.h>
#include <system_error>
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

class Hdf5Layout final : public Layout {
 public:
  Hdf5Layout(std::string path, bool create) : path_(std::move(path)), create_(create) {
    H5dont_atexit();  // HDF5's own clean-up crashes on a file that could not be closed.
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    errno = 0;
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
    H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
#if H5_VERSION_GE(1, 10, 7)
    H5Pset_file_locking(access, false, true);
#endif
    const Handle creation(H5Pcreate(H5P_FILE_CREATE));
    H5Pset_userblock(creation, seal_bytes);
    file_ = checked(create ? H5Fcreate(path_.c_str(), H5F_ACC_TRUNC, creation, access)
                           : H5Fopen(path_.c_str(), H5F_ACC_RDONLY, access));
  }

  ~Hdf5Layout() override {
    if (file_ >= 0) H5Fclose(file_);
  }
  Hdf5Layout(const Hdf5Layout&) = delete;
  Hdf5Layout& operator=(const Hdf5Layout&) = delete;

  std::uint64_t add(const std::string& path, const Dataset& dataset, bool integers) override {
    if (find(path)) throw std::logic_error("a plugin saves two things as " + path);
    const Handle link(H5Pcreate(H5P_LINK_CREATE));
    H5Pset_create_intermediate_group(link, 1);
    H5Pset_char_encoding(link, H5T_CSET_UTF8);
    const Handle storage(H5Pcreate(H5P_DATASET_CREATE));
    H5Pset_alloc_time(storage, H5D_ALLOC_TIME_EARLY);
    H5Pset_fill_time(storage, H5D_FILL_TIME_NEVER);
    const hsize_t count = dataset.count;
    const Handle space(H5Screate_simple(1, &count, nullptr));
    const hid_t type = integers ? H5T_NATIVE_INT64 : H5T_NATIVE_DOUBLE;
    const Handle data(
        checked(H5Dcreate2(file_, path.c_str(), type, space, link, storage, H5P_DEFAULT)));
    if (dataset.ids >= 0) {
      const Handle scalar(H5Screate(H5S_SCALAR));
      const Handle ids(H5Acreate2(data, "ids", H5T_NATIVE_INT64, scalar, H5P_DEFAULT, H5P_DEFAULT));
      checked(H5Awrite(ids, H5T_NATIVE_INT64, &dataset.ids));
    }
    return count > 0 ? H5Dget_offset(data) : 0;
  }

  std::optional<Dataset> find(const std::string& path) override {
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

  void close() override { checked(H5Fclose(std::exchange(file_, -1))); }

 private:
  std::int64_t checked(std::int64_t result) const {
    if (result >= 0) return result;
    const int cause = errno != 0 ? errno : EIO;
    throw std::system_error(cause, std::generic_category(),
                            (create_ ? "cannot write " : "cannot read ") + path_);
  }

  std::string path_;
  bool create_;
  hid_t file_ = -1;
};

}  // namespace
}  // namespace heatseam

heatseam::Layout* heatseam_open_layout(const char* file, bool create) {
  return new heatseam::Hdf5Layout(file, create);
}
