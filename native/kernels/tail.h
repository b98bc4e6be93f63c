// The later taps of a long filter, by partitioned fast convolution. They reach only samples from before the current
// block, so their share of its outputs is known as the block begins: nothing waits, and calls may end anywhere.
#pragma once
#include "kernels.h"
#include "simd.h"

namespace {

// Transforms hold `size` real parts and then `size` imaginary parts. All stages of Pease's FFT have one shape, and
// its output is left in bit-reversed order, which does not matter to a product. Each gives the array it ended in.
float* forward(float* x, float* y, const float* twiddles, size_t size) {
  const size_t half = size / 2;
  for (size_t stage = 1; stage < size; stage *= 2, twiddles += size, std::swap(x, y)) {
    for (size_t i = 0; i < half; i += W) {
      const Split a = loadParts(x + i, size), b = loadParts(x + half + i, size);
      const Split sum = {a.re + b.re, a.im + b.im};
      const Split turned = times({a.re - b.re, a.im - b.im}, loadParts(twiddles + i, half));
      storeParts(y + 2 * i, size, {shuffle<zipLow>(sum.re, turned.re), shuffle<zipLow>(sum.im, turned.im)});
      storeParts(y + 2 * i + W, size, {shuffle<zipHigh>(sum.re, turned.re), shuffle<zipHigh>(sum.im, turned.im)});
    }
  }
  return x;
}

// The same steps backwards, from the end of the twiddles; the result is `size` times too large.
float* inverse(float* x, float* y, const float* twiddles, size_t size) {
  const size_t half = size / 2;
  for (size_t stage = 1; stage < size; stage *= 2, std::swap(x, y)) {
    twiddles -= size;
    for (size_t i = 0; i < half; i += W) {
      const Split low = loadParts(x + 2 * i, size), high = loadParts(x + 2 * i + W, size);
      const Split a = {shuffle<evenLane>(low.re, high.re), shuffle<evenLane>(low.im, high.im)};
      const Split odd = {shuffle<oddLane>(low.re, high.re), shuffle<oddLane>(low.im, high.im)};
      const Split turn = loadParts(twiddles + i, half), b = times(odd, {turn.re, -turn.im});
      storeParts(y + i, size, {a.re + b.re, a.im + b.im});
      storeParts(y + half + i, size, {a.re - b.re, a.im - b.im});
    }
  }
  return x;
}

void transform(float* out, const float* in, size_t width, const float* twiddles, float* spare, size_t size) {
  // It starts in whichever array makes it end in `out`.
  const bool odd = __builtin_ctzll(size) % 2;
  float* first = odd ? spare : out;
  for (size_t i = 0; i < size; i += W) {
    storeParts(first + i, size, width == 2 ? loadSplit(in + 2 * i, W) : Split{load(in + i), F{}});
  }
  forward(first, odd ? out : spare, twiddles, size);
}

// Works out block `number`'s share from the two blocks of samples before it, at `in`, and from the earlier spectra.
void nextBlock(const iqflow::Tail& tail, const float* in, uint64_t number) {
  const size_t size = 2 * tail.block, newest = number % tail.parts;
  float *sum = tail.scratch, *spare = tail.scratch + 2 * size;
  transform(tail.spectra + newest * 2 * size, in, tail.width, tail.twiddles, spare, size);
  constexpr size_t kTogether = W == 16 ? 4 : 2;
  for (size_t i = 0; i < size; i += kTogether * W) {
    Split sums[kTogether] = {};
    for (size_t part = 0, slot = newest; part < tail.parts; part++, slot = (slot == 0 ? tail.parts : slot) - 1) {
      UNROLL for (size_t s = 0; s < kTogether; s++) {
        const Split x = loadParts(tail.spectra + slot * 2 * size + i + s * W, size);
        const Split h = loadParts(tail.response + part * 2 * size + i + s * W, size);
        sums[s] = {fmadd(x.re, h.re, fmadd(-x.im, h.im, sums[s].re)), fmadd(x.re, h.im, fmadd(x.im, h.re, sums[s].im))};
      }
    }
    UNROLL for (size_t s = 0; s < kTogether; s++) storeParts(sum + i + s * W, size, sums[s]);
  }
  const float* valid = inverse(sum, spare, tail.twiddles + size * __builtin_ctzll(size), size) + tail.block;
  for (size_t i = 0; i < tail.block; i += W) {
    if (tail.width == 2) storeSplit(tail.share + 2 * i, loadParts(valid + i, size), W);
    else store(tail.share + i, load(valid + i));
  }
}

void addTail(float* out, const float* in, size_t n, const iqflow::Tail& tail, uint64_t index, size_t decimation) {
  const size_t width = tail.width, block = tail.block;
  for (size_t done = 0, k = 0; done < n * decimation;) {
    const size_t at = (index + done) % block, left = n * decimation - done, take = left < block - at ? left : block - at;
    if (at == 0) nextBlock(tail, in + done * width, (index + done) / block);
    const float* share = tail.share + at * width;
    if (decimation == 1) {
      float* y = out + done * width;
      forLanes(take * width, LANES(i, lanes) { storeSome(y + i, loadSome(y + i, lanes) + loadSome(share + i, lanes), lanes); });
    } else {
      for (; k * decimation < done + take; k++) {
        for (size_t part = 0; part < width; part++) out[k * width + part] += share[(k * decimation - done) * width + part];
      }
    }
    done += take;
  }
}

}  // namespace
