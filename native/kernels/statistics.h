// Sums over samples.
#pragma once
#include "kernels.h"
#include "simd.h"

namespace {

// For each cell: its mean (re, im) and its power about that mean, which stays accurate under a large DC offset.
void moments(float* out, const float* in, size_t cells) {
  constexpr size_t kVectors = 2 * iqflow::kCell / W;
  for (size_t cell = 0; cell < cells; cell++, in += 2 * iqflow::kCell, out += 3) {
    F sum = load(in), squares{};
    for (size_t v = 1; v < kVectors; v++) sum += load(in + v * W);
    const F mean = fold<2>(sum) * (1.0f / iqflow::kCell);
    for (size_t v = 0; v < kVectors; v++) {
      const F off = load(in + v * W) - mean;
      squares = fmadd(off, off, squares);
    }
    out[0] = mean[0];
    out[1] = mean[1];
    out[2] = fold<1>(squares)[0] * (1.0f / iqflow::kCell);
  }
}

// The sum of a conj(b). Floats carry short runs and doubles the total.
void correlate(double* out, const float* a, const float* b, size_t n) {
  constexpr size_t kRun = 32 * W;
  out[0] = out[1] = 0;
  for (size_t start = 0; start < 2 * n; start += kRun) {
    F direct{}, crossed{};
    forLanes(2 * n - start < kRun ? 2 * n - start : kRun, LANES(i, lanes) {
      const F x = loadSome(a + start + i, lanes), y = loadSome(b + start + i, lanes);
      direct = fmadd(x, y, direct);
      crossed = fmadd(x, swapPairs(y), crossed);
    });
    crossed = fold<2>(crossed);
    out[0] += fold<1>(direct)[0];
    out[1] += static_cast<double>(crossed[1]) - crossed[0];
  }
}

}  // namespace
