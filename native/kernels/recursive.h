// A recursive filter in transposed direct form II and double precision. It gains nothing from SIMD.
#pragma once
#include <cmath>
#include <cstddef>

namespace iqflow {

// Filters every `width`th float. `fixed` is 0, or the `length` as a constant, with which the state stays in registers.
// False if an output overflowed; the filter then gives zero and starts afresh.
template <size_t fixed>
bool filterRecursively(float* out, const float* in, size_t floats, size_t width, const double* b, const double* a,
                       double* kept, size_t length) {
  double own[fixed + 1];
  double* const state = fixed ? own : kept;
  const size_t count = fixed ? fixed : length;
  for (size_t j = 0; j < fixed; j++) own[j] = kept[j];
  bool bounded = true;
  for (size_t i = 0; i < floats; i += width) {
    const double input = in[i], output = b[0] * input + state[0], size = std::fabs(output);
    if (__builtin_expect(size >= 1e-100 && size < 3.4e38, true)) {
      for (size_t j = 1; j < count; j++) state[j - 1] = b[j] * input + state[j] - a[j] * output;
      out[i] = output;
      continue;
    }
    // Smaller outputs are zero as floats, and feeding back zero keeps the state clear of slow subnormal numbers.
    for (size_t j = 1; j < count; j++) state[j - 1] = size < 1 ? b[j] * input + state[j] : 0;
    bounded &= size < 1;
    out[i] = 0;
  }
  for (size_t j = 0; j < fixed; j++) kept[j] = own[j];
  return bounded;
}

}  // namespace iqflow
