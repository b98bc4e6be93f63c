// An FFT for convolution, in place on `size` real parts followed by `size` imaginary parts. The spectrum's order is
// scrambled, which does not matter to a product. twiddles[2 h + i] + j twiddles[3 h + i] = exp(-j pi i / h).
#pragma once
#include "simd.h"

namespace {

// Stages done together in registers.
constexpr size_t kRadix = W == 16 ? 8 : 4;

// Decimation in frequency going forward, and its undoing, times two, going back.
template <bool back>
INLINE void butterfly(Split& a, Split& b, Split turn) {
  if constexpr (back) b = times(b, {turn.re, -turn.im});
  const Split difference = {a.re - b.re, a.im - b.im};
  a = {a.re + b.re, a.im + b.im};
  b = back ? difference : times(difference, turn);
}

// The stages among points that lie `apart` and more from each other, in groups of `radix`.
template <bool back, size_t radix>
INLINE void stages(float* x, const float* twiddles, size_t size, size_t apart) {
  for (size_t group = 0; group < size; group += radix * apart) {
    for (size_t i = 0; i < apart; i += W) {
      Split z[radix];
      UNROLL for (size_t k = 0; k < radix; k++) z[k] = loadParts(x + group + i + k * apart, size);
      UNROLL for (size_t stage = 0; stage < __builtin_ctz(radix); stage++) {
        const size_t reach = back ? 1 << stage : radix / 2 >> stage, half = reach * apart;
        UNROLL for (size_t k = 0; k < radix; k++) {
          if (!(k & reach)) butterfly<back>(z[k], z[k + reach], loadParts(twiddles + 2 * half + i + k % reach * apart, half));
        }
      }
      UNROLL for (size_t k = 0; k < radix; k++) storeParts(x + group + i + k * apart, size, z[k]);
    }
  }
}

template <size_t (*lane)(size_t)>
INLINE Split pick(Split a, Split b) {
  return {shuffle<lane>(a.re, b.re), shuffle<lane>(a.im, b.im)};
}

template <size_t run>
constexpr size_t firstOfRun(size_t i) {
  return i / run * run;
}

// The stages within two vectors, in Pease's form: each has the same shuffle.
template <bool back, size_t run = 1>
INLINE void innerStages(Split& a, Split& b, Split turns) {
  if constexpr (run == W) {
    const Split sum = {a.re + b.re, a.im + b.im};
    b = {a.re - b.re, a.im - b.im};
    a = sum;
  } else {
    const Split turn = pick<firstOfRun<run>>(turns, turns);
    if constexpr (back) innerStages<back, 2 * run>(a, b, turns);
    else butterfly<back>(a, b, turn);
    const Split first = pick<back ? evenLane : zipLow>(a, b);
    b = pick<back ? oddLane : zipHigh>(a, b);
    a = first;
    if constexpr (back) butterfly<back>(a, b, turn);
    else innerStages<back, 2 * run>(a, b, turns);
  }
}

template <bool back>
void innerPass(float* x, const float* twiddles, size_t size) {
  const Split turns = loadParts(twiddles + 2 * W, W);
  for (float* at = x; at < x + size; at += 4 * W) {
    Split z[4];
    UNROLL for (size_t k = 0; k < 4; k++) z[k] = loadParts(at + k * W, size);
    innerStages<back>(z[0], z[1], turns);
    innerStages<back>(z[2], z[3], turns);
    UNROLL for (size_t k = 0; k < 4; k++) storeParts(at + k * W, size, z[k]);
  }
}

template <bool back>
void outerPasses(float* x, const float* twiddles, size_t size, size_t apart) {
  if (!back && kRadix * apart < size) outerPasses<back>(x, twiddles, size, kRadix * apart);
  if (kRadix * apart <= size) stages<back, kRadix>(x, twiddles, size, apart);
  else if (4 * apart == size) stages<back, 4>(x, twiddles, size, apart);
  else stages<back, 2>(x, twiddles, size, apart);
  if (back && kRadix * apart < size) outerPasses<back>(x, twiddles, size, kRadix * apart);
}

// `in` holds `size` real (width 1) or complex samples.
void transform(float* out, const float* in, size_t width, const float* twiddles, size_t size) {
  for (size_t i = 0; i < size; i += W) {
    storeParts(out + i, size, width == 2 ? loadSplit(in + 2 * i, W) : Split{load(in + i), F{}});
  }
  outerPasses<false>(out, twiddles, size, 2 * W);
  innerPass<false>(out, twiddles, size);
}

// The result is `size` times too large.
void transformBack(float* x, const float* twiddles, size_t size) {
  innerPass<true>(x, twiddles, size);
  outerPasses<true>(x, twiddles, size, 2 * W);
}

}  // namespace
