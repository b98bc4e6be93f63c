// The Node-API face of the kernels of receivers and codes, and those of them that gain nothing from SIMD.
#pragma once
#include <algorithm>
#include <cstring>

#include "../arguments.h"

namespace iqflow {
namespace {

void nearest(Call info) {
  const auto out = bytesAt(info, 0);
  const auto in = floatsAt(info, 1), points = floatsAt(info, 2);
  const size_t width = wholeAt(info, 3, 1, 2), count = points.size / width;
  require(info, in.size == width * out.size && count >= 1 && count <= 256, "a byte a symbol and 1 to 256 points are needed");
  kernels(info).nearest(out.data, in.data, out.size, points.data, count, width);
}

void softBits(Call info) {
  const auto out = floatsAt(info, 0), in = floatsAt(info, 1), points = floatsAt(info, 2);
  const size_t width = wholeAt(info, 3, 1, 2), bits = wholeAt(info, 4, 1, 8), n = in.size / width;
  require(info, points.size == width << bits && out.size == n * bits, "the arrays are for another number of bits");
  kernels(info).softBits(out.data, in.data, n, points.data, bits, width, numberAt(info, 5));
}

size_t wordsOf(size_t states) { return 2 * ((states + 63) / 64); }

size_t checkedStates(Call info, size_t states) {
  require(info, states >= 32 && states <= 256 && (states & (states - 1)) == 0, "there must be 32, 64, 128 or 256 states");
  return states;
}

Napi::Value viterbi(Call info) {
  const auto decisions = integersAt(info, 0);
  const auto soft = floatsAt(info, 1), signs = floatsAt(info, 2), metrics = floatsAt(info, 3);
  const size_t states = checkedStates(info, metrics.size), outputs = signs.size / (2 * states);
  require(info, outputs >= 1 && outputs <= kMostOutputs && signs.size % (2 * states) == 0, "the signs have the wrong size");
  const size_t steps = soft.size / outputs, first = wholeAt(info, 4, 0, INT32_MAX);
  require(info, decisions.size >= (first + steps) * wordsOf(states), "there is no room for the decisions");
  uint32_t* const to = reinterpret_cast<uint32_t*>(decisions.data) + first * wordsOf(states);
  const Trellis trellis = {states, outputs, signs.data, metrics.data};
  return Napi::Number::New(info.Env(), kernels(info).viterbi(to, soft.data, steps, trellis, first));
}

void traceBack(Call info) {
  const auto bits = bytesAt(info, 0);
  const auto decisions = integersAt(info, 1);
  const size_t states = checkedStates(info, wholeAt(info, 2, 0, 256)), words = wordsOf(states);
  const size_t steps = wholeAt(info, 3, bits.size, decisions.size / words);
  size_t state = wholeAt(info, 4, 0, states - 1);
  for (size_t step = steps; step-- > 0;) {
    if (step < bits.size) bits.data[step] = state & 1;
    const int32_t* const row = decisions.data + step * words;
    const size_t from = state >> 1;
    // Up to 64 states fit one word, which can be loaded before the state is known.
    uint64_t word;
    std::memcpy(&word, row, 8);
    const size_t high = words == 2 ? word >> (from | (state << 5 & 32)) & 1 : row[(state & 1) * words / 2 + from / 32] >> from % 32 & 1;
    state = from + high * (states / 2);
  }
}

Napi::Value encodeBits(Call info) {
  const auto out = bytesAt(info, 0), in = bytesAt(info, 1), table = bytesAt(info, 2), counts = bytesAt(info, 3);
  const size_t steps = in.size + wholeAt(info, 4, 0, 8);
  size_t state = wholeAt(info, 5, 0, 511), at = 0;
  require(info, counts.size > 0 && table.size == 4096 * counts.size, "the table must hold 512 words of 8 for each step");
  for (size_t n = 0, step = 0; n < steps; n++, step = step + 1 == counts.size ? 0 : step + 1) {
    state = (state << 1 | (n < in.size ? in.data[n] & 1 : 0)) & 511;
    const uint8_t* const word = table.data + 8 * (512 * step + state);
    if (at + 8 <= out.size) std::memcpy(out.data + at, word, 8);
    else if (at < out.size) std::memcpy(out.data + at, word, out.size - at);
    at += counts.data[step];
  }
  return Napi::Number::New(info.Env(), state);
}

void divideBytes(Call info) {
  const auto out = bytesAt(info, 0), in = bytesAt(info, 1), table = bytesAt(info, 2);
  const size_t size = out.size, words = (size + 7) / 8;
  require(info, size >= 1 && size <= 256 && table.size == 256 * 8 * words, "the table must hold 256 rows of whole words");
  uint64_t rest[33] = {};
  for (size_t i = 0; i < in.size; i++) {
    const uint8_t* const row = table.data + 8 * words * ((rest[0] ^ in.data[i]) & 255);
    for (size_t w = 0; w < words; w++) {
      uint64_t word;
      std::memcpy(&word, row + 8 * w, 8);
      rest[w] = (rest[w] >> 8 | rest[w + 1] << 56) ^ word;
    }
  }
  std::memcpy(out.data, rest, size);
}

void evaluateBytes(Call info) {
  const auto out = bytesAt(info, 0), terms = bytesAt(info, 1), power = bytesAt(info, 2), log = bytesAt(info, 3);
  const size_t count = wholeAt(info, 4, 0, terms.size), first = wholeAt(info, 5, 0, 254), step = wholeAt(info, 6, 0, 254);
  require(info, out.size <= 255 && power.size == 510 && log.size == 256, "the tables are not those of a field of bytes");
  uint8_t sums[256] = {};
  for (size_t i = 0; i < count; i++) {
    if (terms.data[i] == 0) continue;
    // Two values at a time, so that the exponent wraps half as often.
    const size_t stride = i * step % 255, twice = 2 * stride % 255;
    for (size_t k = 0, e = (log.data[terms.data[i]] + i * first) % 255; k < out.size; k += 2) {
      sums[k] ^= power.data[e], sums[k + 1] ^= power.data[e + stride];
      e = e + twice >= 255 ? e + twice - 255 : e + twice;
    }
  }
  std::copy_n(sums, out.size, out.data);
}

Napi::Value recoverClock(Call info) {
  const auto out = floatsAt(info, 0), in = floatsAt(info, 2), bank = floatsAt(info, 3), resonators = floatsAt(info, 4);
  const auto places = doublesAt(info, 1);
  ClockLoop& loop = stateAt<ClockLoop>(info, 5);
  const size_t width = bank.size / ((kClockRows + 1) * 2 * kClockHalf), outputs = wholeAt(info, 6, 1, 2);
  require(info, (width == 1 || width == 2) && resonators.size == kClockResonators, "a table has the wrong size");
  require(info, loop.period >= 1 && loop.period <= 65536 && loop.maxError >= 0 && loop.maxError <= 0.25 && std::fabs(loop.stretch) <= 0.25,
          "the period is out of range");
  const size_t room = wholeAt(info, 7, 0, std::min(places.size, out.size / (width * outputs)));
  const double origin = numberAt(info, 8), end = std::fmin(numberAt(info, 9), origin + static_cast<double>(in.size / width) - kClockHalf);
  require(info, std::fabs(origin) <= 0x1p52 && origin == std::floor(origin) && loop.whole == std::floor(loop.whole), "a position must be whole");
  const ClockArrays arrays = {width, outputs, in.data, bank.data, out.data, resonators.data, places.data};
  return Napi::Number::New(info.Env(), kernels(info).recoverClock(arrays, room, origin, end, loop));
}

Napi::Value equalise(Call info) {
  const auto out = floatsAt(info, 0), in = floatsAt(info, 1), weights = floatsAt(info, 2), points = floatsAt(info, 3);
  const auto training = floatsAt(info, 4);
  const size_t taps = wholeAt(info, 6, 1, weights.size / 2), stride = wholeAt(info, 7, 1, INT32_MAX), n = out.size / 2;
  require(info, points.size > 0 && points.size % 32 == 0, "the points must be a multiple of 16");
  require(info, n == 0 || (n - 1) * stride + taps <= in.size / 2, "the input is too short");
  const EqualiserArrays arrays = {taps,    (weights.size / 2 - taps) / 2, stride,        points.size / 2, training.size / 2,
                                  in.data, points.data,                   training.data, weights.data,    out.data};
  return Napi::Number::New(info.Env(), kernels(info).equalise(arrays, n, stateAt<EqualiserLoop>(info, 5)));
}

}  // namespace
}  // namespace iqflow
