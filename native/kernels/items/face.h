// The Node-API face of the kernels on items.
#pragma once
#include <complex>

#include "../arguments.h"

namespace iqflow {
namespace {

template <typename Enum>
Enum optionAt(Call info, size_t position, Enum last) {
  return static_cast<Enum>(wholeAt(info, position, 0, static_cast<double>(last)));
}

void map(Call info) {
  const auto out = floatsAt(info, 0), in = floatsAt(info, 1);
  const Map op = optionAt(info, 2, Map::phase);
  require(info, in.size == (op >= Map::magnitude ? 2 : 1) * out.size, "the arrays must hold as many samples");
  kernels(info).map(out.data, in.data, out.size, op, numberAt(info, 3), numberAt(info, 4));
}

template <typename T>
void applyFunction(T* out, const T* in, size_t n, size_t function, float exponent) {
  const auto each = [&](auto of) { for (size_t i = 0; i < n; i++) out[i] = of(in[i]); };
  switch (function) {
    case 0: return each([](T x) { return std::sqrt(x); });
    case 1: return each([](T x) { return std::exp(x); });
    case 2: return each([](T x) { return std::log(x); });
    case 3: return each([](T x) { return std::log10(x); });
    case 4: return each([](T x) { return std::sin(x); });
    case 5: return each([](T x) { return std::cos(x); });
    case 6: return each([](T x) { return std::tan(x); });
    case 7: return each([](T x) { return std::asin(x); });
    case 8: return each([](T x) { return std::acos(x); });
    case 9: return each([](T x) { return std::atan(x); });
    case 10: return each([](T x) { return std::sinh(x); });
    case 11: return each([](T x) { return std::cosh(x); });
    case 12: return each([](T x) { return std::tanh(x); });
    default: return each([&](T x) { return exponent == 0 ? T(1) : std::pow(x, exponent); });
  }
}

void elementary(Call info) {
  using Complex = std::complex<float>;
  const auto out = floatsAt(info, 0), in = floatsAt(info, 1);
  const size_t width = wholeAt(info, 2, 1, 2), function = wholeAt(info, 3, 0, 13);
  const float exponent = numberAt(info, 4);
  require(info, out.size == in.size && in.size % width == 0, "the arrays must hold as many whole samples");
  if (width == 1) return applyFunction(out.data, in.data, in.size, function, exponent);
  applyFunction(reinterpret_cast<Complex*>(out.data), reinterpret_cast<Complex*>(in.data), in.size / 2, function, exponent);
}

void combine(Call info) {
  const auto out = floatsAt(info, 0), a = floatsAt(info, 1), b = floatsAt(info, 2);
  const Combine op = optionAt(info, 3, Combine::divideComplex);
  require(info, a.size == out.size && b.size == out.size, "the arrays must be equally long");
  require(info, op < Combine::multiplyComplex || out.size % 2 == 0, "whole samples are needed");
  kernels(info).combine(out.data, a.data, b.data, out.size, op);
}

void fromPolar(Call info) {
  const auto out = floatsAt(info, 0), magnitudes = floatsAt(info, 1), angles = floatsAt(info, 2);
  require(info, out.size == 2 * angles.size && magnitudes.size == angles.size, "the arrays must hold as many samples");
  kernels(info).fromPolar(out.data, magnitudes.data, angles.data, angles.size);
}

Napi::Value allFinite(Call info) {
  const auto in = floatsAt(info, 0);
  return Napi::Boolean::New(info.Env(), kernels(info).allFinite(in.data, in.size));
}

void move(Call info) {
  const auto out = itemsAt(info, 0), in = itemsAt(info, 1);
  const auto runs = integersAt(info, 2);
  const size_t outStride = wholeAt(info, 3, 1, INT32_MAX), inStride = wholeAt(info, 4, 1, INT32_MAX);
  const size_t groups = wholeAt(info, 5, 0, INT32_MAX);
  require(info, runs.size % 3 == 0, "each run has three numbers");
  if (groups == 0) return;
  const int64_t outRoom = out.bytes - (groups - 1) * outStride, inRoom = in.bytes - (groups - 1) * inStride;
  bool fits = true;
  for (size_t i = 0; i < runs.size; i += 3) {
    const int64_t to = runs.data[i], from = runs.data[i + 1], size = runs.data[i + 2];
    fits &= to >= 0 && size >= 0 && to + size <= outRoom && (from < 0 || from + size <= inRoom);
  }
  require(info, fits, "a run lies outside its array");
  kernels(info).move(out.data, in.data, groups, {runs.data, runs.size / 3, outStride, inStride});
}

void lookUp(Call info) {
  const auto out = itemsAt(info, 0), table = itemsAt(info, 2);
  const auto in = bytesAt(info, 1);
  const size_t size = table.bytes / 256;
  require(info, size > 0 && table.bytes % 256 == 0 && out.bytes == in.size * size, "256 entries are needed, and room for one a byte");
  kernels(info).lookUp(out.data, in.data, in.size, table.data, size);
}

void packBits(Call info) {
  const auto out = bytesAt(info, 0), in = bytesAt(info, 1);
  const size_t bits = wholeAt(info, 2, 1, 8);
  require(info, in.size >= out.size * bits, "the input is too short");
  kernels(info).packBits(out.data, in.data, out.size, bits, wholeAt(info, 3, 0, 1));
}

void logic(Call info) {
  const auto out = itemsAt(info, 0), a = itemsAt(info, 1), b = itemsAt(info, 2);
  require(info, a.bytes == out.bytes && b.bytes == out.bytes, "the arrays must be equally long");
  kernels(info).logic(out.data, a.data, b.data, out.bytes, optionAt(info, 3, Logic::odd));
}

void convert(Call info) {
  const auto out = itemsAt(info, 0), in = itemsAt(info, 1);
  const double least = numberAt(info, 4), most = numberAt(info, 5);
  require(info, out.size == in.size, "the arrays must be equally long");
  require(info, least >= INT32_MIN && least <= most && most <= INT32_MAX, "the limits must fit 32 bits");
  kernels(info).convert(out.data, in.data, in.size, {out.element, in.element, numberAt(info, 2), numberAt(info, 3), least, most});
}

void transformFrames(Call info) {
  const auto out = floatsAt(info, 0), in = floatsAt(info, 1), window = floatsAt(info, 2), twiddles = floatsAt(info, 3);
  const auto places = integersAt(info, 4);
  const auto scratch = floatsAt(info, 5);
  const size_t size = window.size, rows = wholeAt(info, 6, 1, std::sqrt(size));
  require(info, size % rows == 0 && twiddles.size == (rows > 1 ? 4 : 2) * size && places.size == size, "the tables are for different sizes");
  require(info, scratch.size >= (isLargePower(size) ? 4 : 68) * size, "the scratch space is too small");
  require(info, out.size == in.size && in.size % (2 * size) == 0, "the arrays must hold as many whole frames");
  uint32_t last = 0;
  for (size_t k = 0; k < size; k++) last = std::max(last, static_cast<uint32_t>(places.data[k]));
  require(info, last < size, "a place is out of range");
  kernels(info).transformFrames(out.data, in.data, in.size / (2 * size), {size, rows, window.data, twiddles.data, places.data, scratch.data});
}

void foldFrames(Call info) {
  const auto out = floatsAt(info, 0), in = floatsAt(info, 1), taps = floatsAt(info, 2);
  const size_t size = wholeAt(info, 3, 1, INT32_MAX), hop = wholeAt(info, 4, 1, INT32_MAX), frames = out.size / size;
  require(info, out.size % size == 0 && taps.size % size == 0, "whole frames are needed");
  require(info, frames == 0 || (frames - 1) * hop + taps.size <= in.size, "the input is too short");
  kernels(info).foldFrames(out.data, in.data, frames, taps.data, taps.size / size, size, hop);
}

void sumFrames(Call info) {
  const auto out = floatsAt(info, 0), in = floatsAt(info, 1);
  const size_t length = wholeAt(info, 2, 1, INT32_MAX), width = wholeAt(info, 3, 1, 2);
  require(info, out.size % width == 0 && in.size == out.size * length, "the output must hold a sample a frame");
  kernels(info).sumFrames(out.data, in.data, out.size / width, length * width, width);
}

void peakFrames(Call info) {
  const auto values = floatsAt(info, 0), in = floatsAt(info, 2);
  const auto places = integersAt(info, 1);
  const size_t length = wholeAt(info, 3, 1, INT32_MAX);
  require(info, places.size == values.size && in.size == values.size * length, "the outputs must hold a value a frame");
  kernels(info).peakFrames(values.data, places.data, in.data, values.size, length, numberAt(info, 4));
}

}  // namespace
}  // namespace iqflow
