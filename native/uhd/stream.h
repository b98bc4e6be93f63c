// What receiving and transmitting share: a thread, a time base, and the way back to the host.
#pragma once
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <uhd/usrp/multi_usrp.hpp>
#include <utility>

#include "priority.h"
#include "ring.h"

namespace iqflow {

using Usrp = uhd::usrp::multi_usrp::sptr;
using Lock = std::unique_lock<std::mutex>;
using Seconds = std::chrono::duration<double>;

inline double hostSeconds() { return Seconds(std::chrono::steady_clock::now().time_since_epoch()).count(); }

struct StreamOptions {
  uhd::stream_args_t args;
  double rate;
  int64_t capacity;  // samples in the ring of each channel
  double timeout;    // seconds without an answer, after which the device counts as lost
  std::function<void()> wake;
};

struct Incident {
  const char* kind;
  int64_t index;
};

// UHD allows one thread in recv() or send() of a streamer. That is this thread; the public methods are the host's.
class Stream {
 public:
  Stream(Usrp usrp, StreamOptions options) : usrp_(std::move(usrp)), options_(std::move(options)) {}
  virtual ~Stream() = default;

  // Sample 0 is at `zero` on the device's clock.
  void start(uhd::time_spec_t zero) {
    if (thread_.joinable() || closing_) throw std::runtime_error("the stream has been started or closed");
    zero_ = zero;
    thread_ = std::thread([this] {
      outrankMaker();
      guard(&Stream::run);
      guard(&Stream::finish);
    });
  }

  // When it returns the device has stopped, and the stream no longer holds it.
  void close() {
    {
      Lock lock(mutex_);
      closing_ = true;
    }
    changed_.notify_all();
    if (thread_.joinable()) thread_.join();
    release();
    usrp_.reset();
  }

  std::vector<Incident> takeIncidents() {
    Lock lock(mutex_);
    return std::exchange(incidents_, {});
  }

  std::string failure() {
    Lock lock(mutex_);
    return failure_;
  }

 protected:
  virtual void run() = 0;
  // Stops the device, also after `run` has thrown.
  virtual void finish() = 0;
  virtual void release() = 0;

  uhd::time_spec_t timeOf(int64_t index) const { return zero_ + uhd::time_spec_t::from_ticks(index, options_.rate); }
  double secondsAt(const uhd::time_spec_t& time) const { return (time - zero_).get_real_secs(); }

  void report(const char* kind, int64_t index) {
    Lock lock(mutex_);
    if (incidents_.size() < kMaxIncidents) incidents_.push_back({kind, index});
    lock.unlock();
    options_.wake();
  }

  Usrp usrp_;
  const StreamOptions options_;
  uhd::time_spec_t zero_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::atomic<bool> closing_{false};
  std::string failure_;

 private:
  static constexpr size_t kMaxIncidents = 1 << 16;

  void guard(void (Stream::*step)()) {
    std::string what;
    try {
      return (this->*step)();
    } catch (const std::exception& error) {
      what = error.what();
    } catch (...) {
    }
    Lock lock(mutex_);
    if (failure_.empty()) failure_ = what.empty() ? "the driver failed without saying why" : what;
    lock.unlock();
    options_.wake();
  }

  std::vector<Incident> incidents_;
  std::thread thread_;
};

}  // namespace iqflow
