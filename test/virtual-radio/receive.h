// A virtual receive stream: packets with timestamps, holding what is on the air.
#pragma once
#include <SoapySDR/Constants.h>
#include <SoapySDR/Errors.h>

#include <random>

#include "board.h"

class Receive {
 public:
  Receive(Board& board, std::vector<size_t> channels, size_t packet)
      : packet(packet), board_(board), side_(board.rx), channels_(std::move(channels)), noise_(kNoise + packet) {
    std::normal_distribution<float> normal;
    const float sigma = board.number("noise", 0) / std::sqrt(2);
    for (Sample& sample : noise_) sample = sigma * Sample(normal(random_), normal(random_));
  }

  int activate(int flags, Ns deviceTime) {
    const bool timed = flags & SOAPY_SDR_HAS_TIME;
    if (timed && board_.model == "dongle") return SOAPY_SDR_NOT_SUPPORTED;
    start_ = timed ? deviceTime - board_.epoch : board_.air->now();
    late_ = start_ < board_.air->now() || (board_.origin < 0 && board_.fault("late_start"));
    active_ = !late_;
    next_ = 0;
    if (board_.origin < 0) board_.origin = start_;
    board_.log("receive", {{"start", start_}, {"locked", side_.settling <= 0}, {"packet", packet}});
    return 0;
  }

  void deactivate() {
    if (std::exchange(active_, false)) board_.log("receive_stop");
  }

  int read(void* const* buffers, size_t room, int& flags, Ns& deviceTime, long timeoutUs) {
    board_.checkPlugged();
    if (std::exchange(late_, false)) return SOAPY_SDR_TIME_ERROR;
    Air& air = *board_.air;
    if (active_ && air.now() - timeOf(next_) > fifo_) {
      next_ = indexAt(air.now());
      return SOAPY_SDR_OVERFLOW;
    }
    if (const int error = lose()) return error;
    int64_t count = std::min(room, packet);
    for (const Fault& fault : board_.faults) {
      if (indexIn(fault.at) > next_) count = std::min(count, indexIn(fault.at) - next_);
    }
    Ns due = timeOf(next_ + count);
    if (const Fault* stall = faultNow("stall")) due = std::max(due, timeOf(indexIn(stall->at + stall->length)));
    const Ns deadline = air.now() + timeoutUs * 1000LL;
    const bool sleeps = air.now() < due;
    air.waitUntil(active_ ? std::min(due, deadline) : deadline);
    if (!active_ || due > deadline) return SOAPY_SDR_TIMEOUT;
    // The machine's doing, which a benchmark must tell from the product's.
    if (sleeps && air.now() - due > kOverslept) board_.log("overslept", {{"due", due}});

    air.collect(collected_, heard_);
    const auto over = [&](const Segment& segment) { return segment.end < timeOf(next_); };
    heard_.erase(std::remove_if(heard_.begin(), heard_.end(), over), heard_.end());
    for (size_t i = 0; i < channels_.size(); i++) render(channels_[i], static_cast<Sample*>(buffers[i]), count);
    flags = board_.model == "dongle" ? 0 : SOAPY_SDR_HAS_TIME;
    deviceTime = timeOf(next_) + board_.epoch - (faultNow("reset") ? kSecond : 0);
    next_ += count;
    return count;
  }

  const size_t packet;

 private:
  static constexpr size_t kNoise = 1 << 16;
  static constexpr Ns kOverslept = 1'000'000;

  Ns timeOf(int64_t index) const { return start_ + std::llround(index * 1e9 / side_.rate); }
  int64_t indexAt(Ns time) const { return std::llround((time - start_) * 1e-9 * side_.rate); }
  int64_t indexIn(double seconds) const { return indexAt(board_.origin + std::llround(seconds * kSecond)); }
  const Fault* faultNow(const char* kind) const {
    return board_.fault(kind, board_.secondsIn(timeOf(next_)) + 0.5 / side_.rate);
  }

  // Skips the samples that a fault loses, and gives the error that goes with it.
  int lose() {
    for (const auto& [kind, error] :
         {std::pair{"overflow", SOAPY_SDR_OVERFLOW}, {"corrupt", SOAPY_SDR_CORRUPTION}, {"drop", 0}}) {
      if (const Fault* fault = faultNow(kind)) return next_ = indexIn(fault->at + fault->length), error;
    }
    return 0;
  }

  void render(size_t channel, Sample* out, int64_t count) {
    if (counts_) {
      for (int64_t n = 0; n < count; n++) out[n] = Sample((next_ + n) & 0xffffff, channel);
      return;
    }
    std::copy_n(&noise_[random_() % kNoise], count, out);
    if (std::abs(side_.dsp[channel]) > side_.bandwidth / 2) return;
    const double carrier = board_.carrier(side_.lo - side_.dsp[channel]);
    for (const Segment& segment : heard_) {
      const auto link = board_.hears.find(segment.sender);
      const double offset = segment.carrier - carrier;
      if (link == board_.hears.end() || segment.start > timeOf(next_ + count) || std::abs(offset) > side_.rate / 2) {
        continue;
      }
      const double gain = link->second * std::pow(10, side_.gain[channel] / 20);
      const int64_t length = std::llround((segment.end - segment.start) * 1e-9 * segment.rate);
      for (int64_t n = 0; n < count; n++) {
        const Ns time = timeOf(next_ + n);
        const int64_t k = std::floor((time - segment.start) * 1e-9 * segment.rate + 0.49);
        if (k < 0 || k >= length) continue;
        const double turns = segment.turns - side_.turns + offset * time * 1e-9;
        out[n] += board_.air->sample(segment, k) * Sample(std::polar(gain, 2 * M_PI * (turns - std::floor(turns))));
      }
    }
  }

  Board& board_;
  const Side& side_;
  const std::vector<size_t> channels_;
  const bool counts_ = board_.text("counts", "false") == "true";
  const Ns fifo_ = board_.number("fifo", 0.1) * kSecond;
  std::mt19937 random_{static_cast<unsigned>(std::hash<std::string>()(board_.name))};
  std::vector<Sample> noise_;
  std::vector<Segment> heard_;
  uint64_t collected_ = 0;
  Ns start_ = 0;
  int64_t next_ = 0;
  bool active_ = false, late_ = false;
};
