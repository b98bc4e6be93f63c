// An adaptive equaliser with decision feedback and a carrier loop. blocks/symbol/adaptation.ts describes it.
#pragma once
#include "../arithmetic.h"
#include "../kernels.h"

namespace {

struct Z {
  float re, im;
};

INLINE Z operator*(Z a, Z b) { return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}; }
INLINE Z operator*(Z a, float b) { return {a.re * b, a.im * b}; }
INLINE Z operator-(Z a, Z b) { return {a.re - b.re, a.im - b.im}; }
INLINE Z conjugate(Z a) { return {a.re, -a.im}; }
INLINE float norm(Z a) { return a.re * a.re + a.im * a.im; }
INLINE float within(float x, float most) { return x > most ? most : x > -most ? x : -most; }

// `points` holds `count` real parts and as many imaginary ones. The count is a multiple of 16.
INLINE Z nearestPoint(Z z, const float* points, size_t count) {
  F best = splat(-__builtin_inff());
  I where{};
  for (size_t i = 0; i < count; i += W) {
    const F re = load(points + i) - z.re, im = load(points + count + i) - z.im, nearness = -fmadd(re, re, im * im);
    where = nearness > best ? static_cast<int32_t>(i) - I{} : where;
    best = larger(nearness, best);
  }
  const size_t lane = __builtin_ctz(maskOf(best == largest(best)) | 1u << (W - 1)), k = where[lane] + lane;
  return {points[k], points[count + k]};
}

// Stops early, before a symbol with which the level has changed so much that all must be learnt again.
size_t equalise(const iqflow::EqualiserArrays& arrays, size_t n, iqflow::EqualiserLoop& state) {
  iqflow::EqualiserLoop loop = state;
  const size_t floats = 2 * arrays.taps, behind = arrays.feedback;
  float* const weights = arrays.weights;
  Z* const feedback = reinterpret_cast<Z*>(weights + floats);
  Z* const past = feedback + behind;
  const F crossed = alternate(1, -1);
  Z turn = {static_cast<float>(loop.turnRe), static_cast<float>(loop.turnIm)};
  size_t k = 0;
  for (; k < n; k++) {
    const float* const x = arrays.in + 2 * k * arrays.stride;
    F straight{}, cross{}, squares{};
    forLanes(floats, LANES(i, lanes) {
      const F samples = loadSome(x + i, lanes), taps = loadSome(weights + i, lanes);
      straight = fmadd(samples, taps, straight), cross = fmadd(swapPairs(samples), taps, cross);
      squares = fmadd(samples, samples, squares);
    });
    straight *= crossed;
    const F sums = fold<2>(shuffle<zipLow>(straight, cross) + shuffle<zipHigh>(straight, cross));
    const double power = fold<1>(squares)[0] / arrays.taps;
    if (!(power > 1e-30 && power < 1e30)) {
      arrays.out[2 * k] = arrays.out[2 * k + 1] = 0;
      continue;
    }
    if (loop.seen > 0 && (power > 16 * loop.power || loop.recent * 16 < loop.power)) break;
    loop.seen++;
    loop.power += (power - loop.power) / (loop.seen < 8192 ? loop.seen : 8192);
    loop.recent += (power - loop.recent) / (loop.seen < 32 ? loop.seen : 32);
    const float gain = 1 / __builtin_sqrtf(loop.power);

    const bool trained = k < arrays.known, directed = trained || loop.directed != 0;
    Z z = Z{sums[0], sums[1]} * turn * gain;
    for (size_t i = 0; i < behind; i++) z = z - feedback[i] * past[i];
    if (trained && loop.fresh != 0) {
      // A loop that is far off would take long to come round, so the first known symbol sets its phase.
      const Z off = Z{arrays.training[2 * k], arrays.training[2 * k + 1]} * conjugate(z);
      if (norm(off) > 1e-12f && off.re < 2 * __builtin_fabsf(off.im)) {
        const Z unit = off * (1 / __builtin_sqrtf(norm(off)));
        turn = turn * unit, z = z * unit;
        for (size_t i = 0; i < behind; i++) past[i] = past[i] * unit;
      }
      loop.fresh = loop.miss = 0;
      loop.directed = loop.directed != 0 || loop.switches != 0;
    }
    // Least squares leaves the points a little short of their places.
    const Z y = z * (directed ? 1 / (1 - within(loop.miss, 0.3f)) : 1);
    arrays.out[2 * k] = y.re * loop.scale, arrays.out[2 * k + 1] = y.im * loop.scale;
    const Z decided = nearestPoint(y, arrays.points, arrays.count);
    const Z wanted = trained ? Z{arrays.training[2 * k], arrays.training[2 * k + 1]} : decided;

    Z error = wanted - z;
    float lead = (y * conjugate(wanted)).im;
    if (!directed) {
      const float modulus = loop.modulus;
      error = loop.flat != 0 ? Z{z.re * (modulus - z.re * z.re), -z.im} : z * (modulus - norm(z));
      if (loop.fourthRe != 0 || loop.fourthIm != 0) {
        const Z square = y * y;
        lead = (square * square * Z{static_cast<float>(loop.fourthRe), static_cast<float>(loop.fourthIm)}).im;
      }
    }
    // A burst of power, as at the start, must not make the step too long to be stable.
    const float step = (trained ? loop.trainedStep : directed ? loop.step : loop.blindStep) / (arrays.taps + behind);
    const float excess = power > 2 * loop.power ? 2 * loop.power / power : 1;
    error = Z{within(error.re, 2), within(error.im, 2)} * (step * excess);
    const Z pull = error * conjugate(turn) * gain;
    const F real = alternate(pull.re, -pull.re), imaginary = splat(pull.im);
    forLanes(floats, LANES(i, lanes) {
      const F samples = loadSome(x + i, lanes);
      storeSome(weights + i, fmadd(samples, real, fmadd(swapPairs(samples), imaginary, loadSome(weights + i, lanes))), lanes);
    });
    for (size_t i = behind; i-- > 0;) {
      feedback[i] = directed ? feedback[i] - error * conjugate(past[i]) : feedback[i] * 0.99f - Z{1e-20f, 1e-20f};
      past[i] = i > 0 ? past[i - 1] : wanted;
    }

    lead = within(lead, 1);
    loop.frequency = within(loop.frequency + loop.integral * lead, loop.maxFrequency);
    const float angle = loop.frequency + loop.proportional * lead;
    turn = turn * Z{1.5f - 0.5f * (norm(turn) + angle * angle), -angle};

    // The decisions are right if the symbols lie nearer to the points than to the same points turned half a step.
    loop.miss += (within(norm(y - wanted), 1) - loop.miss) * (1.0 / 256);
    if (loop.switches == 0 || loop.seen != 4 * __builtin_floor(loop.seen / 4)) continue;
    const Z aside = y * Z{static_cast<float>(loop.asideRe), static_cast<float>(loop.asideIm)};
    loop.missAside += (within(norm(aside - nearestPoint(aside, arrays.points, arrays.count)), 1) - loop.missAside) * (1.0 / 64);
    loop.directed = loop.miss < (loop.directed != 0 ? 0.97 : 0.7) * loop.missAside;
  }
  loop.turnRe = turn.re, loop.turnIm = turn.im;
  state = loop;
  return k;
}

}  // namespace
