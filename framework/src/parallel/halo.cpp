#include "parallel/halo.hpp"

#include <utility>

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

/// On a CPU a buffer is its own mirror.
template <class To, class From>
void copy_front(const To& to, const From& from, std::size_t count) {
  if (to.data() == from.data()) return;
  const auto front = std::make_pair(std::size_t{0}, count);
  Kokkos::deep_copy(Kokkos::subview(to, front), Kokkos::subview(from, front));
}

}  // namespace

Halo::Halo(const Communicator& communicator, Parcels sent, Parcels received)
    : communicator_(communicator),
      sent_(std::move(sent)),
      received_(std::move(received)),
      cells_(to_device("halo_cells", sent_.entries)),
      outgoing_("halo_outgoing", widest * sent_.entries.size()),
      incoming_("halo_incoming", widest * received_.entries.size()),
      host_outgoing_(Kokkos::create_mirror_view(outgoing_)),
      host_incoming_(Kokkos::create_mirror_view(incoming_)) {}

void Halo::exchange(const VectorArray& field, int width) {
  pack(field, width, cells_, outgoing_);
  Kokkos::fence();
  copy_front(host_outgoing_, outgoing_, width * sent_.entries.size());
  communicator_.trade(sent_, host_outgoing_.data(), received_, host_incoming_.data(), width);
  copy_front(incoming_, host_incoming_, width * received_.entries.size());
  unpack(incoming_, width, received_.entries.front(), static_cast<Index>(received_.entries.size()),
         field);
  Kokkos::fence();
}

}  // namespace heatseam
