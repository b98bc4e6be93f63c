// Whether this process has work in hand, from the thread states that Linux shows.
#pragma once
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <vector>

class IdleWatch {
 public:
  ~IdleWatch() { forget(); }

  // True if every other thread sleeps. One that only waits for a processor does not, however loaded the machine is.
  bool idle() {
    struct stat tasks;
    if (stat(kTasks, &tasks) == 0 && tasks.st_nlink != links_) list(), links_ = tasks.st_nlink;
    // Twice, since a thread may wake one that has been looked at, and then fall asleep.
    return asleep() && asleep();
  }

 private:
  static constexpr const char* kTasks = "/proc/self/task";

  bool asleep() {
    for (const int file : files_) {
      char line[64] = {};
      const char* name = pread(file, line, sizeof line - 1, 0) > 0 ? strrchr(line, ')') : nullptr;
      if (!name) links_ = 0;
      if (!name || name[2] != 'S') return false;
    }
    return true;
  }

  void list() {
    forget();
    for (const auto& task : std::filesystem::directory_iterator(kTasks)) {
      if (task.path().filename() == std::to_string(gettid())) continue;
      files_.push_back(open((task.path() / "stat").c_str(), O_RDONLY | O_CLOEXEC));
    }
  }

  void forget() {
    for (const int file : files_) close(file);
    files_.clear();
  }

  std::vector<int> files_;
  nlink_t links_ = 0;
};
