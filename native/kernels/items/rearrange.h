// Kernels that move, look up and convert items. They are plain loops, which the compiler vectorises.
#pragma once
#include "../kernels.h"
#include "../simd.h"

namespace {

template <size_t size>
INLINE void copyEach(uint8_t* out, const uint8_t* in, size_t n, size_t outStride, size_t inStride) {
  _Pragma("GCC unroll 4") for (size_t i = 0; i < n; i++) std::memcpy(out + i * outStride, in + i * inStride, size);
}

void move(uint8_t* out, const uint8_t* in, size_t groups, const iqflow::Moves& moves) {
  const size_t to = moves.outStride, from = moves.inStride;
  // As many groups at a time as stay in the first-level cache while each run goes through them.
  const size_t batch = 1 + 16384 / (to + from);
  for (size_t done = 0; done < groups; done += batch) {
    const size_t n = groups - done < batch ? groups - done : batch;
    for (const int32_t* run = moves.runs; run < moves.runs + 3 * moves.count; run += 3) {
      const size_t size = run[2];
      if (size == 0) continue;
      uint8_t* const y = out + done * to + run[0];
      if (run[1] < 0) {
        for (size_t i = 0; i < n; i++) std::memset(y + i * to, 0, size);
        continue;
      }
      const uint8_t* const x = in + done * from + run[1];
      if (size == 8) copyEach<8>(y, x, n, to, from);
      else if (size == 4) copyEach<4>(y, x, n, to, from);
      else if (size == 2) copyEach<2>(y, x, n, to, from);
      else if (size == 1) copyEach<1>(y, x, n, to, from);
      else for (size_t i = 0; i < n; i++) std::memmove(y + i * to, x + i * from, size);
    }
  }
}

template <size_t fixed>
INLINE void lookUpEach(uint8_t* out, const uint8_t* in, size_t n, const uint8_t* table, size_t size = fixed) {
  _Pragma("GCC unroll 4") for (size_t i = 0; i < n; i++) std::memcpy(out + i * size, table + in[i] * size, size);
}

void lookUp(uint8_t* out, const uint8_t* in, size_t n, const uint8_t* table, size_t size) {
  if (size == 8) lookUpEach<8>(out, in, n, table);
  else if (size == 4) lookUpEach<4>(out, in, n, table);
  else if (size == 2) lookUpEach<2>(out, in, n, table);
  else if (size == 1) lookUpEach<1>(out, in, n, table);
  else for (size_t i = 0; i < n; i++) for (size_t j = 0; j < size; j++) out[i * size + j] = table[in[i] * size + j];
}

// One multiplication gathers the low bits of eight bytes in the top byte.
void packBits(uint8_t* out, const uint8_t* in, size_t n, size_t bits, bool lowFirst) {
  const uint64_t mask = 0x0101010101010101u >> (64 - 8 * bits);
  const uint64_t gather = lowFirst ? 0x0102040810204080u : 0x8040201008040201u;
  const size_t shift = lowFirst ? 56 : 64 - bits;
  for (size_t i = 0; i < n; i++) {
    uint64_t word = 0;
    if ((n - i) * bits >= 8) std::memcpy(&word, in + i * bits, 8);
    else std::memcpy(&word, in + i * bits, bits);
    out[i] = static_cast<uint8_t>((word & mask) * gather >> shift);
  }
}

void logic(uint8_t* out, const uint8_t* a, const uint8_t* b, size_t n, iqflow::Logic op) {
  if (op == iqflow::Logic::all) for (size_t i = 0; i < n; i++) out[i] = a[i] & b[i];
  else if (op == iqflow::Logic::any) for (size_t i = 0; i < n; i++) out[i] = a[i] | b[i];
  else for (size_t i = 0; i < n; i++) out[i] = a[i] ^ b[i];
}

template <typename T>
INLINE void scaled(double* y, const void* in, size_t first, size_t n, double scale, double offset) {
  const T* x = static_cast<const T*>(in) + first;
  for (size_t i = 0; i < n; i++) y[i] = scale * x[i] + offset;
}

// Halves go up, and NaN becomes 0.
template <typename T>
INLINE void rounded(void* out, size_t first, const double* x, size_t n, double least, double most) {
  using D = double __attribute__((vector_size(4 * W)));
  using Half = int32_t __attribute__((vector_size(2 * W)));
  constexpr double kRound = 0x1.8p52;
  int32_t whole[iqflow::kConvertBatch];
  for (size_t i = 0; i < n; i += W / 2) {
    D v;
    std::memcpy(&v, x + i, sizeof v);
    v = v == v ? v : D{};
    v = v < least ? least - D{} : v > most ? most - D{} : v;
    const D near = (v + kRound) - kRound;
    const Half result = __builtin_convertvector(v - near == 0.5 ? near + 1 : near, Half);
    std::memcpy(whole + i, &result, sizeof result);
  }
  T* const y = static_cast<T*>(out) + first;
  for (size_t i = 0; i < n; i++) y[i] = static_cast<T>(whole[i]);
}

void convert(void* out, const void* in, size_t n, const iqflow::Conversion& how) {
  using iqflow::Element;
  double values[iqflow::kConvertBatch] = {};
  const double scale = how.scale, offset = how.offset;
  for (size_t done = 0; done < n; done += iqflow::kConvertBatch) {
    const size_t count = n - done < iqflow::kConvertBatch ? n - done : iqflow::kConvertBatch;
    switch (how.from) {
      case Element::real: scaled<float>(values, in, done, count, scale, offset); break;
      case Element::uint8: scaled<uint8_t>(values, in, done, count, scale, offset); break;
      case Element::int8: scaled<int8_t>(values, in, done, count, scale, offset); break;
      case Element::int16: scaled<int16_t>(values, in, done, count, scale, offset); break;
      case Element::int32: scaled<int32_t>(values, in, done, count, scale, offset); break;
    }
    if (how.to == Element::real) for (size_t i = 0; i < count; i++) static_cast<float*>(out)[done + i] = values[i];
    else if (how.to == Element::int16) rounded<int16_t>(out, done, values, count, how.least, how.most);
    else if (how.to == Element::int32) rounded<int32_t>(out, done, values, count, how.least, how.most);
    else rounded<uint8_t>(out, done, values, count, how.least, how.most);
  }
}

}  // namespace
