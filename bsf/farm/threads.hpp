// The threads of one rank.
#pragma once

#include "bsf/farm/partition.hpp"

namespace bsf {

class Threads {
 public:
  explicit Threads(int count = 1) : count_(count) {}
  [[nodiscard]] int count() const { return count_; }

  /// Calls body(0), ..., body(tasks - 1), task i on thread i % count(), and rethrows the first exception.
  /// Waking the threads costs a few microseconds.
  template <class Body>
  void for_each(Index tasks, const Body& body) const {
    run(tasks, &body, [](const void* erased, Index task) { (*static_cast<const Body*>(erased))(task); });
  }

 private:
  void run(Index tasks, const void* body, void (*call)(const void*, Index)) const;

  int count_;
};

/// The processors that this process may run on.
std::vector<int> allowed_cores();

/// OMP_NUM_THREADS if it is set; else `cores`, cut to the control group's processor quota.
int thread_allowance(int cores);
/// The same for a rank whose part of the quota is so many cores.
int thread_allowance(int cores, double quota);

}  // namespace bsf
