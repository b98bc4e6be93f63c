// Coherent detection of GMSK, with its carrier and clock loops. blocks/modem/gmsk/detector.ts has the derivation.
#pragma once
#include "kernels.h"
#include "simd.h"

namespace {

// Symbols between two corrections of the loops. Their filters then overlap in the processor.
constexpr size_t kGmskBatch = 4;

INLINE float signOf(float x) { return __builtin_copysignf(1.0f, x); }

size_t detectGmsk(uint8_t* bits, size_t n, const float* in, const float* bank, size_t count, double end,
                  iqflow::GmskLoops& loops, float* symbols) {
  const float h1 = loops.h1, cancel = loops.level * loops.h2, scale = 1 / loops.level;
  const double earliest = count / 2 - 1.0;
  double position = loops.position, period = loops.period;
  float frequency = loops.frequency, turnRe = loops.turnRe, turnIm = loops.turnIm;
  float re1 = loops.re1, re2 = loops.re2, im1 = loops.im1, decided = loops.decided, before = loops.before;
  float fit = 0, misfit = 0;
  double energy = 0;
  size_t k = 0;
  const auto more = [&]() __attribute__((always_inline)) { return k < n && position >= earliest && position < end; };
  while (more()) {
    float phaseError = 0, lateness = 0;
    size_t batch = 0;
    for (; batch < kGmskBatch && more(); batch++, k++, position += period) {
      const size_t fine = static_cast<int64_t>(position * iqflow::kGmskPhases);
      const float* taps = bank + fine % iqflow::kGmskPhases * 2 * count;
      const float* x = in + 2 * (fine / iqflow::kGmskPhases + 1) - count;
      F sum{};
      forLanes(2 * count, LANES(j, lanes) { sum = fmadd(loadSome(x + j, lanes), loadSome(taps + j, lanes), sum); });
      sum = fold<2>(sum);
      const float re = sum[0] * turnRe - sum[1] * turnIm, im = sum[0] * turnIm + sum[1] * turnRe;
      const float c0 = signOf(re), c1 = signOf(re1), c2 = signOf(re2);

      const float final = signOf(re2 + cancel * (before + c0));
      bits[k] = final * decided > 0;
      before = decided;
      decided = final;

      const float excess = im1 * scale - h1 * (c0 - c2);
      if (symbols) symbols[2 * k] = re1 * scale, symbols[2 * k + 1] = excess;
      fit += re * c0;
      energy += static_cast<double>(re) * re;
      misfit += excess * excess;
      // A click, a NaN or an empty memory leaves the loops alone.
      if (excess * excess < 4 && re2 != 0) {
        phaseError += excess * c1;
        lateness += excess * (c0 + c2);
      }
      re2 = re1;
      re1 = re;
      im1 = im;
      std::swap(turnRe, turnIm);
      turnIm = -turnIm;
    }
    phaseError *= loops.phaseGain;
    frequency += loops.frequencyShare * phaseError + batch * loops.ramp;
    // Multiplies the turn by exp(-j angle), to second order, and pulls its magnitude back to 1.
    const float angle = batch * frequency + phaseError, re = turnRe;
    const float cosine = 1.5f - 0.5f * (re * re + turnIm * turnIm + angle * angle);
    turnRe = re * cosine + turnIm * angle;
    turnIm = turnIm * cosine - re * angle;
    position -= loops.timeGain * lateness;
    period -= loops.periodShare * loops.timeGain * lateness;
  }
  loops.position = position, loops.period = period, loops.frequency = frequency;
  loops.turnRe = turnRe, loops.turnIm = turnIm;
  loops.re1 = re1, loops.re2 = re2, loops.im1 = im1, loops.decided = decided, loops.before = before;
  loops.fit = fit, loops.energy = energy, loops.misfit = misfit;
  return k;
}

}  // namespace
