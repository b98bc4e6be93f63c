// Decisions on the points of a constellation, which are real (width 1) or complex (2).
#pragma once
#include "../simd.h"

namespace {

INLINE Split loadSymbols(const float* in, size_t lanes, size_t width) {
  return width == 2 ? loadSplit(in, lanes) : Split{loadSome(in, lanes), F{}};
}

// The squared distance, less the symbol's own squared magnitude, which is the same for every point.
INLINE F distanceTo(Split z, const float* point, size_t width) {
  const float re = point[0], im = width == 2 ? point[1] : 0;
  return fmadd(z.re, splat(-2 * re), fmadd(z.im, splat(-2 * im), splat(re * re + im * im)));
}

void nearest(uint8_t* out, const float* in, size_t n, const float* points, size_t count, size_t width) {
  using Bytes = uint8_t __attribute__((vector_size(W)));
  forLanes(n, LANES(i, lanes) {
    const Split z = loadSymbols(in + width * i, lanes, width);
    F least = splat(__builtin_inff());
    I best{};
    for (size_t k = 0; k < count; k++) {
      const F distance = distanceTo(z, points + width * k, width);
      const I nearer = distance < least;
      best = nearer ? static_cast<int32_t>(k) - I{} : best;
      least = nearer ? distance : least;
    }
    const Bytes bytes = __builtin_convertvector(best, Bytes);
    std::memcpy(out + i, &bytes, lanes);
  });
}

// For each bit, the top one first: the distance to the nearest point with a 0 there, less that to one with a 1.
void softBits(float* out, const float* in, size_t n, const float* points, size_t bits, size_t width, float scale) {
  forLanes(n, LANES(i, lanes) {
    const Split z = loadSymbols(in + width * i, lanes, width);
    F least[8][2];
    for (size_t bit = 0; bit < bits; bit++) least[bit][0] = least[bit][1] = splat(__builtin_inff());
    for (size_t k = 0; k < size_t{1} << bits; k++) {
      const F distance = distanceTo(z, points + width * k, width);
      for (size_t bit = 0; bit < bits; bit++) {
        F& known = least[bit][k >> (bits - 1 - bit) & 1];
        known = distance < known ? distance : known;
      }
    }
    for (size_t bit = 0; bit < bits; bit++) {
      F soft = (least[bit][0] - least[bit][1]) * scale;
      soft = soft == soft ? soft : F{};
      for (size_t lane = 0; lane < lanes; lane++) out[(i + lane) * bits + bit] = soft[lane];
    }
  });
}

}  // namespace
