#include "stored.hpp"

#include <hdf5.h>
#include <numeric>
#include <stdexcept>
#include <vector>

namespace heatseam::test {
namespace {

template <class T>
std::vector<T> read(hid_t dataset, hid_t type) {
  const hid_t space = H5Dget_space(dataset);
  std::vector<T> values(H5Sget_simple_extent_npoints(space));
  H5Sclose(space);
  if (!values.empty() && H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) < 0)
    throw std::runtime_error("HDF5 cannot read a dataset");
  return values;
}

StoredValues values_of(hid_t file, hid_t dataset) {
  const auto values = read<double>(dataset, H5T_NATIVE_DOUBLE);
  std::vector<GlobalIndex> ids(values.size());
  std::iota(ids.begin(), ids.end(), 0);
  if (H5Aexists(dataset, "ids") > 0) {
    int number = 0;
    const hid_t attribute = H5Aopen(dataset, "ids", H5P_DEFAULT);
    H5Aread(attribute, H5T_NATIVE_INT, &number);
    H5Aclose(attribute);
    const hid_t list = H5Dopen2(file, ("/ids/" + std::to_string(number)).c_str(), H5P_DEFAULT);
    ids = read<GlobalIndex>(list, H5T_NATIVE_INT64);
    H5Dclose(list);
  }
  StoredValues by_id;
  for (std::size_t i = 0; i < values.size(); ++i) by_id[ids.at(i)] = values[i];
  return by_id;
}

herr_t add_name(hid_t /*group*/, const char* name, const H5L_info_t* /*link*/, void* names) {
  static_cast<std::vector<std::string>*>(names)->emplace_back(name);
  return 0;
}

}  // namespace

std::map<std::string, StoredValues> stored_in(const std::filesystem::path& checkpoint) {
  const hid_t file = H5Fopen(checkpoint.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  if (file < 0) throw std::runtime_error("HDF5 cannot open " + checkpoint.string());
  std::vector<std::string> names;
  H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, add_name, &names);
  std::map<std::string, StoredValues> stored;
  for (const std::string& name : names) {
    if (name.rfind("ids/", 0) == 0) continue;
    const hid_t object = H5Oopen(file, name.c_str(), H5P_DEFAULT);
    if (H5Iget_type(object) == H5I_DATASET) stored[name] = values_of(file, object);
    H5Oclose(object);
  }
  H5Fclose(file);
  return stored;
}

}  // namespace heatseam::test
