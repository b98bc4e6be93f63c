// Kernels on whole frames: transforms, the sums of a polyphase filter bank, and reductions.
#pragma once
#include "../fft.h"
#include "../kernels.h"

namespace {

void transformLarge(float* out, const float* in, size_t frames, const iqflow::FramePlan& plan) {
  const size_t size = plan.size;
  float* const z = plan.scratch;
  for (size_t frame = 0; frame < frames; frame++, in += 2 * size, out += 2 * size) {
    for (size_t i = 0; i < size; i += W) {
      const Split x = loadSplit(in + 2 * i, W);
      const F weight = load(plan.window + i);
      storeParts(z + i, size, {x.re * weight, x.im * weight});
    }
    outerPasses<false>(z, plan.twiddles, size, 2 * W);
    innerPass<false>(z, plan.twiddles, size);
    float* const joined = z + 2 * size;
    for (size_t i = 0; i < size; i += W) storeSplit(joined + 2 * i, loadParts(z + i, size), W);
    _Pragma("GCC unroll 8") for (size_t k = 0; k < size; k++) std::memcpy(out + 2 * k, joined + 2 * plan.places[k], 8);
  }
}

// A stage of Stockham's FFT on vectors, for a factor p: `fixed`, or `factor` if that is 0. `m` points are left to each
// transform after it, and `stride` transforms are under way. turns[every t] and the next float are exp(-j 2 pi t / size).
template <size_t fixed>
void stageOfLanes(float* __restrict y, const float* __restrict x, size_t factor, size_t m, size_t stride, const float* turns, size_t every) {
  const size_t p = fixed ? fixed : factor, apart = m * stride;
  const auto turn = [&](size_t t) __attribute__((always_inline)) { return Split{splat(turns[every * t]), splat(turns[every * t + 1])}; };
  for (size_t j = 0; j < m; j++) {
    for (size_t q = 0; q < stride; q++, x += 2 * W) {
      float* const to = y + 2 * W * (q + stride * p * j);
      const auto term = [&](size_t r) __attribute__((always_inline)) { return loadParts(x + 2 * W * r * apart, W); };
      const auto put = [&](size_t k, Split z) __attribute__((always_inline)) {
        storeParts(to + 2 * W * stride * k, W, j == 0 || k == 0 ? z : times(z, turn(j * k * stride)));
      };
      const Split first = term(0);
      if constexpr (fixed == 4) {
        const Split sum = first + term(2), rest = first - term(2), other = term(1) + term(3), across = term(1) - term(3);
        const Split turned = {across.im, -across.re};
        put(0, sum + other), put(1, rest + turned), put(2, sum - other), put(3, rest - turned);
        continue;
      }
      Split all = first;
      for (size_t r = 1; r < p; r++) all = all + term(r);
      put(0, all);
      if constexpr (fixed == 2) put(1, first - term(1));
      // Outputs k and p - k share their cosines and sines, as do the terms r and p - r.
      for (size_t k = 1; 2 * k < p; k++) {
        Split even = first, odd = {};
        for (size_t r = 1, t = k; 2 * r < p; r++, t += k, t -= t >= p ? p : 0) {
          const Split sum = term(r) + term(p - r), rest = term(r) - term(p - r), w = turn(t * apart);
          even = {fmadd(sum.re, w.re, even.re), fmadd(sum.im, w.re, even.im)};
          odd = {fmadd(-rest.im, w.im, odd.re), fmadd(rest.re, w.im, odd.im)};
        }
        put(k, even + odd), put(p - k, even - odd);
      }
    }
  }
}

// The FFT of `size` vectors in x, lane by lane, with y as working space. Gives whichever of them holds the result.
// twiddles[2 t] + j twiddles[2 t + 1] = exp(-j 2 pi t / plan.size), of which `size` is a factor.
float* transformLanes(float* x, float* y, size_t size, const iqflow::FramePlan& plan) {
  for (size_t n = size, stride = 1, prime = 2; n > 1; std::swap(x, y)) {
    while (n % prime) prime++;
    const size_t p = n % 4 == 0 ? 4 : prime;
    const auto stage = p == 4 ? stageOfLanes<4> : p == 2 ? stageOfLanes<2> : p == 5 ? stageOfLanes<5> : stageOfLanes<0>;
    stage(y, x, p, n /= p, stride, plan.twiddles, 2 * (plan.size / size));
    stride *= p;
  }
  return x;
}

// A frame in each lane.
void transformSmall(float* out, const float* in, size_t frames, const iqflow::FramePlan& plan) {
  const size_t size = plan.size;
  for (size_t first = 0; first < frames; first += W) {
    const size_t lanes = frames - first < W ? frames - first : W;
    float* const x = plan.scratch;
    for (size_t lane = 0; lane < lanes; lane++) {
      const float* from = in + 2 * size * (first + lane);
      for (size_t i = 0; i < 2 * size; i++) x[i * W + lane] = from[i] * plan.window[i / 2];
    }
    const float* const y = transformLanes(x, x + 2 * W * size, size, plan);
    for (size_t lane = 0; lane < lanes; lane++) {
      float* to = out + 2 * size * (first + lane);
      for (size_t k = 0; k < size; k++) {
        const float* bin = y + 2 * W * plan.places[k] + lane;
        to[2 * k] = bin[0], to[2 * k + 1] = bin[W];
      }
    }
  }
}

// A frame as a table: the transforms of its columns, turned, and then those of its rows. The second half of
// the twiddles has the turn of each cell.
void transformTable(float* out, const float* in, size_t frames, const iqflow::FramePlan& plan) {
  const size_t size = plan.size, rows = plan.rows, columns = size / rows;
  float *const x = plan.scratch, *const y = x + 2 * W * columns, *const table = y + 2 * W * columns;
  float* const bins = table + 2 * size;
  const float* const turns = plan.twiddles + 2 * size;
  for (size_t frame = 0; frame < frames; frame++, in += 2 * size, out += 2 * size) {
    for (size_t column = 0; column < columns; column += W) {
      const size_t lanes = columns - column < W ? columns - column : W;
      for (size_t row = 0, i = column; row < rows; row++, i += columns) {
        const Split z = loadSplit(in + 2 * i, lanes);
        const F weight = loadSome(plan.window + i, lanes);
        storeParts(x + 2 * W * row, W, {z.re * weight, z.im * weight});
      }
      const float* const z = transformLanes(x, y, rows, plan);
      for (size_t row = 0, i = column; row < rows; row++, i += columns) {
        storeSplit(bins + 2 * i, times(loadParts(z + 2 * W * row, W), loadSplit(turns + 2 * i, lanes)), lanes);
      }
    }
    for (size_t row = 0; row < rows; row++) {
      _Pragma("GCC unroll 4") for (size_t column = 0; column < columns; column++) std::memcpy(table + 2 * (column * rows + row), bins + 2 * (row * columns + column), 8);
    }
    for (size_t row = 0; row < rows; row += W) {
      const size_t lanes = rows - row < W ? rows - row : W;
      for (size_t column = 0; column < columns; column++) storeParts(x + 2 * W * column, W, loadSplit(table + 2 * (column * rows + row), lanes));
      const float* const z = transformLanes(x, y, columns, plan);
      for (size_t column = 0; column < columns; column++) storeSplit(bins + 2 * (column * rows + row), loadParts(z + 2 * W * column, W), lanes);
    }
    // Going forwards, the places are only shifted.
    const size_t first = plan.places[0];
    if (static_cast<size_t>(plan.places[1]) == (first + 1) % size) {
      std::memcpy(out, bins + 2 * first, 8 * (size - first));
      std::memcpy(out + 2 * (size - first), bins, 8 * first);
    } else {
      for (size_t k = 0; k < size; k++) std::memcpy(out + 2 * k, bins + 2 * plan.places[k], 8);
    }
  }
}

void transformFrames(float* out, const float* in, size_t frames, const iqflow::FramePlan& plan) {
  if (iqflow::isLargePower(plan.size)) return transformLarge(out, in, frames, plan);
  if (plan.rows == 1) transformSmall(out, in, frames, plan);
  else transformTable(out, in, frames, plan);
}

// All lengths count floats.
void foldFrames(float* out, const float* in, size_t frames, const float* taps, size_t rows, size_t size, size_t hop) {
  for (size_t frame = 0; frame < frames; frame++, in += hop, out += size) {
    forLanes(size, LANES(i, lanes) {
      F sum{};
      for (size_t at = i; at < rows * size; at += size) sum = fmadd(loadSome(in + at, lanes), loadSome(taps + at, lanes), sum);
      storeSome(out + i, sum, lanes);
    });
  }
}

void sumFrames(float* out, const float* in, size_t frames, size_t size, size_t width) {
  for (size_t frame = 0; frame < frames; frame++, in += size) {
    F sum{};
    forLanes(size, LANES(i, lanes) { sum += loadSome(in + i, lanes); });
    sum = width == 2 ? fold<2>(sum) : fold<1>(sum);
    for (size_t part = 0; part < width; part++) *out++ = sum[part];
  }
}

// The first of equals counts. NaN is passed over, unless it is all there is.
void peakFrames(float* values, int32_t* places, const float* in, size_t frames, size_t size, float sign) {
  const F lowest = splat(-__builtin_inff());
  for (size_t frame = 0; frame < frames; frame++, in += size) {
    const auto at = [&](size_t i, size_t lanes) __attribute__((always_inline)) {
      return laneNumbers() < static_cast<int32_t>(lanes) ? loadSome(in + i, lanes) * sign : lowest;
    };
    F best = lowest;
    forLanes(size, LANES(i, lanes) { best = larger(at(i, lanes), best); });
    best = largest(best);
    size_t place = 0;
    for (size_t i = 0; i < size; i += W) {
      const size_t lanes = size - i < W ? size - i : W;
      if (const uint32_t found = maskOf(at(i, lanes) == best) & ((1u << lanes) - 1)) {
        place = i + __builtin_ctz(found);
        break;
      }
    }
    values[frame] = in[place], places[frame] = place;
  }
}

}  // namespace
