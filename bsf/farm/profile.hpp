// One rank's timings of every phase of every job.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

namespace bsf {

enum class Phase : std::uint8_t {
  between,   ///< Before the step: sequential code on the master, waiting for the order on a worker.
  send,      ///< Passing the order down and the result up.
  map,       ///< Mapping this rank's share, and joining its threads' results.
  wait,      ///< Waiting for the results of the ranks below, and receiving them.
  reduce,    ///< Folding those results in.
  exchange,  ///< Trading the entries of distributed vectors with other ranks.
};
inline constexpr std::array<std::string_view, 6> phase_names = {"between", "send", "map", "wait", "reduce", "exchange"};

struct JobProfile {
  std::int64_t calls = 0;
  std::array<double, phase_names.size()> seconds{};
  std::int64_t order_bytes = 0;   ///< Over all calls, for one receiver. Nothing travels in a single process.
  std::int64_t result_bytes = 0;  ///< Over all calls, as sent by this rank.

  [[nodiscard]] double in(Phase phase) const { return seconds.at(static_cast<std::size_t>(phase)); }
};

struct TraceEvent {
  double begin = 0;  ///< Seconds since the profile started.
  float seconds = 0;
  std::int16_t job = 0;
  Phase phase = Phase::between;
};

struct Profile {
  std::vector<JobProfile> jobs;    ///< Indexed like Registry<JobCode>.
  std::vector<TraceEvent> events;  ///< The first ones only, when there are too many.
  std::int64_t events_dropped = 0;
  std::int64_t peak_bytes = 0;     ///< Of the process since it started; 0 where ranks share one.
  std::int64_t moves = 0;          ///< The times that the master has cut a list anew.
  std::int64_t elements_lent = 0;  ///< To other ranks, for one step.
};

/// Adds the time since its last lap to a phase, with one reading of the clock.
class Stopwatch {
 public:
  Stopwatch() { restart(0); }
  /// A stopwatch that is not `running` only counts.
  void restart(std::size_t most_events, bool running = true);
  void lap(int job, Phase phase) {
    if (running_ && weight_ > 0) count_lap(job, phase);
  }
  /// For a sample: the laps from now on count so many times, or with 0 read no clock. A trace gets all laps once.
  void set_weight(int weight) {
    if (weight != weight_ && most_events_ == 0) change_weight(weight);
  }
  JobProfile& job(int job) { return profile_.jobs[job]; }
  void count_move() { ++profile_.moves; }
  void count_lent(std::int64_t elements) { profile_.elements_lent += elements; }
  [[nodiscard]] Profile profile() const;

 private:
  [[nodiscard]] double ticks() const;
  void count_lap(int job, Phase phase);
  void change_weight(int weight);

  Profile profile_;  ///< With its times in ticks.
  std::size_t most_events_ = 0;
  bool running_ = true;
  int weight_ = 1;
  bool counts_cycles_ = false;
  std::uint64_t first_cycle_ = 0;
  double start_ = 0;  ///< In seconds.
  double last_ = 0;   ///< In ticks since the start.
};

}  // namespace bsf
