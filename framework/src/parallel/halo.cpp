#include "parallel/halo.hpp"

#include <utility>

#include "heatseam/fv/loops.hpp"

namespace heatseam {
namespace {

constexpr int widest = 3;

void pack(const VectorArray& field, int width, const IndexArray& cells, const Array& buffer) {
  Kokkos::parallel_for(
      "halo_pack", cells.extent(0), KOKKOS_LAMBDA(Index i) {
        for (int axis = 0; axis < width; ++axis) buffer(i * width + axis) = field[axis](cells(i));
      });
}

void unpack(const Array& buffer, int width, Index first, Index count, const VectorArray& field) {
  Kokkos::parallel_for(
      "halo_unpack", count, KOKKOS_LAMBDA(Index i) {
        for (int axis = 0; axis < width; ++axis) field[axis](first + i) = buffer(i * width + axis);
      });
}

}  // namespace

Halo::Halo(const Communicator& communicator, Parcels sent, Parcels received)
    : communicator_(communicator),
      sent_(std::move(sent)),
      received_(std::move(received)),
      cells_(to_device("halo_cells", sent_.entries)),
      outgoing_("halo_outgoing", widest * sent_.entries.size()),
      incoming_("halo_incoming", widest * received_.entries.size()) {}

void Halo::exchange(const VectorArray& field, int width) {
  pack(field, width, cells_, outgoing_);
  if (fv::on_host) {
    Kokkos::fence();
    communicator_.trade(sent_, outgoing_.data(), received_, incoming_.data(), width);
  } else {
    host_outgoing_.resize(width * sent_.entries.size());
    host_incoming_.resize(width * received_.entries.size());
    download(outgoing_, 0, host_outgoing_);
    communicator_.trade(sent_, host_outgoing_.data(), received_, host_incoming_.data(), width);
    upload(host_incoming_, incoming_, 0);
  }
  unpack(incoming_, width, received_.entries.front(), static_cast<Index>(received_.entries.size()),
         field);
}

}  // namespace heatseam
