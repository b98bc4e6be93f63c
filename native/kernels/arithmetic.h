// Sample-by-sample kernels. `out` may be `in`.
#pragma once
#include "functions.h"

namespace {

void gain(float* out, const float* in, size_t floats, float factor) {
  forLanes(floats, LANES(i, lanes) { storeSome(out + i, loadSome(in + i, lanes) * factor, lanes); });
}

void scale(float* out, const float* in, size_t n, float re, float im) {
  const F real = splat(re), cross = alternate(-im, im);
  forLanes(2 * n, LANES(i, lanes) {
    const F x = loadSome(in + i, lanes);
    storeSome(out + i, fmadd(x, real, swapPairs(x) * cross), lanes);
  });
}

void mix(float* sum, const float* in, size_t n, float re, float im) {
  const F real = splat(re), cross = alternate(-im, im);
  forLanes(2 * n, LANES(i, lanes) {
    const F x = loadSome(in + i, lanes);
    storeSome(sum + i, fmadd(x, real, fmadd(swapPairs(x), cross, loadSome(sum + i, lanes))), lanes);
  });
}

void rotate(float* out, const float* in, size_t n, uint64_t phase, uint64_t step) {
  Wide low;
  for (size_t lane = 0; lane < W / 2; lane++) low[lane] = phase + lane * step;
  forLanes(n, LANES(i, lanes) {
    const Split turn = phasor((U)shuffle<oddLane>((F)low, (F)(low + W / 2 * step)));
    storeSplit(out + 2 * i, times(loadSplit(in + 2 * i, lanes), turn), lanes);
    low += W * step;
  });
}

void polar(float* out, const float* turns, size_t n) {
  // Adding and taking away 1.5 * 2^23 rounds to a whole number.
  constexpr float kRound = 12582912.0f;
  forLanes(n, LANES(i, lanes) {
    const F x = loadSome(turns + i, lanes), part = x - ((x + kRound) - kRound);
    storeSplit(out + 2 * i, phasor((U) __builtin_convertvector(part * 2147483648.0f, I) << 1), lanes);
  });
}

void power(float* out, const float* in, size_t n) {
  forLanes(n, LANES(i, lanes) {
    const Split x = loadSplit(in + 2 * i, lanes);
    storeSome(out + i, fmadd(x.re, x.re, x.im * x.im), lanes);
  });
}

// `in` holds one earlier sample.
void discriminate(float* out, const float* in, size_t n, float factor) {
  forLanes(n, LANES(i, lanes) {
    const Split a = loadSplit(in + 2 * i, lanes), b = loadSplit(in + 2 * i + 2, lanes);
    const F turn = angle(fmadd(b.im, a.re, -(b.re * a.im)), fmadd(b.re, a.re, b.im * a.im));
    storeSome(out + i, turn * factor, lanes);
  });
}

}  // namespace
