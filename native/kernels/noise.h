// Complex Gaussian noise that is a pure function of a key and the sample's index.
#pragma once
#include "functions.h"

namespace {

template <int bits>
INLINE U rotateLeft(U x) {
  return (x << bits) | (x >> (32 - bits));
}

// Threefry-4x32 with 13 rounds (Salmon et al., 2011), one counter a lane.
template <int round = 0>
INLINE void threefry(U (&x)[4], const uint32_t (&key)[5]) {
  constexpr int kRotations[8][2] = {{10, 26}, {11, 21}, {13, 27}, {23, 5}, {6, 20}, {17, 11}, {25, 10}, {18, 20}};
  if constexpr (round % 4 == 0) {
    for (int i = 0; i < 4; i++) x[i] += key[(round / 4 + i) % 5] + (i == 3 ? round / 4 : 0);
  }
  constexpr int first = round % 2 ? 3 : 1, second = 4 - first;
  x[0] += x[first];
  x[first] = rotateLeft<kRotations[round % 8][0]>(x[first]) ^ x[0];
  x[2] += x[second];
  x[second] = rotateLeft<kRotations[round % 8][1]>(x[second]) ^ x[2];
  if constexpr (round < 12) threefry<round + 1>(x, key);
}

// Box-Muller. The radius has 31 bits, so the largest sample is 4.7 times the RMS: 6.7 sigma in one part.
INLINE Split gaussian(U radial, U angular, float rms) {
  const F uniform = fmadd(toFloat((I)(radial >> 1)), splat(0x1p-31f), splat(0x1p-32f));
  const F radius = root(0.0f - logarithm(uniform)) * rms;
  const Split direction = phasor(angular);
  return {radius * direction.re, radius * direction.im};
}

// Samples come in groups of 32. Counter 16 g + k gives samples 32 g + k and 32 g + 16 + k, on any instruction set.
constexpr size_t kGroup = 32;

INLINE void noiseGroup(float* out, const float* in, uint64_t group, const uint32_t (&key)[5], float rms) {
  U lanes;
  for (uint32_t lane = 0; lane < W; lane++) lanes[lane] = lane;
  for (uint32_t k = 0; k < kGroup / 2; k += W) {
    U x[4] = {lanes + (static_cast<uint32_t>(group << 4) + k), U{} + static_cast<uint32_t>(group >> 28), U{}, U{}};
    threefry(x, key);
    for (size_t half = 0; half < 2; half++) {
      const Split z = gaussian(x[2 * half], x[2 * half + 1], rms);
      const size_t at = 2 * (k + half * kGroup / 2);
      const F low = shuffle<zipLow>(z.re, z.im), high = shuffle<zipHigh>(z.re, z.im);
      store(out + at, in ? low + load(in + at) : low);
      store(out + at + W, in ? high + load(in + at + W) : high);
    }
  }
}

void noise(float* out, const float* in, size_t n, uint32_t key0, uint32_t key1, uint64_t index, float rms) {
  const uint32_t key[5] = {key0, key1, 0, 0, 0x1bd11bdau ^ key0 ^ key1};
  for (size_t done = 0; done < n;) {
    const uint64_t group = (index + done) / kGroup;
    const size_t skip = (index + done) % kGroup, take = n - done < kGroup - skip ? n - done : kGroup - skip;
    if (take == kGroup) {
      noiseGroup(out + 2 * done, in ? in + 2 * done : nullptr, group, key, rms);
    } else {
      float whole[2 * kGroup];
      noiseGroup(whole, nullptr, group, key, rms);
      for (size_t i = 0; i < 2 * take; i++) {
        out[2 * done + i] = in ? whole[2 * skip + i] + in[2 * done + i] : whole[2 * skip + i];
      }
    }
    done += take;
  }
}

}  // namespace
