// Finds a symbol clock that its loop has not. A signal's power dips between symbols, which leaves a spectral line at
// their rate. Banks of resonators, with short to long memories, look for that line, and where one finds much more of
// it than the loop's own instants do, the loop is moved there.
#pragma once
#include "../functions.h"
#include "../kernels.h"

namespace {

using iqflow::ClockLoop;
using iqflow::kClockBanks;
using iqflow::kClockGroup;

// A locked loop's rate may stray this far from where the search or a long lock has put it.
constexpr double kLeeway = 0.005;
// Powers count up to this share of their mean. The dips tell the timing, and the peaks mostly the data.
constexpr double kCeiling = 0.8;
// A rise in power by this factor is a new signal.
constexpr double kOnset = 5;
// Symbols for which a lock is young.
constexpr double kYouth = 96;

INLINE double limited(double x, double most) { return x < -most ? -most : x > most ? most : x; }
INLINE double wrapped(double turns) { return turns - __builtin_nearbyint(turns); }

// In symbols. The banks have 16, 64 and 256 resonators.
constexpr double memoryOf(size_t bank) { return bank < kClockBanks ? 24 << 2 * bank : 4096; }

INLINE double ownOf(const ClockLoop& loop, size_t bank) {
  return loop.ownRe[bank] * loop.ownRe[bank] + loop.ownIm[bank] * loop.ownIm[bank];
}

// From -1 to 1: where the line lies whose strongest is lane `peak` of `lanes` resonators with these parts.
INLINE double placeOf(const float* re, const float* im, size_t lanes, size_t peak) {
  const auto size = [&](size_t lane) { return __builtin_sqrt(re[lane] * re[lane] + im[lane] * im[lane]); };
  double place = peak + 0.5;
  if (peak > 0 && peak + 1 < lanes) {
    const double before = size(peak - 1), after = size(peak + 1), bend = 2 * size(peak) - before - after;
    if (bend > 0) place += limited((after - before) / (2 * bend), 0.5);
  }
  return 2 * place / lanes - 1;
}

INLINE void moveLoop(ClockLoop& loop, float re, float im, double stretch, double memory) {
  loop.centre = loop.stretch = stretch;
  // The resonators' phase is that of the middle of the last group.
  const double lateness = -angle(splat(im), splat(re))[0] / (2 * kPi) + (kClockGroup + 1) / 2.0 * loop.stretch;
  loop.jump = wrapped(lateness - loop.lateness);
  loop.age = 2 * memory;
  loop.patience = 6 * memory;
  loop.locked = 0;
  for (size_t bank = 0; bank <= kClockBanks; bank++) loop.ownRe[bank] = loop.ownIm[bank] = 0;
}

// Whether the loop's own instants show the line: clearly to begin with, and faintly to go on. Its phase does not
// matter, since echoes make it differ from the loop's.
INLINE void judgeLock(ClockLoop& loop) {
  bool clear = false, faint = false;
  for (size_t bank = 0; bank <= kClockBanks; bank++) {
    // The signal has ended if a shorter memory lacks what this one would have it hold.
    for (size_t shorter = 1; shorter < bank; shorter++) {
      const double share = memoryOf(shorter) / memoryOf(bank), energy = loop.energy[shorter];
      const double re = share * loop.ownRe[bank] - loop.ownRe[shorter], im = share * loop.ownIm[bank] - loop.ownIm[shorter];
      if (re * re + im * im > 14 * energy && ownOf(loop, shorter) < 2 * energy) loop.ownRe[bank] = loop.ownIm[bank] = 0;
    }
    clear |= ownOf(loop, bank) > (bank == 0 ? 6 : 8) * loop.energy[bank];
    faint |= bank > 1 && ownOf(loop, bank) > 2 * loop.energy[bank];
  }
  loop.locked = clear || (loop.locked != 0 && faint);
  loop.lockAge = loop.locked != 0 ? loop.lockAge + kClockGroup : 0;
  if (loop.locked != 0) {
    loop.centre += (loop.stretch - loop.centre) * kClockGroup / 256.0;
    loop.patience = 512;
  } else if ((loop.patience -= kClockGroup) <= 0) {
    loop.centre = 0;
  }
}

INLINE void forget(ClockLoop& loop, float* resonators) {
  for (size_t bank = 0, lanes = 16; bank < kClockBanks; resonators += 4 * lanes, bank++, lanes *= 4) {
    std::memset(resonators, 0, 2 * lanes * sizeof(float));
  }
  for (size_t bank = 0; bank <= kClockBanks; bank++) loop.ownRe[bank] = loop.ownIm[bank] = loop.energy[bank] = 0;
  loop.locked = 0;
  loop.sinceMove = 1e6;
}

// Takes the powers at four instants of each symbol of a group. `resonators` is laid out as in timing-loop.ts.
INLINE void searchClock(ClockLoop& loop, float* resonators) {
  double mean = 0, re = 0, im = 0;
  for (const double power : loop.powers) mean += power;
  const double ceiling = (mean + loop.lastMean) / (8 * kClockGroup) * kCeiling;
  loop.lastMean = mean;
  if (mean > kOnset * loop.usualMean) forget(loop, resonators), loop.usualMean = mean;
  loop.usualMean += (mean - loop.usualMean) / 16 + 1e-100;
  for (size_t i = 0; i < 4 * kClockGroup; i += 4) {
    const auto at = [&](size_t quarter) { return loop.powers[i + quarter] < ceiling ? loop.powers[i + quarter] : ceiling; };
    re += at(0) - at(2), im += at(1) - at(3);
  }
  const double scale = ceiling > 1e-300 && ceiling < 1e300 ? 1 / ceiling : 0;
  re = scale > 0 ? re * scale : 0, im = scale > 0 ? im * scale : 0;
  const double middle = wrapped(loop.lateness - (kClockGroup + 1) / 2.0 * loop.stretch);
  const uint32_t turn = __builtin_fabs(middle) <= 0.5 ? static_cast<int64_t>(-middle * 0x1p32) : 0;
  const Split line = times({splat(re), splat(im)}, phasor(turn - U{}));

  for (size_t bank = 0; bank <= kClockBanks; bank++) {
    const double leak = 1 - kClockGroup / memoryOf(bank);
    loop.ownRe[bank] = leak * loop.ownRe[bank] + re + 1e-15, loop.ownIm[bank] = leak * loop.ownIm[bank] + im + 1e-15;
    loop.energy[bank] = leak * leak * loop.energy[bank] + re * re + im * im + 1e-12;
  }
  bool moved = false;
  for (size_t bank = 0, lanes = 16; bank < kClockBanks; resonators += 4 * lanes, bank++, lanes *= 4) {
    const double memory = memoryOf(bank);
    F most{};
    for (size_t i = 0; i < lanes; i += W) {
      Split z = times(loadParts(resonators + i, lanes), loadParts(resonators + 2 * lanes + i, lanes));
      // The least addition keeps silence clear of slow subnormal numbers.
      z = {z.re + line.re + 1e-15f, z.im + line.im + 1e-15f};
      storeParts(resonators + i, lanes, z);
      most = larger(fmadd(z.re, z.re, z.im * z.im), most);
    }
    const float better = ownOf(loop, bank) + loop.energy[bank] * (loop.locked != 0 ? loop.toUnseat[bank] : loop.toFind[bank]);
    // A preamble's many transitions can hold the loop at a wrong rate, which it would lose with the data.
    const float needed = loop.lockAge < kYouth ? loop.energy[bank] * loop.toFind[bank] : better;
    // A loop that has just been moved is given time to show its worth.
    if (moved || loop.sinceMove < 1.5 * memory || maskOf(most > needed) == 0) continue;
    const float* const imaginary = resonators + lanes;
    const auto power = [&](size_t lane) { return resonators[lane] * resonators[lane] + imaginary[lane] * imaginary[lane]; };
    size_t peak = 0;
    for (size_t lane = 1; lane < lanes; lane++) peak = power(lane) > power(peak) ? lane : peak;
    const double stretch = loop.maxError * placeOf(resonators, imaginary, lanes, peak);
    if (power(peak) <= better && __builtin_fabs(stretch - loop.stretch) < 1.2 * kLeeway) continue;
    moveLoop(loop, resonators[peak], imaginary[peak], stretch, memory);
    loop.ownRe[bank] = __builtin_sqrt(power(peak));
    moved = true;
  }
  loop.sinceMove = moved ? 0 : loop.sinceMove + kClockGroup;
  judgeLock(loop);
}

}  // namespace
