// Sample-by-sample kernels. `out` may be `in`.
#pragma once
#include "functions.h"

namespace {

// Four vectors a turn of the loop, whose own cost would otherwise match that of so little work.
template <typename Function>
INLINE void mapLanes(float* out, const float* in, size_t floats, Function function) {
  for (; floats >= 4 * W; floats -= 4 * W, in += 4 * W, out += 4 * W) {
    F y[4];
    UNROLL for (size_t v = 0; v < 4; v++) y[v] = function(load(in + v * W));
    UNROLL for (size_t v = 0; v < 4; v++) store(out + v * W, y[v]);
  }
  forLanes(floats, LANES(i, lanes) { storeSome(out + i, function(loadSome(in + i, lanes)), lanes); });
}

void gain(float* out, const float* in, size_t floats, float factor) {
  mapLanes(out, in, floats, [&](F x) __attribute__((always_inline)) { return x * factor; });
}

// Interleaved samples times a complex number, given as (re, re) and (-im, im) for each.
INLINE F turned(F x, F real, F cross) { return fmadd(x, real, swapPairs(x) * cross); }

void scale(float* out, const float* in, size_t n, float re, float im) {
  const F real = splat(re), cross = alternate(-im, im);
  mapLanes(out, in, 2 * n, [&](F x) __attribute__((always_inline)) { return turned(x, real, cross); });
}

void mix(float* sum, const float* in, size_t n, float re, float im) {
  const F real = splat(re), cross = alternate(-im, im);
  forLanes(2 * n, LANES(i, lanes) {
    const F x = loadSome(in + i, lanes);
    storeSome(sum + i, fmadd(x, real, fmadd(swapPairs(x), cross, loadSome(sum + i, lanes))), lanes);
  });
}

// exp(j (phase + lane step)), and the means to move on by W steps.
struct Oscillator {
  INLINE Oscillator(uint64_t phase, uint64_t step) : step(step) {
    for (size_t lane = 0; lane < W / 2; lane++) low[lane] = phase + lane * step;
  }
  INLINE Split next() {
    const Split turn = phasor((U)shuffle<oddLane>((F)low, (F)(low + W / 2 * step)));
    low += W * step;
    return turn;
  }
  Wide low;
  const uint64_t step;
};

// A sine and a cosine for each sample, and so nothing to set up.
void rotateShort(float* x, size_t n, uint64_t phase, uint64_t step) {
  Oscillator oscillator(phase, step);
  forLanes(n, LANES(i, lanes) { storeSplit(x + 2 * i, times(loadSplit(x + 2 * i, lanes), oscillator.next()), lanes); });
}

// The stream is cut into rows of kRow samples. A sample's turn is that of its row times that of its place in the row.
void rotate(float* out, const float* in, size_t n, uint64_t phase, uint64_t step, uint64_t index) {
  constexpr size_t kVectors = 4, kRow = kVectors * W / 2;
  F places[kVectors], crossed[kVectors];
  Oscillator along(0, step), down(phase + (index - index % kRow) * step, kRow * step);
  for (size_t v = 0; v < kVectors; v += 2) {
    const Split z = along.next();
    places[v] = shuffle<zipLow>(z.re, z.im), places[v + 1] = shuffle<zipHigh>(z.re, z.im);
  }
  for (size_t v = 0; v < kVectors; v++) {
    crossed[v] = shuffle<oddOfPair>(places[v], places[v]) * alternate(-1.0f, 1.0f);
    places[v] = shuffle<evenOfPair>(places[v], places[v]);
  }
  float rows[2 * W];
  for (size_t done = 0, row = 0, skip = index % kRow; done < n; row = (row + 1) % W, skip = 0) {
    if (row == 0) storeParts(rows, W, down.next());
    const F real = splat(rows[row]), cross = splat(rows[W + row]) * alternate(-1.0f, 1.0f);
    const auto turn = [&](float* to, const float* from) __attribute__((always_inline)) {
      F y[kVectors];
      UNROLL for (size_t v = 0; v < kVectors; v++) y[v] = turned(turned(load(from + v * W), places[v], crossed[v]), real, cross);
      UNROLL for (size_t v = 0; v < kVectors; v++) store(to + v * W, y[v]);
    };
    const size_t take = n - done < kRow - skip ? n - done : kRow - skip;
    if (__builtin_expect(take == kRow, true)) {
      turn(out + 2 * done, in + 2 * done);
    } else {
      float whole[2 * kRow] = {};
      std::memcpy(whole + 2 * skip, in + 2 * done, 8 * take);
      turn(whole, whole);
      std::memcpy(out + 2 * done, whole + 2 * skip, 8 * take);
    }
    done += take;
  }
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
