// Elementary functions on vectors, accurate to a few units in the last place of a float.
#pragma once
#include "simd.h"

namespace {

constexpr float kPi = 3.14159265358979323846f;

template <typename... Rest>
INLINE F horner(F x, float first, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return splat(first);
  } else {
    return fmadd(horner(x, rest...), x, splat(first));
  }
}

// exp(j 2 pi phase / 2^32): Taylor series about the nearest quarter turn.
INLINE Split phasor(U phase) {
  const U quarter = (phase + (1u << 29)) >> 30;
  const F x = toFloat((I)(phase - (quarter << 30))) * (2 * kPi / 4294967296.0f), x2 = x * x;
  const F sine = x * horner(x2, 1.0f, -1.0f / 6, 1.0f / 120, -1.0f / 5040, 1.0f / 362880);
  const F cosine = horner(x2, 1.0f, -1.0f / 2, 1.0f / 24, -1.0f / 720, 1.0f / 40320);
  const I odd = (I)(quarter << 31) < 0;
  return {(F)((U)(odd ? sine : cosine) ^ ((quarter + 1) >> 1 << 31)),
          (F)((U)(odd ? cosine : sine) ^ (quarter >> 1 << 31))};
}

// ln x for normal positive x: x = 2^e m with m near 1, and ln m = 2 atanh((m - 1) / (m + 1)).
INLINE F logarithm(F x) {
  const I exponent = ((I)x - 0x3f3504f3) >> 23;
  const F m = (F)((U)x - ((U)exponent << 23));
  const F s = (m - 1.0f) / (m + 1.0f);
  return fmadd(toFloat(exponent), splat(0.69314718056f), s * horner(s * s, 2.0f, 2.0f / 3, 2.0f / 5, 2.0f / 7));
}

// atan2(y, x), and 0 for the origin: reduced to within pi/8 of zero, then Gregory's series.
INLINE F angle(F y, F x) {
  const F ax = (F)((U)x & 0x7fffffffu), ay = (F)((U)y & 0x7fffffffu);
  const I steep = ay > ax;
  const F small = steep ? ax : ay, large = steep ? ay : ax;
  const I far = small > large * 0.41421356f;
  const F below = far ? small + large : large;
  const F t = (far ? small - large : small) / (below == 0.0f ? splat(1.0f) : below);
  const F series = horner(t * t, 1.0f, -1.0f / 3, 1.0f / 5, -1.0f / 7, 1.0f / 9, -1.0f / 11, 1.0f / 13);
  F a = fmadd(t, series, far ? splat(kPi / 4) : F{});
  a = steep ? kPi / 2 - a : a;
  a = x < 0.0f ? kPi - a : a;
  return y < 0.0f ? -a : a;
}

}  // namespace
