// What carries out a Farm's steps: the real ranks, or a stand-in that plays many ranks in one process.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "bsf/farm/partition.hpp"
#include "bsf/farm/profile.hpp"
#include "bsf/stop.hpp"

namespace bsf {

/// How far a loop got.
struct Repetition {
  std::int64_t iterations = 0;
  bool has_ended = false;  ///< Its body said so.
};

/// Called on the master only, but for the steps of a loop. Lists have small numbers, which are reused; `kind` and `job`
/// are indices into Registry<ListCode> and Registry<JobCode>.
class Engine {
 public:
  virtual ~Engine() = default;

  [[nodiscard]] virtual int ranks() const = 0;
  /// The threads that every rank can run without taking another's core.
  [[nodiscard]] virtual int default_threads() const = 0;
  /// The part of a list that lives on the master's node.
  [[nodiscard]] virtual double share_on_node() const { return 1; }

  /// Gives each rank its share of default-constructed elements.
  virtual void open(int list, int kind, const Partition& partition) = 0;
  virtual void close(int list) noexcept = 0;
  /// Maps the whole list. The result lasts until this job next runs on this list.
  virtual void* step(int list, int job, const void* order) = 0;
  /// Maps `range` only, which lies within the share of `rank`. No other rank hears of it.
  virtual void* visit(int list, int job, const void* order, int rank, Range range) = 0;
  /// Runs a loop's body once, and again until it ends, has run `most` times, or `stop` has a reason.
  virtual Repetition repeat(int loop, void* body, std::int64_t most, const Stop& stop);

  /// Forgets all timings, and starts to record each step's phases too if `trace`.
  virtual void start_profile(bool trace) = 0;
  /// Loading has ended, and what follows counts as solving.
  virtual void loaded() {}
  /// Solving has ended; a later call moves that moment.
  virtual void solved() {}
  /// What each rank has timed since start_profile().
  virtual std::vector<Profile> profiles() = 0;

  /// Lines for the log, on where the farm cannot do what its settings ask.
  std::vector<std::string> take_notes() { return std::exchange(notes_, {}); }

 protected:
  /// There is one at most for each job.
  void note(int job, std::string line);
  [[nodiscard]] bool is_noted(int job) const { return job < std::ssize(is_noted_) && is_noted_[job]; }
  void forget_notes() {
    is_noted_.clear();
    notes_.clear();
  }

 private:
  friend class ListHandle;
  std::vector<std::string> notes_;
  std::vector<bool> is_noted_;
  std::vector<bool> list_in_use_;
};

}  // namespace bsf
