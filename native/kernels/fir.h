// FIR filters. Without decimation a vector holds neighbouring outputs; with it, neighbouring taps.
#pragma once
#include "simd.h"

namespace {

// Sums in flight, enough to hide the latency of a multiply-add.
constexpr size_t kSums = 8;

void firSliding(float* out, const float* in, size_t floats, const float* taps, size_t count, size_t width) {
  size_t at = 0;
  for (; at + kSums * W <= floats; at += kSums * W) {
    F sums[kSums] = {};
    for (size_t j = 0; j < count; j++) {
      const F tap = splat(taps[j]);
      for (size_t s = 0; s < kSums; s++) sums[s] = fmadd(load(in + at + j * width + s * W), tap, sums[s]);
    }
    for (size_t s = 0; s < kSums; s++) store(out + at + s * W, sums[s]);
  }
  forLanes(floats - at, LANES(i, lanes) {
    F sum{};
    for (size_t j = 0; j < count; j++) sum = fmadd(loadSome(in + at + i + j * width, lanes), splat(taps[j]), sum);
    storeSome(out + at + i, sum, lanes);
  });
}

template <size_t width, size_t outputs>
INLINE void firDots(float* out, const float* in, const float* taps, size_t count, size_t hop) {
  F sums[outputs] = {};
  forLanes(count * width, LANES(i, lanes) {
    F tap = loadSome(taps + i / width, lanes / width);
    if constexpr (width == 2) tap = shuffle<zipLow>(tap, tap);
    for (size_t s = 0; s < outputs; s++) sums[s] = fmadd(loadSome(in + s * hop + i, lanes), tap, sums[s]);
  });
  for (size_t s = 0; s < outputs; s++) storeSome(out + s * width, fold<width>(sums[s]), width);
}

template <size_t width>
void firDecimating(float* out, const float* in, size_t n, const float* taps, size_t count, size_t decimation) {
  const size_t hop = decimation * width;
  size_t k = 0;
  for (; k + kSums <= n; k += kSums) firDots<width, kSums>(out + k * width, in + k * hop, taps, count, hop);
  for (; k < n; k++) firDots<width, 1>(out + k * width, in + k * hop, taps, count, hop);
}

void fir(float* out, const float* in, size_t n, const float* taps, size_t count, size_t width, size_t decimation) {
  if (decimation == 1) return firSliding(out, in, n * width, taps, count, width);
  (width == 2 ? firDecimating<2> : firDecimating<1>)(out, in, n, taps, count, decimation);
}

void firComplex(float* out, const float* in, size_t n, const float* taps, size_t count, size_t decimation) {
  if (decimation == 1) {
    const F signs = alternate(-1.0f, 1.0f);
    return forLanes(2 * n, LANES(i, lanes) {
      F real{}, imaginary{};
      for (size_t j = 0; j < count; j++) {
        const F x = loadSome(in + i + 2 * j, lanes);
        real = fmadd(x, splat(taps[2 * j]), real);
        imaginary = fmadd(x, splat(taps[2 * j + 1]), imaginary);
      }
      storeSome(out + i, fmadd(swapPairs(imaginary), signs, real), lanes);
    });
  }
  for (size_t k = 0; k < n; k++) {
    F direct{}, crossed{};
    forLanes(2 * count, LANES(i, lanes) {
      const F x = loadSome(in + 2 * k * decimation + i, lanes), tap = loadSome(taps + i, lanes);
      direct = fmadd(x, tap, direct);
      crossed = fmadd(x, swapPairs(tap), crossed);
    });
    direct = fold<2>(direct);
    out[2 * k] = direct[0] - direct[1];
    out[2 * k + 1] = fold<1>(crossed)[0];
  }
}

}  // namespace
