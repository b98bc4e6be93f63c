// A virtual transmit stream. It treats late and missing packets as a USRP does, and logs every burst.
#pragma once
#include <SoapySDR/Constants.h>
#include <SoapySDR/Errors.h>

#include <deque>

#include "board.h"

class Transmit {
 public:
  // `skipsBurst`: after an error the rest of the burst is dropped, and not just the packet.
  Transmit(Board& board, size_t channel, bool skipsBurst)
      : board_(board), side_(board.tx), channel_(channel), skipsBurst_(skipsBurst) {}

  ~Transmit() {
    finish(false);
    board_.log("transmit_stop");
  }

  int write(const Sample* samples, size_t offered, int flags, Ns deviceTime, long timeoutUs) {
    board_.checkPlugged();
    Air& air = *board_.air;
    const Ns time = flags & SOAPY_SDR_HAS_TIME ? deviceTime - board_.epoch : air.now();
    if (board_.origin < 0) board_.origin = time;
    starve();
    const bool first = !sending() && !skipping_;
    if (board_.fault("jam", bursts_ - !first)) return air.waitUntil(air.now() + timeoutUs * 1000LL), SOAPY_SDR_TIMEOUT;
    if (std::exchange(hesitates_, false)) return SOAPY_SDR_TIMEOUT;
    size_t count = offered;
    if (first) {
      const double number = bursts_++;
      start_ = time;
      submitted_ = air.now();
      leastLead_ = time - submitted_;
      if (time < air.now() || board_.fault("late", number)) fail(SOAPY_SDR_TIME_ERROR, std::max(time, air.now()));
      if (board_.fault("sequence", number)) fail(SOAPY_SDR_STREAM_ERROR, time);
      if (board_.fault("underflow", number)) fail(SOAPY_SDR_UNDERFLOW, time);
      hesitates_ = board_.fault("partial", number) && offered > 1;
      if (hesitates_) count /= 2;
    }
    const bool last = flags & SOAPY_SDR_END_BURST && count == offered;
    if (!skipping_) radiate(samples, count);
    if (last) finish(true);
    skipping_ &= skipsBurst_ && !last;
    return count;
  }

  int status(int& flags, Ns& deviceTime) {
    starve();
    if (errors_.empty() || errors_.front().second > board_.air->now()) return SOAPY_SDR_TIMEOUT;
    const auto [error, time] = errors_.front();
    errors_.pop_front();
    flags = SOAPY_SDR_HAS_TIME;
    deviceTime = time + board_.epoch;
    return error;
  }

 private:
  bool sending() const { return !levels_.empty(); }
  Ns timeOf(size_t index) const { return start_ + std::llround(index * 1e9 / side_.rate); }

  void fail(int error, Ns time) {
    errors_.emplace_back(error, time);
    skipping_ = true;
    board_.log("transmit_error", {{"code", error}});
  }

  void starve() {
    const Ns end = timeOf(levels_.size());
    if (!sending() || end >= board_.air->now()) return;
    finish(false);
    fail(SOAPY_SDR_UNDERFLOW, end);
    skipping_ = skipsBurst_;
  }

  // Within a burst samples follow each other, whatever their packets' times say.
  void radiate(const Sample* samples, size_t count) {
    const double dsp = side_.dsp[channel_];
    // The digital mixer starts from phase 0 with each burst.
    const double turns = side_.turns - std::fmod(dsp * (start_ * 1e-9), 1);
    const Ns from = timeOf(levels_.size()), to = timeOf(levels_.size() + count);
    Segment segment{{}, from, to, side_.rate, board_.carrier(side_.lo + dsp), turns, 0};
    board_.name.copy(segment.sender, sizeof segment.sender - 1);
    board_.air->radiate(segment, samples, count);
    leastLead_ = std::min(leastLead_, from - board_.air->now());
    for (size_t k = 0; k < count; k++) levels_.push_back(std::abs(samples[k]));
  }

  // `level` is the median magnitude, and `onset` the time of the first sample above half of it.
  void finish(bool ended) {
    if (!sending()) return;
    std::vector<float> sorted = levels_;
    std::sort(sorted.begin(), sorted.end());
    const float level = sorted[sorted.size() / 2];
    const auto onset = std::find_if(levels_.begin(), levels_.end(), [&](float x) { return x > level / 2; });
    board_.log("burst", {{"start", start_},
                         {"end", timeOf(levels_.size())},
                         {"onset", timeOf(onset - levels_.begin())},
                         {"submitted", submitted_},
                         {"leastLead", leastLead_},
                         {"length", levels_.size()},
                         {"level", level},
                         {"peak", sorted.back()},
                         {"frequency", side_.lo + side_.dsp[channel_]},
                         {"ended", ended}});
    levels_.clear();
  }

  Board& board_;
  const Side& side_;
  const size_t channel_;
  const bool skipsBurst_;
  std::vector<float> levels_;
  std::deque<std::pair<int, Ns>> errors_;
  Ns start_ = 0, submitted_ = 0, leastLead_ = 0;
  int bursts_ = 0;
  bool skipping_ = false, hesitates_ = false;
};
