// A second-order loop that moves the sampling instants to the centres of the symbols.
#pragma once
#include "clock-search.h"

namespace {

// Symbols over which the signal's level is learnt.
constexpr double kLevelSymbols = 32;

struct Point {
  double re, im;
};

// A filter can overflow on finite samples. What a float cannot hold counts as zero.
INLINE double finite(float x) { return __builtin_fabsf(x) < 3.4e38f ? x : 0; }

template <size_t width>
INLINE size_t followClock(const iqflow::ClockArrays& arrays, size_t room, double origin, double end, ClockLoop& loop) {
  constexpr size_t kTaps = 2 * iqflow::kClockHalf * width;
  const double period = loop.period;
  const bool searches = loop.maxError > kLeeway, gardner = loop.gardner != 0;
  size_t made = 0;
  for (; made < room && loop.whole < end; made++) {
    const double quarter = period * (1 + loop.stretch) / 4, at = loop.whole - origin;
    if (!(at - 3 * quarter >= iqflow::kClockHalf && quarter > 0 && loop.fraction >= 0 && loop.fraction < 1)) break;
    const auto sample = [&](size_t quarters) __attribute__((always_inline)) {
      const int64_t fine = (loop.fraction - quarters * quarter + 0x1p17) * iqflow::kClockRows + 0.5;
      const int64_t oldest = static_cast<int64_t>(at) + fine / iqflow::kClockRows - 0x20000 + 1 - iqflow::kClockHalf;
      // A fraction that rounds up to a whole sample takes the last row, so that no later sample is read.
      const int64_t over = oldest + iqflow::kClockHalf - 1 - static_cast<int64_t>(at) > 0;
      const float* x = arrays.in + (oldest - over) * width;
      const float* taps = arrays.bank + (over ? iqflow::kClockRows : fine % iqflow::kClockRows) * kTaps;
      F sum{};
      forLanes(kTaps, LANES(j, lanes) { sum = fmadd(loadSome(x + j, lanes), loadSome(taps + j, lanes), sum); });
      sum = fold<width>(sum);
      return Point{finite(sum[0]), width == 2 ? finite(sum[1]) : 0};
    };
    const auto power = [](Point z) __attribute__((always_inline)) { return z.re * z.re + z.im * z.im; };
    const auto sign = [](double x) __attribute__((always_inline)) { return static_cast<double>((x > 0) - (x < 0)); };
    const Point now = sample(0), middle = sample(2), before = {loop.beforeRe, loop.beforeIm};
    float* y = arrays.out + made * arrays.outputs * width;
    const Point given[] = {middle, now};
    for (size_t i = 2 - arrays.outputs; i < 2; i++, y += width) y[width - 1] = given[i].im, y[0] = given[i].re;
    arrays.places[made] = loop.whole + loop.fraction;
    loop.beforeRe = now.re, loop.beforeIm = now.im;

    double early = 0;
    const bool learns = loop.whole >= loop.startup;
    if (learns) {
      const double error = gardner ? (before.re - now.re) * middle.re + (before.im - now.im) * middle.im
                                   : sign(before.re) * now.re - sign(now.re) * before.re + sign(before.im) * now.im -
                                         sign(now.im) * before.im;
      const double level = gardner ? power(now) : __builtin_fabs(now.re) + __builtin_fabs(now.im);
      const double weight = loop.seen < kLevelSymbols ? 1 / ++loop.seen : 1 / kLevelSymbols;
      loop.level += weight * (level - loop.level) + 1e-100;
      early = limited(error / (loop.slope * loop.level), 1);
    }
    // After a move the gains are those of a least-squares fit, until they have fallen to the loop's own.
    const double fresh = 1 / ++loop.age, proportional = 4 * fresh, integral = 6 * fresh * fresh;
    loop.stretch += (integral > loop.integral ? integral : loop.integral) * early;
    loop.stretch = limited(loop.centre + limited(loop.stretch - loop.centre, kLeeway + fresh / 2), loop.maxError);
    double step = loop.stretch + (proportional > loop.proportional ? proportional : loop.proportional) * early;
    loop.lateness += step;
    if (searches && learns) {
      const size_t slot = loop.slot >= 0 && loop.slot < kClockGroup ? loop.slot : 0;
      double* const powers = loop.powers + 4 * slot;
      powers[0] = power(now), powers[1] = power(sample(1)), powers[2] = power(middle), powers[3] = power(sample(3));
      loop.slot = (slot + 1) % kClockGroup;
      if (loop.slot == 0) {
        loop.jump = 0;
        searchClock(loop, arrays.resonators);
        step += loop.jump;
        loop.lateness = wrapped(loop.lateness + loop.jump);
      }
    }
    const double ahead = loop.fraction + period * (1 + limited(step, 0.5)), whole = __builtin_floor(ahead);
    loop.whole += whole, loop.fraction = ahead - whole;
  }
  return made;
}

size_t recoverClock(const iqflow::ClockArrays& arrays, size_t room, double origin, double end, ClockLoop& state) {
  ClockLoop loop = state;
  const size_t made = (arrays.width == 2 ? followClock<2> : followClock<1>)(arrays, room, origin, end, loop);
  state = loop;
  return made;
}

}  // namespace
