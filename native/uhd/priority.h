// Real-time scheduling: the streams first, then the graph, then the process's other threads.
#pragma once
#include <pthread.h>
#include <sched.h>

#include <filesystem>
#include <string>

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

inline Priority roundRobin(int level) {
  Priority priority{SCHED_RR, {}};
  priority.level.sched_priority = level;
  return priority;
}

// Only Linux lists a process's threads.
inline void applyToEveryThread([[maybe_unused]] const Priority& priority) {
#ifdef __linux__
  std::error_code ignored;
  for (const auto& task : std::filesystem::directory_iterator("/proc/self/task", ignored)) {
    sched_setscheduler(std::stoi(task.path().filename()), priority.policy, &priority.level);
  }
#endif
}

// Raises the process, or puts it back as it was. False if the system does not allow it. This thread waits for the
// garbage collector's and UHD's, so they rise too, but a step less: V8's compiler must not hold it up.
inline bool setRealtime(bool on) {
  static const Priority original = Priority::ofThisThread();
  const Priority own = on ? roundRobin(10) : original;
  if (!own.apply()) return false;
  applyToEveryThread(on ? roundRobin(9) : original);
  return own.apply();
}

// A thread inherits its maker's priority. If that is real-time, this one goes a step higher, so as not to wait for it.
inline void outrankMaker() {
  Priority priority = Priority::ofThisThread();
  if (priority.policy != SCHED_RR && priority.policy != SCHED_FIFO) return;
  priority.level.sched_priority++;
  priority.apply();
}

}  // namespace iqflow
