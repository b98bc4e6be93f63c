// Arithmetic on each element of one array, or of two. An output of the same size may be an input.
#pragma once
#include "../arithmetic.h"
#include "../kernels.h"

namespace {

#define OF(...) [&](__VA_ARGS__) __attribute__((always_inline))

INLINE F absolute(F x) { return (F)((U)x & 0x7fffffffu); }

// `n` counts the floats of `out`.
void map(float* out, const float* in, size_t n, iqflow::Map op, float a, float b) {
  using iqflow::Map;
  const auto ofComplex = [&](auto function) __attribute__((always_inline)) {
    forLanes(n, LANES(i, lanes) { storeSome(out + i, function(loadSplit(in + 2 * i, lanes)), lanes); });
  };
  const F both = alternate(a, b), low = splat(a), high = splat(b);
  switch (op) {
    case Map::absolute: return mapLanes(out, in, n, OF(F x) { return absolute(x); });
    case Map::square: return mapLanes(out, in, n, OF(F x) { return x * x; });
    case Map::root: return mapLanes(out, in, n, OF(F x) { return root(x); });
    case Map::limit: return mapLanes(out, in, n, OF(F x) { return x < low ? low : x > high ? high : x; });
    case Map::offset: return mapLanes(out, in, n, OF(F x) { return x + both; });
    case Map::weigh: return mapLanes(out, in, n, OF(F x) { return x * both; });
    case Map::magnitude:
      return ofComplex(OF(Split z) {
        // Squares of very large or small numbers would leave a float's range.
        const F size = absolute(z.re) + absolute(z.im);
        const F scale = size > 0x1p60f ? splat(0x1p-70f) : size < 0x1p-60f ? splat(0x1p90f) : splat(1);
        const F re = z.re * scale, im = z.im * scale;
        return root(fmadd(re, re, im * im)) / scale;
      });
    case Map::phase: return ofComplex(OF(Split z) { return angle(z.im, z.re); });
  }
}

INLINE F timesPairs(F a, F b, F signs) {
  return fmadd(a, shuffle<evenOfPair>(b, b), swapPairs(a) * (shuffle<oddOfPair>(b, b) * signs));
}

void combine(float* out, const float* a, const float* b, size_t n, iqflow::Combine op) {
  using iqflow::Combine;
  const auto each = [&](auto function) __attribute__((always_inline)) {
    forLanes(n, LANES(i, lanes) { storeSome(out + i, function(loadSome(a + i, lanes), loadSome(b + i, lanes)), lanes); });
  };
  const F plain = alternate(-1, 1), conjugated = alternate(1, -1);
  switch (op) {
    case Combine::add: return each(OF(F x, F y) { return x + y; });
    case Combine::subtract: return each(OF(F x, F y) { return x - y; });
    case Combine::multiply: return each(OF(F x, F y) { return x * y; });
    case Combine::divide: return each(OF(F x, F y) { return x / y; });
    case Combine::maximum: return each(OF(F x, F y) { return ((x > y) | (x != x)) ? x : y; });
    case Combine::minimum: return each(OF(F x, F y) { return ((x < y) | (x != x)) ? x : y; });
    case Combine::multiplyComplex: return each(OF(F x, F y) { return timesPairs(x, y, plain); });
    case Combine::multiplyConjugate: return each(OF(F x, F y) { return timesPairs(x, y, conjugated); });
    case Combine::divideComplex:
      return each(OF(F x, F y) {
        const F size = absolute(y) + absolute(swapPairs(y)), unit = y / size, square = unit * unit;
        return timesPairs(x, unit, conjugated) / ((square + swapPairs(square)) * size);
      });
  }
}

void fromPolar(float* out, const float* magnitudes, const float* angles, size_t n) {
  constexpr float kRound = 12582912.0f;
  forLanes(n, LANES(i, lanes) {
    const F size = loadSome(magnitudes + i, lanes), x = loadSome(angles + i, lanes);
    // Whole turns are taken off in two parts, the first of which is exact.
    const F whole = (x * (0.5f / kPi) + kRound) - kRound;
    const F part = ((x - whole * 6.28125f) - whole * 1.9353071795864769e-3f) * (0.5f / kPi);
    const I sound = absolute(x) < 4e5f;
    const Split turn = phasor((U) __builtin_convertvector((sound ? part : F{}) * 2147483648.0f, I) << 1);
    const F scale = sound ? size : splat(__builtin_nanf(""));
    storeSplit(out + 2 * i, {turn.re * scale, turn.im * scale}, lanes);
  });
}

bool allFinite(const float* in, size_t n) {
  U bad{};
  forLanes(n, LANES(i, lanes) { bad |= (U)(((U)loadSome(in + i, lanes) & 0x7f800000u) == 0x7f800000u); });
  return maskOf((I)bad) == 0;
}

}  // namespace
