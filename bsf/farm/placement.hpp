// What the master knows of a list under dynamic balancing, and how it has a step run.
//
// A plugin never sees that a list has moved: its partition() stays the cut that it was opened with, its home. The list
// goes back there before anything that depends on where an element is.
#pragma once

#include <string_view>
#include <vector>

#include "bsf/farm/balancer.hpp"
#include "bsf/farm/job_code.hpp"

namespace bsf::detail {

/// How the ranks map one step.
struct Pacing {
  enum class Way : std::uint8_t {
    fixed,
    keeps_builder,  ///< The ranks keep the order, to rebuild elements that cannot travel.
    among_threads,  ///< On demand.
    among_ranks,
  };
  Way way = Way::fixed;
  std::uint8_t weight = 0;  ///< The steps that this one's times stand for; 0 if it is not timed.

  [[nodiscard]] bool is_plain() const { return way == Way::fixed && weight == 0; }
};

class Placement {
 public:
  Placement(const Partition& home, const ListCode& elements);

  [[nodiscard]] const Partition& home() const { return home_; }
  /// Whether it may leave its home at all, and whether elements may change ranks.
  [[nodiscard]] bool is_free() const { return pinned_for_.empty(); }
  [[nodiscard]] bool crosses_ranks() const { return is_free() && has_ranks_ && (travels_ || has_builder_); }
  /// Why there is less balancing than was asked for; empty if there is not.
  [[nodiscard]] std::string_view obstacle() const;

  /// Whether the job can run only with the list at home.
  [[nodiscard]] bool needs_home(const JobCode& job) const;
  /// `reason` is a literal.
  void pin(std::string_view reason);
  void pin_as_vector() { pin("it is a distributed vector, or its jobs use some"); }
  /// Call before each step or visit of the job.
  void begin(const JobCode& job);
  /// Call after that, for a step.
  Pacing pace(int job);
  /// For a step that was not fixed and untimed. Returns whether the balancer is due.
  bool end_step(int job, Pacing pacing, double seconds);

  Balancer balancer;
  bool is_away = false;

 private:
  struct JobPace {
    double seconds = -1;  ///< Of its last timed step.
    int untimed = 0;
  };

  Partition home_;
  bool has_ranks_;
  bool travels_;
  bool can_rebuild_;
  bool has_builder_ = false;  ///< No job can have changed the elements since they were built.
  std::string_view pinned_for_;
  std::vector<JobPace> jobs_;
};

}  // namespace bsf::detail
