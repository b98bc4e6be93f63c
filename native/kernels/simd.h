// Vectors of the widest kind this file is compiled for, on the compiler's portable vector extensions.
// All of it has internal linkage, so code for one instruction set can never stand in for another's.
#pragma once
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>

#if defined(__SSE2__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#define INLINE inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 32")

namespace {

#if defined(__AVX512F__)
constexpr size_t W = 16;
#elif defined(__AVX2__)
constexpr size_t W = 8;
#else
constexpr size_t W = 4;
#endif

using F = float __attribute__((vector_size(4 * W)));
using U = uint32_t __attribute__((vector_size(4 * W)));
using I = int32_t __attribute__((vector_size(4 * W)));
using Wide = uint64_t __attribute__((vector_size(4 * W)));

INLINE F splat(float x) { return x - F{}; }

INLINE F load(const float* from) {
  F v;
  std::memcpy(&v, from, sizeof v);
  return v;
}

INLINE void store(float* to, F v) { std::memcpy(to, &v, sizeof v); }

// The first `n` lanes, or all if n is larger; the rest are zero.
INLINE F loadSome(const float* from, size_t n) {
  if (n >= W) return load(from);
#if defined(__AVX512F__)
  return _mm512_maskz_loadu_ps(static_cast<__mmask16>((1u << n) - 1), from);
#elif defined(__AVX2__)
  return _mm256_maskload_ps(from, (__m256i)(I{0, 1, 2, 3, 4, 5, 6, 7} < static_cast<int32_t>(n)));
#else
  F v{};
  for (size_t i = 0; i < n; i++) v[i] = from[i];
  return v;
#endif
}

INLINE void storeSome(float* to, F v, size_t n) {
  if (n >= W) return store(to, v);
#if defined(__AVX512F__)
  _mm512_mask_storeu_ps(to, static_cast<__mmask16>((1u << n) - 1), v);
#elif defined(__AVX2__)
  _mm256_maskstore_ps(to, (__m256i)(I{0, 1, 2, 3, 4, 5, 6, 7} < static_cast<int32_t>(n)), v);
#else
  for (size_t i = 0; i < n; i++) to[i] = v[i];
#endif
}

// a b + c. Fusing is spelt out, and otherwise turned off, so that every path through a kernel rounds alike.
INLINE F fmadd(F a, F b, F c) {
#if defined(__AVX512F__)
  return _mm512_fmadd_ps(a, b, c);
#elif defined(__AVX2__)
  return _mm256_fmadd_ps(a, b, c);
#elif defined(__aarch64__)
  return vfmaq_f32(c, a, b);
#else
  return a * b + c;
#endif
}

INLINE F root(F x) {
#if defined(__AVX512F__)
  return _mm512_maskz_sqrt_ps(0xffff, x);
#elif defined(__AVX2__)
  return _mm256_sqrt_ps(x);
#elif defined(__SSE2__)
  return _mm_sqrt_ps(x);
#elif defined(__aarch64__)
  return vsqrtq_f32(x);
#else
  for (size_t i = 0; i < W; i++) x[i] = __builtin_sqrtf(x[i]);
  return x;
#endif
}

INLINE F toFloat(I x) { return __builtin_convertvector(x, F); }

// Lane i of the result is lane pick(i) of a followed by b.
template <size_t (*pick)(size_t), size_t... i>
INLINE F shuffleLanes(F a, F b, std::index_sequence<i...>) {
#if defined(__clang__)
  return __builtin_shufflevector(a, b, pick(i)...);
#else
  return __builtin_shuffle(a, b, U{static_cast<uint32_t>(pick(i))...});
#endif
}

template <size_t (*pick)(size_t)>
INLINE F shuffle(F a, F b) {
  return shuffleLanes<pick>(a, b, std::make_index_sequence<W>{});
}

constexpr size_t evenLane(size_t i) { return 2 * i; }
constexpr size_t oddLane(size_t i) { return 2 * i + 1; }
constexpr size_t evenOfPair(size_t i) { return i & ~size_t{1}; }
constexpr size_t oddOfPair(size_t i) { return i | 1; }
constexpr size_t zipLow(size_t i) { return i / 2 + (i % 2) * W; }
constexpr size_t zipHigh(size_t i) { return zipLow(i) + W / 2; }
template <size_t distance>
constexpr size_t across(size_t i) {
  return i ^ distance;
}

INLINE F swapPairs(F v) { return shuffle<across<1>>(v, v); }
INLINE F alternate(float even, float odd) { return shuffle<zipLow>(splat(even), splat(odd)); }

// Adds up the lanes that are a multiple of `stride` apart; every lane gets the sum of its class.
template <size_t stride, size_t distance = W / 2>
INLINE F fold(F v) {
  if constexpr (distance < stride) {
    return v;
  } else {
    return fold<stride, distance / 2>(v + shuffle<across<distance>>(v, v));
  }
}

INLINE F larger(F a, F b) { return a > b ? a : b; }

// Every lane gets the largest.
template <size_t distance = W / 2>
INLINE F largest(F v) {
  if constexpr (distance == 0) {
    return v;
  } else {
    return largest<distance / 2>(larger(v, shuffle<across<distance>>(v, v)));
  }
}

INLINE I laneNumbers() {
  I numbers;
  UNROLL for (size_t lane = 0; lane < W; lane++) numbers[lane] = lane;
  return numbers;
}

// A bit for each lane of a comparison.
INLINE uint32_t maskOf(I holds) {
#if defined(__AVX512F__)
  return _mm512_movepi32_mask((__m512i)holds);
#elif defined(__AVX2__)
  return _mm256_movemask_ps((__m256)holds);
#elif defined(__SSE2__)
  return _mm_movemask_ps((__m128)holds);
#else
  return (holds[0] & 1) | (holds[1] & 2) | (holds[2] & 4) | (holds[3] & 8);
#endif
}

// W complex samples, with the parts apart.
struct Split {
  F re, im;
};

INLINE Split operator+(Split a, Split b) { return {a.re + b.re, a.im + b.im}; }
INLINE Split operator-(Split a, Split b) { return {a.re - b.re, a.im - b.im}; }
INLINE Split times(Split a, Split b) { return {fmadd(a.re, b.re, -(a.im * b.im)), fmadd(a.re, b.im, a.im * b.re)}; }

// From and to an array whose imaginary parts lie `apart` floats after the real ones.
INLINE Split loadParts(const float* from, size_t apart) { return {load(from), load(from + apart)}; }

INLINE void storeParts(float* to, size_t apart, Split z) {
  store(to, z.re);
  store(to + apart, z.im);
}

INLINE Split loadSplit(const float* from, size_t n) {
  const F low = loadSome(from, 2 * n), high = 2 * n > W ? loadSome(from + W, 2 * n - W) : F{};
  return {shuffle<evenLane>(low, high), shuffle<oddLane>(low, high)};
}

INLINE void storeSplit(float* to, Split z, size_t n) {
  storeSome(to, shuffle<zipLow>(z.re, z.im), 2 * n);
  if (2 * n > W) storeSome(to + W, shuffle<zipHigh>(z.re, z.im), 2 * n - W);
}

// Calls body(offset, lanes) over n items, with `lanes` a constant but for the last call.
template <typename Body>
INLINE void forLanes(size_t n, Body body) {
  size_t i = 0;
  for (; i + W <= n; i += W) body(i, W);
  if (i < n) body(i, n - i);
}

#define LANES(i, lanes) [&](size_t i, size_t lanes) __attribute__((always_inline))

}  // namespace
