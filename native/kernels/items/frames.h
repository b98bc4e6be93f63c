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

// Stockham's FFT for any size, with a frame in each lane. twiddles[2 t] + j twiddles[2 t + 1] = exp(-j 2 pi t / size).
void transformAny(float* out, const float* in, size_t frames, const iqflow::FramePlan& plan) {
  const size_t size = plan.size;
  const auto turn = [&](size_t t) __attribute__((always_inline)) {
    return Split{splat(plan.twiddles[2 * t]), splat(plan.twiddles[2 * t + 1])};
  };
  for (size_t first = 0; first < frames; first += W) {
    const size_t lanes = frames - first < W ? frames - first : W;
    float *x = plan.scratch, *y = x + 2 * W * size;
    for (size_t lane = 0; lane < lanes; lane++) {
      const float* from = in + 2 * size * (first + lane);
      for (size_t i = 0; i < 2 * size; i++) x[i * W + lane] = from[i] * plan.window[i / 2];
    }
    for (size_t n = size, stride = 1, p = 2; n > 1; n /= p, stride *= p, std::swap(x, y)) {
      while (n % p) p++;
      const size_t m = n / p, apart = size / p;
      for (size_t j = 0; j < m; j++) {
        for (size_t k = 0; k < p; k++) {
          const Split outer = turn(j * k * stride);
          for (size_t q = 0; q < stride; q++) {
            const float* from = x + 2 * W * (q + stride * j);
            Split sum = loadParts(from, W);
            for (size_t r = 1, t = k * apart; r < p; r++, t += k * apart, t -= t >= size ? size : 0) {
              const Split term = times(loadParts(from + 2 * W * r * apart, W), turn(t));
              sum = {sum.re + term.re, sum.im + term.im};
            }
            storeParts(y + 2 * W * (q + stride * (p * j + k)), W, times(sum, outer));
          }
        }
      }
    }
    for (size_t lane = 0; lane < lanes; lane++) {
      float* to = out + 2 * size * (first + lane);
      for (size_t k = 0; k < size; k++) {
        const float* bin = x + 2 * W * plan.places[k] + lane;
        to[2 * k] = bin[0], to[2 * k + 1] = bin[W];
      }
    }
  }
}

void transformFrames(float* out, const float* in, size_t frames, const iqflow::FramePlan& plan) {
  (iqflow::isLargePower(plan.size) ? transformLarge : transformAny)(out, in, frames, plan);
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
