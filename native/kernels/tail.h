// The later taps of a long filter, by partitioned fast convolution. They reach only samples from before the current
// block, so their share of its outputs is known as the block begins: nothing waits, and calls may end anywhere.
#pragma once
#include "fft.h"
#include "kernels.h"

namespace {

// Works out block `number`'s share from the two blocks of samples before it, at `in`, and from the earlier spectra.
void nextBlock(const iqflow::Tail& tail, const float* in, uint64_t number) {
  const size_t size = 2 * tail.block, newest = number % tail.parts;
  float* const sum = tail.scratch;
  transform(tail.spectra + newest * 2 * size, in, tail.width, tail.twiddles, size);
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
  transformBack(sum, tail.twiddles, size);
  const float* valid = sum + tail.block;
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
