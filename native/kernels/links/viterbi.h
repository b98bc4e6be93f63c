// The Viterbi algorithm on soft bits. States i and i + half lead to 2 i and 2 i + 1, with the new bit at the low end.
#pragma once
#include "../kernels.h"
#include "../simd.h"

namespace {

// Soft bits are limited to this, so that no sum overflows. Only their ratios matter.
constexpr float kSurest = 1e30f / 1024;

// `fixedHalf` and `fixedOutputs` are 0, or the trellis's own as constants, with which the metrics stay in registers.
template <size_t fixedHalf, size_t fixedOutputs>
INLINE double walk(uint32_t* decisions, const float* soft, size_t steps, const iqflow::Trellis& trellis, uint64_t index) {
  const size_t half = fixedHalf ? fixedHalf : trellis.states / 2, vectors = half / W, words = (half + 31) / 32;
  const size_t outputs = fixedOutputs ? fixedOutputs : trellis.outputs;
  constexpr size_t kMost = 2 * (fixedHalf ? fixedHalf : 128) / W;
  F metrics[kMost], next[kMost];
  for (size_t v = 0; v < 2 * vectors; v++) metrics[v] = load(trellis.metrics + v * W);
  double gained = 0;
  for (size_t step = 0; step < steps; step++, soft += outputs, decisions += 2 * words) {
    float bits[iqflow::kMostOutputs];
    for (size_t j = 0; j < outputs; j++) bits[j] = __builtin_fabsf(soft[j]) < kSurest ? soft[j] : 0;
    uint32_t masks[8] = {};
    const auto butterflies = [&](size_t v) __attribute__((always_inline)) {
      F paths[4];
      UNROLL for (size_t branch = 0; branch < 4; branch++) {
        const float* signs = trellis.signs + branch * outputs * half + v * W;
        F gain = load(signs) * bits[0];
        for (size_t j = 1; j < outputs; j++) gain = fmadd(load(signs + j * half), splat(bits[j]), gain);
        paths[branch] = metrics[v + branch % 2 * vectors] + gain;
      }
      masks[v * W / 32] |= maskOf(paths[1] > paths[0]) << v * W % 32;
      masks[words + v * W / 32] |= maskOf(paths[3] > paths[2]) << v * W % 32;
      const F even = larger(paths[1], paths[0]), odd = larger(paths[3], paths[2]);
      next[2 * v] = shuffle<zipLow>(even, odd), next[2 * v + 1] = shuffle<zipHigh>(even, odd);
    };
    if constexpr (fixedHalf > 0) {
      UNROLL for (size_t v = 0; v < fixedHalf / W; v++) butterflies(v);
    } else {
      for (size_t v = 0; v < vectors; v++) butterflies(v);
    }
    for (size_t word = 0; word < 2 * words; word++) decisions[word] = masks[word];
    for (size_t v = 0; v < 2 * vectors; v++) metrics[v] = next[v];
    if ((index + step) % 32 != 31) continue;
    F best = metrics[0];
    for (size_t v = 1; v < 2 * vectors; v++) best = larger(metrics[v], best);
    best = largest(best);
    gained += best[0];
    for (size_t v = 0; v < 2 * vectors; v++) metrics[v] -= best;
  }
  for (size_t v = 0; v < 2 * vectors; v++) store(trellis.metrics + v * W, metrics[v]);
  return gained;
}

// Gives what it took off all the metrics to keep them small.
double viterbi(uint32_t* decisions, const float* soft, size_t steps, const iqflow::Trellis& trellis, uint64_t index) {
  if (trellis.states == 64 && trellis.outputs == 2) return walk<32, 2>(decisions, soft, steps, trellis, index);
  return walk<0, 0>(decisions, soft, steps, trellis, index);
}

}  // namespace
