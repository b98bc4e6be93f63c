// The Node-API face of the kernels: picks an instruction set, and checks every type and length.
#include <vector>

#include "arguments.h"
#include "floor.h"
#include "items/face.h"
#include "links/face.h"
#include "recursive.h"

namespace iqflow {
namespace {

// The first two arguments, as complex arrays of one length.
struct Pair {
  float* out;
  const float* in;
  size_t n;
};

// The second argument, which is often `out` again. Comparing them takes a fraction of the time of a second look.
Span<float> inputFor(Call info, Span<float> out) {
  bool same = false;
  napi_strict_equals(info.Env(), info[0], info[1], &same);
  return same ? out : floatsAt(info, 1);
}

Pair complexPair(Call info) {
  const auto out = floatsAt(info, 0), in = inputFor(info, out);
  require(info, out.size == in.size && in.size % 2 == 0, "the arrays must hold equal numbers of complex samples");
  return {out.data, in.data, in.size / 2};
}

uint64_t toPhase(Call info, double turns) {
  require(info, std::isfinite(turns), "a phase must be finite");
  return static_cast<uint64_t>(static_cast<int64_t>(std::ldexp(turns - std::nearbyint(turns), 63))) << 1;
}

uint64_t turnsAt(Call info, size_t position) { return toPhase(info, numberAt(info, position)); }

uint64_t indexAt(Call info, size_t position) { return wholeAt(info, position, 0, 0x1p53); }

// The kind of integer that the third argument names, of which `bytes` must hold `n`.
size_t kindAt(Call info, Span<uint8_t> bytes, size_t n) {
  const size_t kind = wholeAt(info, 2, 0, 2);
  require(info, n <= INT32_MAX && bytes.size >= n * (kind == 0 ? 2 : 1), "there are too few bytes");
  return kind;
}

void widen(Call info) {
  const auto out = floatsAt(info, 0);
  const auto in = bytesAt(info, 1);
  kernels(info).widen(out.data, in.data, out.size, kindAt(info, in, out.size));
}

Napi::Value narrow(Call info) {
  const auto out = bytesAt(info, 0);
  const auto in = floatsAt(info, 1);
  return Napi::Number::New(info.Env(), kernels(info).narrow(out.data, in.data, in.size, kindAt(info, out, in.size)));
}

void gain(Call info) {
  const auto out = floatsAt(info, 0), in = inputFor(info, out);
  require(info, out.size == in.size, "the arrays must be equally long");
  kernels(info).gain(out.data, in.data, in.size, numberAt(info, 2));
}

void scale(Call info) {
  const Pair p = complexPair(info);
  kernels(info).scale(p.out, p.in, p.n, numberAt(info, 2), numberAt(info, 3));
}

void mix(Call info) {
  const Pair p = complexPair(info);
  kernels(info).mix(p.out, p.in, p.n, numberAt(info, 2), numberAt(info, 3));
}

void rotate(Call info) {
  const Pair p = complexPair(info);
  kernels(info).rotate(p.out, p.in, p.n, turnsAt(info, 2), turnsAt(info, 3), indexAt(info, 4));
}

void rotateSpans(Call info) {
  auto x = floatsAt(info, 0);
  const auto spans = doublesAt(info, 1);
  for (size_t row = 0; x.size > 0; row += 4) {
    require(info, row + 4 <= spans.size, "the spans must cover the samples");
    const double count = spans.data[row], index = spans.data[row + 3];
    require(info, count >= 1 && count <= x.size / 2 && index >= 0 && index <= 0x1p53, "a span is out of range");
    const size_t n = static_cast<size_t>(count);
    const uint64_t step = toPhase(info, spans.data[row + 2]);
    const uint64_t phase = toPhase(info, spans.data[row + 1]) + step * static_cast<uint64_t>(index);
    kernels(info).rotateShort(x.data, n, phase, step);
    x = {x.data + 2 * n, x.size - 2 * n};
  }
}

void polar(Call info) {
  const auto out = floatsAt(info, 0), turns = floatsAt(info, 1);
  require(info, out.size == 2 * turns.size, "the output must hold one complex sample a phase");
  kernels(info).polar(out.data, turns.data, turns.size);
}

void noise(Call info) {
  const auto out = floatsAt(info, 0), in = info[1].IsNull() ? Span<float>{nullptr, out.size} : floatsAt(info, 1);
  require(info, out.size == in.size && out.size % 2 == 0, "the arrays must hold equal numbers of complex samples");
  kernels(info).noise(out.data, in.data, out.size / 2, wholeAt(info, 2, 0, UINT32_MAX), wholeAt(info, 3, 0, UINT32_MAX),
                      indexAt(info, 4), numberAt(info, 5));
}

void power(Call info) {
  const auto out = floatsAt(info, 0), in = floatsAt(info, 1);
  require(info, in.size == 2 * out.size, "the output must hold one value a complex sample");
  kernels(info).power(out.data, in.data, out.size);
}

void moments(Call info) {
  const auto out = floatsAt(info, 0), in = floatsAt(info, 1);
  const size_t cells = in.size / (2 * kCell);
  require(info, in.size % (2 * kCell) == 0 && out.size >= 3 * cells, "whole cells are needed, with 3 outputs each");
  kernels(info).moments(out.data, in.data, cells);
}

Napi::Value zeros(Call info) {
  const auto in = floatsAt(info, 0);
  const size_t from = wholeAt(info, 1, 0, in.size);
  return Napi::Number::New(info.Env(), from + kernels(info).zeros(in.data + from, in.size - from));
}

Napi::Value trackFloor(Call info) {
  constexpr size_t kFixed = sizeof(FloorTrack) / sizeof(double) + kFloorMemory;
  const auto state = doublesAt(info, 0);
  const auto cells = floatsAt(info, 1);
  const size_t to = wholeAt(info, 3, 0, cells.size / 3), from = wholeAt(info, 2, 0, to);
  require(info, state.size > kFixed && (state.size - kFixed) % 3 == 0, "the state has the wrong size");
  auto& track = *reinterpret_cast<FloorTrack*>(state.data);
  const size_t window = (state.size - kFixed) / 3;
  for (const double count : {track.learnt, track.age, track.slot, track.filled}) {
    require(info, count >= 0 && count <= 0x1p53, "a count is out of range");
  }
  require(info, track.slot < 3 * window && static_cast<size_t>(track.slot) % 3 == 0, "the slot is out of range");
  double* const recent = state.data + kFixed;
  const size_t taken = followFloor(track, cells.data + 3 * from, to - from, recent, window, recent - kFloorMemory);
  return Napi::Number::New(info.Env(), from + taken);
}

void correlate(Call info) {
  const auto out = doublesAt(info, 0);
  const auto a = floatsAt(info, 1), b = floatsAt(info, 2);
  require(info, out.size == 2 && a.size == b.size && a.size % 2 == 0, "2 outputs and equal complex inputs are needed");
  kernels(info).correlate(out.data, a.data, b.data, a.size / 2);
}

void discriminate(Call info) {
  const auto out = floatsAt(info, 0), in = floatsAt(info, 1);
  require(info, in.size == 2 * (out.size + 1), "the input must hold one complex sample more than the output");
  kernels(info).discriminate(out.data, in.data, out.size, numberAt(info, 2));
}

// The number of outputs, once the input is known to cover them all.
size_t firOutputs(Call info, size_t out, size_t in, size_t taps, size_t width, size_t decimation) {
  const size_t n = out / width;
  require(info, taps > 0 && out % width == 0, "taps and whole samples are needed");
  require(info, n == 0 || (in / width >= taps && (in / width - taps) / decimation >= n - 1), "the input is too short");
  return n;
}

void fir(Call info) {
  const auto out = floatsAt(info, 0), in = floatsAt(info, 1), taps = floatsAt(info, 2);
  const size_t width = wholeAt(info, 3, 1, 2), decimation = wholeAt(info, 4, 1, INT32_MAX);
  const size_t n = firOutputs(info, out.size, in.size, taps.size, width, decimation);
  kernels(info).fir(out.data, in.data, n, taps.data, taps.size, width, decimation);
}

void firComplex(Call info) {
  const auto out = floatsAt(info, 0), in = floatsAt(info, 1), taps = floatsAt(info, 2);
  const size_t decimation = wholeAt(info, 3, 1, INT32_MAX);
  require(info, taps.size % 2 == 0, "the taps must be complex");
  const size_t n = firOutputs(info, out.size, in.size, taps.size / 2, 2, decimation);
  kernels(info).firComplex(out.data, in.data, n, taps.data, taps.size / 2, decimation);
}

Napi::Value recurse(Call info) {
  const auto out = floatsAt(info, 0), in = floatsAt(info, 1);
  const auto b = doublesAt(info, 2), a = doublesAt(info, 3), state = doublesAt(info, 4);
  const size_t width = wholeAt(info, 5, 1, 2), length = b.size;
  require(info, out.size == in.size && in.size % width == 0, "the arrays must hold as many whole samples");
  require(info, length > 0 && a.size == length && state.size == width * length, "the coefficients and the state must be as long");
  const auto filter = length == 2 ? filterRecursively<2> : length == 3 ? filterRecursively<3> : filterRecursively<0>;
  bool bounded = true;
  for (size_t part = 0; part < width && in.size > 0; part++) {
    bounded &= filter(out.data + part, in.data + part, in.size, width, b.data, a.data, state.data + part * length, length);
  }
  return Napi::Boolean::New(info.Env(), bounded);
}

void requireTwiddles(Call info, size_t twiddles, size_t size) {
  require(info, size >= 64 && (size & (size - 1)) == 0, "a transform's size must be a power of two, from 64");
  require(info, twiddles == 2 * size, "the twiddle factors are for another size");
}

void transform(Call info) {
  const Pair p = complexPair(info);
  const auto twiddles = floatsAt(info, 2);
  requireTwiddles(info, twiddles.size, p.n);
  kernels(info).transform(p.out, p.in, 2, twiddles.data, p.n);
}

void addTail(Call info) {
  const auto out = floatsAt(info, 0), in = floatsAt(info, 1), response = floatsAt(info, 2);
  const auto twiddles = floatsAt(info, 3), state = floatsAt(info, 4);
  const size_t block = wholeAt(info, 5, 1, 0x1p20), width = wholeAt(info, 6, 1, 2);
  const size_t decimation = wholeAt(info, 7, 1, 0x1p20), size = 2 * block, n = out.size / width;
  requireTwiddles(info, twiddles.size, size);
  require(info, response.size > 0 && response.size % (2 * size) == 0, "the response must hold whole spectra");
  require(info, state.size == response.size + 3 * size, "the state has the wrong size");
  require(info, out.size % width == 0 && in.size % width == 0, "whole samples are needed");
  require(info, in.size / width >= n * decimation + size, "the input is too short");
  float* const scratch = state.data + response.size;
  const Tail tail = {block, response.size / (2 * size), width, response.data, twiddles.data,
                     state.data, scratch, scratch + 2 * size};
  const float* const first = in.data + in.size - (n * decimation + size) * width;
  kernels(info).addTail(out.data, first, n, tail, indexAt(info, 8), decimation);
}

void searchCarriers(Call info) {
  const auto best = doublesAt(info, 0);
  const auto spectrum = floatsAt(info, 1), reference = floatsAt(info, 2), mask = floatsAt(info, 3);
  const auto twiddles = floatsAt(info, 4), scratch = floatsAt(info, 5);
  const size_t first = wholeAt(info, 6, 0, 0x1p24), step = wholeAt(info, 7, 1, 0x1p24);
  const size_t count = wholeAt(info, 8, 1, 0x1p24), size = mask.size, bins = spectrum.size / 2;
  requireTwiddles(info, twiddles.size, size);
  require(info, best.size == 3, "3 outputs are needed");
  require(info, reference.size == 2 * size && scratch.size == 2 * size, "the arrays are for different sizes");
  require(info, first + (count - 1) * step + size <= bins, "the spectrum is too short");
  const CarrierSearch search = {size, bins, spectrum.data, reference.data, mask.data, twiddles.data, scratch.data};
  kernels(info).searchCarriers(best.data, search, first, step, count);
}

Napi::Value misalignment(Call info) {
  return Napi::Number::New(info.Env(), reinterpret_cast<uintptr_t>(bytesAt(info, 0).data) % 64);
}

void resample(Call info) {
  const auto out = floatsAt(info, 0), in = floatsAt(info, 1), bank = floatsAt(info, 2);
  const size_t rows = wholeAt(info, 3, 1, 0x1p20), width = wholeAt(info, 4, 1, 2);
  const uint64_t start = indexAt(info, 5), step = wholeAt(info, 6, 1, 0x1p32), modulus = wholeAt(info, 7, 1, 0x1p32);
  const size_t n = out.size / width, count = bank.size / (rows + 1);
  require(info, count > 0 && bank.size % (rows + 1) == 0, "the bank must hold rows + 1 rows of taps");
  require(info, out.size % width == 0 && n <= INT32_MAX, "whole samples are needed");
  require(info, n == 0 || (start + (n - 1) * step) / modulus + count <= in.size / width, "the input is too short");
  kernels(info).resample(out.data, in.data, n, bank.data, count, rows, width, start, step, modulus);
}

Napi::Value detectGmsk(Call info) {
  const auto bits = bytesAt(info, 0);
  const size_t to = wholeAt(info, 2, 0, bits.size), from = wholeAt(info, 1, 0, to);
  const auto in = floatsAt(info, 3), bank = floatsAt(info, 4);
  const auto symbols = info[7].IsUndefined() ? Span<float>{nullptr, 2 * to} : floatsAt(info, 7);
  const size_t count = bank.size / (2 * kGmskPhases);
  require(info, count > 0 && bank.size % (4 * kGmskPhases) == 0, "the bank must hold whole filters of even length");
  require(info, symbols.size >= 2 * to, "there is no room for the symbols");
  const double end = std::fmin(numberAt(info, 5), static_cast<double>(in.size / 2) - count / 2);
  const size_t made = kernels(info).detectGmsk(bits.data + from, to - from, in.data, bank.data, count, end,
                                               stateAt<GmskLoops>(info, 6), symbols.data ? symbols.data + 2 * from : nullptr);
  return Napi::Number::New(info.Env(), from + made);
}

// The fastest first.
std::vector<const Kernels*> supported() {
  std::vector<const Kernels*> tables;
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) tables.push_back(&avx512Kernels);
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) tables.push_back(&avx2Kernels);
#endif
  tables.push_back(&baselineKernels);
  return tables;
}

Napi::Object init(Napi::Env env, Napi::Object exports) {
  for (const Kernels* table : supported()) {
    Napi::Object set = Napi::Object::New(env);
#define EXPORT(name) set[#name] = Napi::Function::New<name>(env, #name, const_cast<Kernels*>(table))
    EXPORT(widen);
    EXPORT(narrow);
    EXPORT(gain);
    EXPORT(scale);
    EXPORT(mix);
    EXPORT(rotate);
    EXPORT(rotateSpans);
    EXPORT(polar);
    EXPORT(noise);
    EXPORT(power);
    EXPORT(moments);
    EXPORT(zeros);
    EXPORT(trackFloor);
    EXPORT(correlate);
    EXPORT(discriminate);
    EXPORT(fir);
    EXPORT(firComplex);
    EXPORT(recurse);
    EXPORT(transform);
    EXPORT(addTail);
    EXPORT(searchCarriers);
    EXPORT(misalignment);
    EXPORT(resample);
    EXPORT(detectGmsk);
    EXPORT(map);
    EXPORT(elementary);
    EXPORT(combine);
    EXPORT(fromPolar);
    EXPORT(allFinite);
    EXPORT(move);
    EXPORT(lookUp);
    EXPORT(packBits);
    EXPORT(logic);
    EXPORT(convert);
    EXPORT(transformFrames);
    EXPORT(foldFrames);
    EXPORT(sumFrames);
    EXPORT(peakFrames);
    EXPORT(nearest);
    EXPORT(softBits);
    EXPORT(viterbi);
    EXPORT(traceBack);
    EXPORT(encodeBits);
    EXPORT(divideBytes);
    EXPORT(evaluateBytes);
    EXPORT(recoverClock);
    EXPORT(equalise);
    exports[table->name] = set;
  }
  return exports;
}

}  // namespace
}  // namespace iqflow

static Napi::Object initialise(Napi::Env env, Napi::Object exports) { return iqflow::init(env, exports); }

NODE_API_MODULE(kernels, initialise)
