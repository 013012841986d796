#include "transform.hpp"

#include <algorithm>

#include "stretches.hpp"

extern "C" void dgemm_(const char* trans_a, const char* trans_b, const int* m, const int* n,
                       const int* k, const double* alpha, const double* a, const int* lda,
                       const double* b, const int* ldb, const double* beta, double* c,
                       const int* ldc, std::size_t a_length, std::size_t b_length);

namespace heatseam::separable {
namespace {

/// Values that are indexed (inner, along, outer), with the first fastest.
struct Shape {
  Index inner, along, outer;
};

/// A matrix stored column by column, or the transpose of one.
struct Factor {
  const double* values;
  Index stride;
  bool transposed = false;
};

/// c = a b, where a is m by k and b is k by n.
void product(Index m, Index n, Index k, Factor a, Factor b, double* c, Index stride) {
  const double one = 1, zero = 0;
  dgemm_(a.transposed ? "T" : "N", b.transposed ? "T" : "N", &m, &n, &k, &one, a.values, &a.stride,
         b.values, &b.stride, &zero, c, &stride, 1, 1);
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
  const auto butterfly = [=](Index near, Index mirror, Index odd) {
    constexpr bool forward = direction == Direction::to_modes;
    const double a = in[near], b = in[forward ? mirror : odd];
    out[near] = a + b;
    out[forward ? odd : mirror] = a - b;
  };
  for (Index at = 0; at < shape.outer * shape.along; at += shape.along) {
    if (shape.inner == 1) {
#pragma omp simd
      for (Index j = 0; j < half; ++j) butterfly(at + j, at + shape.along - 1 - j, at + half + j);
      continue;
    }
    for (Index j = 0; j < half; ++j) {
      const Index near = (at + j) * shape.inner, odd = near + half * shape.inner;
      const Index mirror = (at + shape.along - 1 - j) * shape.inner;
#pragma omp simd
      for (Index i = 0; i < shape.inner; ++i) butterfly(near + i, mirror + i, odd + i);
    }
  }
}

/// Along the middle index, through BLAS, on the calling thread. `out` may be `in`.
void transform_on_cpu(const Modes& modes, Direction direction, Shape shape, const double* in,
                      double* out, double* scratch) {
  if (modes.blocks.size() == 1) {
    if (in == out) std::copy_n(in, shape.inner * shape.along * shape.outer, scratch);
    multiply_blocks(modes, direction, shape, in == out ? scratch : in, out);
  } else if (direction == Direction::to_modes) {
    fold<Direction::to_modes>(shape, in, scratch);
    multiply_blocks(modes, direction, shape, scratch, out);
  } else {
    multiply_blocks(modes, direction, shape, in, scratch);
    fold<Direction::to_cells>(shape, scratch, out);
  }
}

/// The same for all lines in one kernel, which folds as it reads. `out` is not `in`.
void transform_on_gpu(const Modes& modes, Direction direction, Shape shape, const double* in,
                      double* out) {
  const bool folded = modes.blocks.size() == 2, forward = direction == Direction::to_modes;
  const double *even = modes.blocks.front().data(), *odd = modes.blocks.back().data();
  const Index inner = shape.inner, along = shape.along, n = folded ? along / 2 : along;
  fv::for_each(
      "mode_products", 0, inner * along * shape.outer, KOKKOS_LAMBDA(Index at) {
        const Index j = at / inner % along;
        const double* line = in + (at - j * inner);
        const double sign = j < n ? 1 : -1;
        double sum = 0;
        if (forward) {
          const double* mode = j < n ? even + j * n : odd + (j - n) * n;
          for (Index l = 0; l < n; ++l)
            sum +=
                mode[l] * (line[l * inner] + (folded ? sign * line[(along - 1 - l) * inner] : 0));
        } else {
          const Index l = j < n ? j : along - 1 - j;
          for (Index m = 0; m < n; ++m) {
            sum += even[m * n + l] * line[m * inner] +
                   (folded ? sign * odd[m * n + l] * line[(n + m) * inner] : 0);
          }
        }
        out[at] = sum;
      });
}

void copy(Index size, const double* in, double* out) {
  fv::for_each(
      "copy_modes", 0, size, KOKKOS_LAMBDA(Index i) { out[i] = in[i]; });
}

}  // namespace

void Transform::prepare(std::vector<std::shared_ptr<const Modes>> modes, Index cells) {
  modes_ = std::move(modes);
  plane_ = 1;
  for (const auto& axis : modes_) plane_ *= axis->line.size();
  layers_ = cells / plane_;
  const Shares shares(layers_, 1);
  batch_ = std::clamp(16384 / plane_, 1, layers_ / shares.count + 1);
  const std::size_t room = fv::on_host ? std::size_t(batch_) * plane_ * shares.count : cells;
  if (scratch_.size() != room) scratch_ = Array("transform", room);
}

void Transform::apply(Direction direction, const double* in, double* out) const {
  if (!fv::on_host) {
    Index inner = 1;
    for (const auto& modes : modes_) {
      const Index along = modes->line.size();
      const bool is_last = &modes == &modes_.back();
      double* target = is_last && in != out ? out : scratch_.data();
      transform_on_gpu(*modes, direction, {inner, along, layers_ * plane_ / (inner * along)}, in,
                       target);
      in = target;
      inner *= along;
    }
    if (in != out) copy(layers_ * plane_, in, out);
    return;
  }
  Kokkos::fence();
  const Shares shares(layers_, 1);
  side_by_side("transform", shares.count, [&](int n) {
    double* scratch = scratch_.data() + std::size_t(n) * batch_ * plane_;
    for (Index layer = shares.begin(n); layer < shares.end(n); layer += batch_) {
      const Index start = layer * plane_, size = std::min(batch_, shares.end(n) - layer) * plane_;
      const double* source = in + start;
      Index inner = 1;
      for (const auto& modes : modes_) {
        const Index along = modes->line.size();
        transform_on_cpu(*modes, direction, {inner, along, size / (inner * along)}, source,
                         out + start, scratch);
        source = out + start;
        inner *= along;
      }
    }
  });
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
