// Integer samples of 8 and 16 bits, as radios and recordings hold them, to floats and back.
#pragma once
#include <type_traits>

#include "simd.h"

namespace {

template <typename T>
struct Level {
  static constexpr int32_t fullScale = 1 << (8 * sizeof(T) - 1);
  static constexpr int32_t zero = std::is_signed_v<T> ? 0 : fullScale;
};

template <typename T>
void widenFrom(float* __restrict out, const uint8_t* __restrict in, size_t n) {
  for (size_t i = 0; i < n; i++) {
    T level;
    std::memcpy(&level, in + i * sizeof(T), sizeof(T));
    out[i] = static_cast<float>(level - Level<T>::zero) * (1.0f / Level<T>::fullScale);
  }
}

template <typename T>
size_t narrowTo(uint8_t* out, const float* in, size_t n) {
  typedef T Levels __attribute__((vector_size(sizeof(T) * W)));
  const F top = splat(Level<T>::fullScale);
  // A float this large has no fraction, so adding it rounds, and leaves the integer in its low bits.
  const F rounder = splat(0x1.8p23f);
  I clipped{};
  forLanes(n, LANES(i, lanes) {
    F x = loadSome(in + i, lanes) * top;
    clipped -= (x > top) | (x < -top);
    x = x == x ? x : F{};
    x = x < top - 1 ? x : top - 1;
    x = x > -top ? x : -top;
    const Levels levels = __builtin_convertvector((I)(x + rounder) - (I)rounder + Level<T>::zero, Levels);
    std::memcpy(out + i * sizeof(T), &levels, lanes * sizeof(T));
  });
  size_t total = 0;
  for (size_t i = 0; i < W; i++) total += clipped[i];
  return total;
}

void widen(float* out, const uint8_t* in, size_t n, size_t kind) {
  (kind == 0 ? widenFrom<int16_t> : kind == 1 ? widenFrom<int8_t> : widenFrom<uint8_t>)(out, in, n);
}

size_t narrow(uint8_t* out, const float* in, size_t n, size_t kind) {
  return (kind == 0 ? narrowTo<int16_t> : kind == 1 ? narrowTo<int8_t> : narrowTo<uint8_t>)(out, in, n);
}

}  // namespace
