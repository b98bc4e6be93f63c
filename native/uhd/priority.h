// Real-time scheduling of single threads. Raising a whole process would let V8's compiler threads hold up the radio.
#pragma once
#include <pthread.h>

namespace iqflow {

struct Priority {
  int policy;
  sched_param level;

  static Priority ofThisThread() {
    Priority priority{};
    pthread_getschedparam(pthread_self(), &priority.policy, &priority.level);
    return priority;
  }

  bool apply() const { return pthread_setschedparam(pthread_self(), policy, &level) == 0; }
};

// Raises this thread, or puts it back as it was. False if the system does not allow it.
inline bool setRealtime(bool on) {
  thread_local const Priority original = Priority::ofThisThread();
  Priority raised{SCHED_RR, {}};
  raised.level.sched_priority = 10;
  return (on ? raised : original).apply();
}

// A thread inherits its maker's priority. If that is real-time, this one goes a step higher, so as not to wait for it.
inline void outrankMaker() {
  Priority priority = Priority::ofThisThread();
  if (priority.policy != SCHED_RR && priority.policy != SCHED_FIFO) return;
  priority.level.sched_priority++;
  priority.apply();
}

}  // namespace iqflow
