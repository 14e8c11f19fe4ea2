// What one rank holds: its shares of the lists, and a workspace for each job that has run on them.
#pragma once

#include <memory>
#include <vector>

#include "bsf/farm/job_code.hpp"

namespace bsf {
namespace detail {
class Bindings;
enum class Side : std::uint8_t;
}  // namespace detail

class Worker {
 public:
  /// fold() leaves its result here.
  static constexpr int own_slot = 0;
  /// Free between folds, for a result that arrives from another rank.
  static constexpr int spare_slot = 1;
  /// Below this much work, waking threads and moving data between their caches costs more than it saves.
  static constexpr double seconds_worth_threads = 30e-6;

  explicit Worker(int rank) : rank_(rank) {}

  void open(int list, int kind, const Partition& partition);
  void close(int list);

  [[nodiscard]] int active_ranks(int list) const { return lists_[list].active_ranks; }
  [[nodiscard]] Range range(int list) const { return lists_[list].range; }
  Share& share(int list) { return *lists_[list].share; }
  Workspace& workspace(int list, int job) { return *prepared(list, job).workspace; }

  /// Maps the elements `range` of this rank's share into own_slot. Each thread's lane has a result of its own, and
  /// these are reduced in list order, so the bits do not depend on whether the threads were worth waking.
  /// Returns the result.
  void* fold(int list, int job, const void* order, Range range);

  /// The ranks that a step concerns: all of them if entries are exchanged.
  int ranks_of_step(int list, int job, const void* order);
  bool uses_vectors(int list, int job) { return prepared(list, job).uses_vectors; }
  /// For a job that uses vectors, before it folds `range`. If `is_strict`, each lane gets only the entries that it
  /// would have as a rank of its own.
  detail::Bindings& bind(int list, int job, const void* order, Range range, bool is_strict = false);
  /// Of the job's last result and the one before, as the master notes them.
  std::array<detail::ArrayShape, 2>& recent_shapes(int list, int job) { return prepared(list, job).recent_shapes; }

 private:
  struct JobState {
    std::unique_ptr<Workspace> workspace;
    double seconds = 0;  ///< The recent time of one fold, summed over its lanes.
    bool uses_vectors = false;
    /// For the sets of vectors that recent orders have named, the latest first.
    std::vector<std::shared_ptr<detail::Bindings>> bindings;
    std::array<detail::ArrayShape, 2> recent_shapes{};
  };
  struct ListState {
    std::unique_ptr<Share> share;
    Range range;
    std::vector<Range> lanes;  ///< One for each thread.
    int kind = -1;
    std::uint64_t cut = 0;
    int ranks = 1;
    int active_ranks = 1;
    std::vector<JobState> jobs;
  };

  JobState& prepared(int list, int job) {
    JobState& state = lists_[list].jobs[job];
    if (!state.workspace) prepare(list, job);
    return state;
  }
  void prepare(int list, int job);
  void rebind(int list, int job, std::span<const detail::Use> uses, Range range, bool is_strict);
  ListState& vector_of(const detail::Use& use);
  void fold_lanes(ListState& list, JobState& job, const void* order);

  int rank_;
  std::uint64_t epoch_ = 1;  ///< Bindings of an earlier one may point to storage that is gone.
  std::vector<ListState> lists_;
  std::vector<Range> busy_lanes_;
};

}  // namespace bsf
