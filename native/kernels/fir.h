// FIR filters. Without decimation a vector holds neighbouring outputs; with it, neighbouring taps.
#pragma once
#include "simd.h"

namespace {

// Vectors of sums in flight: half the registers.
constexpr size_t kSums = W == 16 ? 16 : 8;

// Taps that lie a whole vector apart meet the same input vectors, so `shared` of them cost one load for each sum.
// A tap has `parts` floats, each with sums of its own.
template <size_t width, size_t shared, size_t parts, size_t vectors>
INLINE void addTaps(F (&sums)[parts][vectors], const float*& in, const float*& taps, size_t& left, size_t lanes) {
  constexpr size_t kApart = parts * W / width;
  for (; left >= shared; left -= shared, in += shared * W, taps += shared * kApart) {
    F tap[parts][shared];
    UNROLL for (size_t i = 0; i < parts * shared; i++) {
      tap[i % parts][i / parts] = splat(taps[i / parts * kApart + i % parts]);
    }
    UNROLL for (size_t v = 0; v < vectors + shared - 1; v++) {
      const F x = loadSome(in + v * W, lanes);
      UNROLL for (size_t i = 0; i < parts * shared; i++) {
        const size_t part = i % parts, q = i / parts;
        if (q <= v && v - q < vectors) sums[part][v - q] = fmadd(x, tap[part][q], sums[part][v - q]);
      }
    }
  }
  if constexpr (shared > 1) addTaps<width, shared / 2>(sums, in, taps, left, lanes);
}

// Every output adds its taps in the same order, however many are worked out together.
template <size_t width, size_t parts, size_t vectors>
INLINE void slide(float* out, const float* in, const float* taps, size_t count, size_t lanes) {
  constexpr size_t kStep = W / width;
  F sums[parts][vectors] = {};
  for (size_t first = 0; first < kStep && first < count; first++) {
    const float *x = in + first * width, *tap = taps + first * parts;
    size_t left = (count - first + kStep - 1) / kStep;
    addTaps<width, vectors == 1 ? 1 : kSums / 2 / parts>(sums, x, tap, left, lanes);
  }
  UNROLL for (size_t s = 0; s < vectors; s++) {
    if constexpr (parts == 2) sums[0][s] = fmadd(swapPairs(sums[1][s]), alternate(-1.0f, 1.0f), sums[0][s]);
    storeSome(out + s * W, sums[0][s], lanes);
  }
}

template <size_t width, size_t parts>
void firSliding(float* out, const float* in, size_t n, const float* taps, size_t count, size_t) {
  constexpr size_t kMany = kSums / parts, kFew = kMany / 4;
  const size_t floats = n * width;
  size_t at = 0;
  for (; at + kMany * W <= floats; at += kMany * W) slide<width, parts, kMany>(out + at, in + at, taps, count, W);
  for (; at + kFew * W <= floats; at += kFew * W) slide<width, parts, kFew>(out + at, in + at, taps, count, W);
  for (; at < floats; at += W) slide<width, parts, 1>(out + at, in + at, taps, count, floats - at);
}

template <size_t distance, size_t offset>
constexpr size_t halfOfGroup(size_t i) {
  return i / distance * 2 * distance + i % distance + offset;
}

// Folds W / width vectors at once, adding in the order that `fold` does. The results lie side by side.
template <size_t width, size_t distance = width>
INLINE F foldAll(const F* sums) {
  if constexpr (distance == W) {
    return sums[0];
  } else {
    const F a = foldAll<width, 2 * distance>(sums), b = foldAll<width, 2 * distance>(sums + W / (2 * distance));
    return shuffle<halfOfGroup<distance, 0>>(a, b) + shuffle<halfOfGroup<distance, distance>>(a, b);
  }
}

template <size_t width, size_t parts, size_t outputs>
INLINE void dots(float* out, const float* in, const float* taps, size_t count, size_t hop) {
  F sums[parts][outputs] = {};
  forLanes(count * width, LANES(i, lanes) {
    F tap[parts];
    tap[0] = loadSome(taps + i * parts / width, lanes * parts / width);
    if constexpr (parts == 2) tap[1] = shuffle<oddOfPair>(tap[0], tap[0]), tap[0] = shuffle<evenOfPair>(tap[0], tap[0]);
    if constexpr (width > parts) tap[0] = shuffle<zipLow>(tap[0], tap[0]);
    UNROLL for (size_t s = 0; s < outputs; s++) {
      const F x = loadSome(in + s * hop + i, lanes);
      UNROLL for (size_t part = 0; part < parts; part++) sums[part][s] = fmadd(x, tap[part], sums[part][s]);
    }
  });
  if constexpr (parts == 2) {
    UNROLL for (size_t s = 0; s < outputs; s++) {
      sums[0][s] = fmadd(swapPairs(sums[1][s]), alternate(-1.0f, 1.0f), sums[0][s]);
    }
  }
  if constexpr (outputs == 1) storeSome(out, fold<width>(sums[0][0]), width);
  UNROLL for (size_t s = 0; s + W / width <= outputs; s += W / width) store(out + s * width, foldAll<width>(sums[0] + s));
}

template <size_t width, size_t parts>
void firDecimating(float* out, const float* in, size_t n, const float* taps, size_t count, size_t decimation) {
  constexpr size_t kOutputs = W / width > 8 / parts ? W / width : 8 / parts;
  const size_t hop = decimation * width;
  size_t k = 0;
  for (; k + kOutputs <= n; k += kOutputs) dots<width, parts, kOutputs>(out + k * width, in + k * hop, taps, count, hop);
  for (; k < n; k++) dots<width, parts, 1>(out + k * width, in + k * hop, taps, count, hop);
}

template <size_t width, size_t parts>
void firOf(float* out, const float* in, size_t n, const float* taps, size_t count, size_t decimation) {
  (decimation == 1 ? firSliding<width, parts> : firDecimating<width, parts>)(out, in, n, taps, count, decimation);
}

void fir(float* out, const float* in, size_t n, const float* taps, size_t count, size_t width, size_t decimation) {
  (width == 2 ? firOf<2, 1> : firOf<1, 1>)(out, in, n, taps, count, decimation);
}

void firComplex(float* out, const float* in, size_t n, const float* taps, size_t count, size_t decimation) {
  firOf<2, 2>(out, in, n, taps, count, decimation);
}

}  // namespace
