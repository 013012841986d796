#include "transform.hpp"

#include "stretches.hpp"

extern "C" void dgemm_(const char* trans_a, const char* trans_b, const int* m, const int* n,
                       const int* k, const double* alpha, const double* a, const int* lda,
                       const double* b, const int* ldb, const double* beta, double* c,
                       const int* ldc, std::size_t a_length, std::size_t b_length);

namespace heatseam::separable {
namespace {

/// A matrix stored column by column, or the transpose of one.
struct Factor {
  const double* values;
  Index stride;
  bool transposed = false;

  HEATSEAM_INLINE double operator()(Index i, Index j) const {
    return transposed ? values[i * stride + j] : values[j * stride + i];
  }
};

/// c = a b, where a is m by k and b is k by n.
void product(Index m, Index n, Index k, Factor a, Factor b, double* c, Index stride) {
  if (fv::on_host) {
    const double one = 1, zero = 0;
    dgemm_(a.transposed ? "T" : "N", b.transposed ? "T" : "N", &m, &n, &k, &one, a.values,
           &a.stride, b.values, &b.stride, &zero, c, &stride, 1, 1);
    return;
  }
  fv::for_each(
      "mode_product", 0, m * n, KOKKOS_LAMBDA(Index entry) {
        const Index i = entry % m, j = entry / m;
        double sum = 0;
        for (Index l = 0; l < k; ++l) sum += a(i, l) * b(l, j);
        c[j * stride + i] = sum;
      });
}

void multiply_blocks(const Modes& modes, Direction direction, Shape shape, const double* in,
                     double* out) {
  const Index n = shape.along / static_cast<Index>(modes.blocks.size());
  const bool forward = direction == Direction::to_modes;
  Index start = 0;
  for (const Array& block : modes.blocks) {
    if (shape.inner == 1) {
      product(n, shape.outer, n, {block.data(), n, forward}, {in + start, shape.along}, out + start,
              shape.along);
    } else {
      for (Index plane = 0; plane < shape.outer; ++plane) {
        const Index at = (plane * shape.along + start) * shape.inner;
        product(shape.inner, n, n, {in + at, shape.inner}, {block.data(), n, !forward}, out + at,
                shape.inner);
      }
    }
    start += n;
  }
}

/// Takes mirror pairs to their sums and differences, in the two halves of a line, or back.
template <Direction direction>
void fold(Shape shape, const double* in, double* out) {
  const Index half = shape.along / 2;
  const auto butterfly = KOKKOS_LAMBDA(Index near, Index mirror, Index odd) {
    constexpr bool forward = direction == Direction::to_modes;
    const double a = in[near], b = in[forward ? mirror : odd];
    out[near] = a + b;
    out[forward ? odd : mirror] = a - b;
  };
  if (shape.inner == 1) {
    for_stretches(
        "fold", shape.outer, half, KOKKOS_LAMBDA(Index row, Index first, Index last) {
          const Index at = row * shape.along;
          _Pragma("omp simd") for (Index i = first; i < last; ++i) {
            butterfly(at + i, at + shape.along - 1 - i, at + half + i);
          }
        });
    return;
  }
  for_stretches(
      "fold_rows", shape.outer * half, shape.inner,
      KOKKOS_LAMBDA(Index row, Index first, Index last) {
        const Index j = row % half, at = row / half * shape.along;
        const Index near = (at + j) * shape.inner, odd = near + half * shape.inner;
        const Index mirror = (at + shape.along - 1 - j) * shape.inner;
        _Pragma("omp simd") for (Index i = first; i < last; ++i) {
          butterfly(near + i, mirror + i, odd + i);
        }
      });
}

void copy(Index size, const double* in, double* out) {
  fv::for_each(
      "copy_modes", 0, size, KOKKOS_LAMBDA(Index i) { out[i] = in[i]; });
}

}  // namespace

void transform(const Modes& modes, Direction direction, Shape shape, const double* in, double* out,
               double* scratch) {
  if (modes.blocks.size() == 1) {
    if (in == out) copy(shape.inner * shape.along * shape.outer, in, scratch);
    multiply_blocks(modes, direction, shape, in == out ? scratch : in, out);
  } else if (direction == Direction::to_modes) {
    fold<Direction::to_modes>(shape, in, scratch);
    multiply_blocks(modes, direction, shape, scratch, out);
  } else {
    multiply_blocks(modes, direction, shape, in, scratch);
    fold<Direction::to_cells>(shape, scratch, out);
  }
}

void transpose(Index inner, Index outer, const double* in, double* out) {
  // A thread reads a cache line of each row of `in`, and so writes that many rows of `out`.
  constexpr Index band = fv::on_host ? 8 : 1;
  for_stretches(
      "transpose", (inner + band - 1) / band, outer,
      KOKKOS_LAMBDA(Index row, Index first, Index last) {
        for (Index i = row * band; i < inner && i < (row + 1) * band; ++i) {
          _Pragma("omp simd") for (Index j = first; j < last; ++j) {
            out[i * outer + j] = in[j * inner + i];
          }
        }
      });
}

}  // namespace heatseam::separable
