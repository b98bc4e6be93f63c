// What the kernels of receivers keep between calls. Each struct of doubles has its layout in native/links.ts too.
#pragma once
#include <cstddef>
#include <cstdint>

namespace iqflow {

// Rows of the interpolator, its samples on each side, the banks of resonators, and the symbols that they take at once.
constexpr int64_t kClockRows = 128, kClockHalf = 4;
constexpr size_t kClockBanks = 3, kClockGroup = 4, kClockResonators = 4 * (16 + 64 + 256);

struct ClockLoop {
  double period, maxError, gardner, slope, proportional, integral, startup;
  // The next symbol lies at sample `whole` + `fraction`, and `lateness` symbols after where the nominal rate puts it.
  double whole, fraction, lateness, stretch, centre, beforeRe, beforeIm, level, seen;
  double age, sinceMove, patience, locked, lockAge, jump, slot, lastMean, usualMean;
  // For each bank: how far a line must stand out to move a loop that is not locked, and one that is.
  double toFind[kClockBanks], toUnseat[kClockBanks];
  // The line at the loop's own instants, over each bank's memory and a longer one still.
  double ownRe[kClockBanks + 1], ownIm[kClockBanks + 1], energy[kClockBanks + 1];
  double powers[4 * kClockGroup];
};

struct ClockArrays {
  size_t width, outputs;
  const float *in, *bank;
  float *out, *resonators;
  double* places;
};

struct EqualiserLoop {
  double step, blindStep, trainedStep, proportional, integral, maxFrequency, switches;
  double scale, modulus, flat, fourthRe, fourthIm, asideRe, asideIm;
  double directed, turnRe, turnIm, frequency, power, recent, seen, miss, missAside, fresh;
};

struct EqualiserArrays {
  size_t taps, feedback, stride, count, known;
  const float *in, *points, *training;
  // The forward taps, the feedback taps, and the latest decisions.
  float *weights, *out;
};

constexpr size_t kMostOutputs = 8;

struct Trellis {
  size_t states, outputs;
  // ±1 by branch, output and state. The branches lead from the low and the high state to the even one, then to the odd.
  const float* signs;
  float* metrics;
};

}  // namespace iqflow
