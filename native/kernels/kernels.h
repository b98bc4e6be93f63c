// The kernels of one instruction set. Lengths count samples; complex samples are interleaved floats.
// Every kernel gives a sample the same bits wherever it falls in a call, which is what makes chunk size irrelevant.
#pragma once
#include <cstddef>
#include <cstdint>

#include "items/options.h"
#include "links/state.h"

namespace iqflow {

// The settings and state of `detectGmsk`, in the order of GMSK_LOOPS in kernels.ts.
struct GmskLoops {
  double h1, h2, phaseGain, frequencyShare, timeGain, periodShare, level;
  double position, period, frequency, turnRe, turnIm, re1, re2, im1, decided, before;
  double fit, energy, misfit, ramp;
};

// Filters that `detectGmsk` has for each sample's worth of timing.
constexpr size_t kGmskPhases = 32;

// The later taps of a long filter, in `parts` of `block` taps. Each spectrum has 2 `block` complex points.
struct Tail {
  size_t block, parts, width;
  const float *response, *twiddles;
  // The spectra of the latest inputs, in a ring; room for one more; and what the tail adds to the current block.
  float *spectra, *scratch, *share;
};

// The arrays of `searchCarriers`. Complex ones hold all their real parts and then all their imaginary parts.
struct CarrierSearch {
  // Points of the reference, and of the signal's spectrum.
  size_t size, bins;
  const float *spectrum, *reference, *mask, *twiddles;
  float* scratch;
};

struct Kernels {
  const char* name;
  // `kind` is 0 for int16, 1 for int8 and 2 for uint8. `narrow` gives the number of values beyond full scale.
  void (*widen)(float* out, const uint8_t* in, size_t n, size_t kind);
  size_t (*narrow)(uint8_t* out, const float* in, size_t n, size_t kind);
  void (*gain)(float* out, const float* in, size_t floats, float factor);
  void (*scale)(float* out, const float* in, size_t n, float re, float im);
  void (*mix)(float* sum, const float* in, size_t n, float re, float im);
  // Phases are fractions of a turn in 64-bit fixed point, so they wrap by themselves and never drift.
  void (*rotate)(float* out, const float* in, size_t n, uint64_t phase, uint64_t step, uint64_t index);
  void (*rotateShort)(float* x, size_t n, uint64_t phase, uint64_t step);
  void (*polar)(float* out, const float* turns, size_t n);
  // `in` may be null, for noise alone.
  void (*noise)(float* out, const float* in, size_t n, uint32_t key0, uint32_t key1, uint64_t index, float rms);
  void (*power)(float* out, const float* in, size_t n);
  void (*moments)(float* out, const float* in, size_t cells);
  size_t (*zeros)(const float* in, size_t floats);
  void (*correlate)(double* out, const float* a, const float* b, size_t n);
  void (*discriminate)(float* out, const float* in, size_t n, float gain);
  // `width` is 1 for real samples and 2 for complex ones. Taps come reversed: out[k] = sum taps[j] in[k d + j].
  void (*fir)(float* out, const float* in, size_t n, const float* taps, size_t count, size_t width, size_t decimation);
  void (*firComplex)(float* out, const float* in, size_t n, const float* taps, size_t count, size_t decimation);
  // `bank` has rows + 1 rows of `count` reversed taps. Output k lies at (start + k step) / modulus.
  void (*resample)(float* out, const float* in, size_t n, const float* bank, size_t count, size_t rows, size_t width,
                   uint64_t start, uint64_t step, uint64_t modulus);
  // Up to `n` bits, of symbols before `end`. The filters have an even `count` of taps, each written twice.
  size_t (*detectGmsk)(uint8_t* bits, size_t n, const float* in, const float* bank, size_t count, double end,
                       GmskLoops& loops, float* symbols);
  void (*transform)(float* out, const float* in, size_t width, const float* twiddles, size_t size);
  // `in` begins two blocks before the sample `index`.
  void (*addTail)(float* out, const float* in, size_t n, const Tail& tail, uint64_t index, size_t decimation);
  // `best` gets the greatest power, its shift, and its place in the transform.
  void (*searchCarriers)(double* best, const CarrierSearch& search, size_t first, size_t step, size_t count);

  // native/items.ts describes these.
  void (*map)(float* out, const float* in, size_t floats, Map op, float a, float b);
  void (*combine)(float* out, const float* a, const float* b, size_t floats, Combine op);
  void (*fromPolar)(float* out, const float* magnitudes, const float* angles, size_t n);
  bool (*allFinite)(const float* in, size_t floats);
  void (*move)(uint8_t* out, const uint8_t* in, size_t groups, const Moves& moves);
  void (*lookUp)(uint8_t* out, const uint8_t* in, size_t n, const uint8_t* table, size_t size);
  void (*packBits)(uint8_t* out, const uint8_t* in, size_t n, size_t bits, bool lowFirst);
  void (*logic)(uint8_t* out, const uint8_t* a, const uint8_t* b, size_t n, Logic op);
  void (*convert)(void* out, const void* in, size_t n, const Conversion& how);
  void (*transformFrames)(float* out, const float* in, size_t frames, const FramePlan& plan);
  void (*foldFrames)(float* out, const float* in, size_t frames, const float* taps, size_t rows, size_t size, size_t hop);
  void (*sumFrames)(float* out, const float* in, size_t frames, size_t size, size_t width);
  void (*peakFrames)(float* values, int32_t* places, const float* in, size_t frames, size_t size, float sign);

  // native/links.ts describes these.
  void (*nearest)(uint8_t* out, const float* in, size_t n, const float* points, size_t count, size_t width);
  void (*softBits)(float* out, const float* in, size_t n, const float* points, size_t bits, size_t width, float scale);
  double (*viterbi)(uint32_t* decisions, const float* soft, size_t steps, const Trellis& trellis, uint64_t index);
  size_t (*recoverClock)(const ClockArrays& arrays, size_t room, double origin, double end, ClockLoop& loop);
  size_t (*equalise)(const EqualiserArrays& arrays, size_t n, EqualiserLoop& loop);
};

// Samples in a cell of `moments`.
constexpr size_t kCell = 16;

extern const Kernels baselineKernels, avx2Kernels, avx512Kernels;

}  // namespace iqflow
