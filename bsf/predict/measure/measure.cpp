#include "bsf/predict/measure/measure.hpp"

#include <fmt/format.h>
#include <malloc.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "bsf/io/limits.hpp"
#include "bsf/io/trial_files.hpp"
#include "bsf/predict/model/scaling.hpp"
#include "bsf/predict/statistics.hpp"
#include "bsf/run/execute.hpp"

namespace bsf::predict {
namespace {

constexpr int most_passes = 5;
constexpr double least_uncertainty = 0.05;
constexpr double single_pass_uncertainty = 0.1;

using Limit = std::optional<std::int64_t>;  // On iterations.

// One run on the rehearsal engine.
struct Pass {
  int ranks = 1;
  Limit limit;
  std::vector<JobCosts> costs;
  RunResult result;
  double load_seconds = 0;
  double solve_seconds = 0;
  double peak_bytes = 0;

  [[nodiscard]] double seconds_per_iteration() const {
    return solve_seconds / std::max(static_cast<double>(result.iterations), 1.0);
  }
};

// The counts asked about if they are few, and otherwise the powers of two that cover them.
std::vector<int> ranks_to_rehearse(const std::vector<int>& asked) {
  std::set<int> ranks{2};
  const int most = std::min(asked.empty() ? default_most_ranks : std::ranges::max(asked), default_most_ranks);
  const bool few = !asked.empty() && asked.size() <= 13 && std::ranges::max(asked) <= most;
  if (few) ranks.insert(asked.begin(), asked.end());
  // Fill wide gaps, because the cost of each rehearsal is estimated from the two before it.
  for (int count = 2; count < 2 * most; count *= few ? 4 : 2) {
    const auto next = ranks.lower_bound(count);
    if (next == ranks.end() || *next >= (few ? 4 : 2) * count) ranks.insert(std::min(count, most));
  }
  ranks.erase(1);
  return {ranks.begin(), ranks.end()};
}

std::vector<JobCosts> median_costs(const std::vector<Pass>& passes) {
  std::vector<JobCosts> costs = passes.front().costs;
  for (std::size_t entry = 0; entry < costs.size(); ++entry) {
    for (const Quantity quantity : all_quantities) {
      std::vector<double> values;
      values.reserve(passes.size());
      for (const Pass& pass : passes) values.push_back(pass.costs[entry].*quantity);
      costs[entry].*quantity = median(values);
    }
  }
  return costs;
}

// Scales the costs of a brief run as those of one rank grow from the same brief run to the whole.
void scale_to_whole_run(JobCosts& job, const JobCosts& brief, const JobCosts& whole, double iteration_ratio) {
  const double calls = brief.calls > 0 ? whole.calls / brief.calls : iteration_ratio;
  const double work = brief.work > 0 ? whole.work / brief.work : calls;
  const JobCosts before = job;
  for (const Quantity quantity : all_quantities) job.*quantity *= calls;
  job.work = before.work * work;
  job.imbalance = before.imbalance * work;
  if (brief.master > 0) job.master = before.master * whole.master / brief.master;
  // A job that starts after the brief run has ended was measured on one rank only.
  if (before.calls == 0 && brief.calls == 0 && whole.calls > 0) {
    job = whole;
    job.trips = job.calls;
  }
}

class Measurer {
 public:
  Measurer(Node config, const MeasureOptions& options) : config_(std::move(config)), options_(options) {}

  Measurement run() {
    rehearse_reference();
    deadline_ = processor_seconds() + options_.budget;
    const std::vector<JobCosts> watched = options_.footprints ? watch_footprints() : std::vector<JobCosts>();
    rehearse_first_pass();
    rehearse_more_passes();
    for (const auto& [key, passes] : passes_) {
      if (key.first > 1 || key.second == whole_) measurement_.rehearsals.push_back(whole_run(passes, watched));
    }
    measurement_.uncertainty = scatter();
    add_notes();
    return measurement_;
  }

 private:
  Pass rehearse(int ranks, Limit limit, bool watch = false) const {
    if (!options_.quiet) {
      fmt::print(stderr, "{} {} rank{}{}\n", watch ? "watching the memory of" : "rehearsing", ranks,
                 ranks > 1 ? "s" : "", limit ? fmt::format(" for {} iterations", *limit) : "");
    }
    Node config = config_;
    if (limit) config.set("limits.iterations", Node::scalar(std::to_string(*limit)));
    const TrialFiles files;
    malloc_trim(0);  // A real run starts with fresh pages too.
    Rehearsal rehearsal(ranks, watch);
    RunResult result = run_config(rehearsal, config, {.quiet = true});
    Stop().check();
    result.profiles.clear();
    return {ranks,
            limit,
            rehearsal.costs(),
            std::move(result),
            rehearsal.load_seconds(),
            rehearsal.solve_seconds(),
            rehearsal.peak_bytes()};
  }

  const Pass& keep(Pass pass) { return passes_[{pass.ranks, pass.limit}].emplace_back(std::move(pass)); }

  void rehearse_reference() {
    const double seconds = Setup(config_).settings.time_limit.value_or(options_.reference_seconds);
    config_.set("limits.seconds", Node::scalar(fmt::format("{}", seconds)));
    reference_ = rehearse(1, {});
    const RunResult& result = reference_.result;
    if (result.outcome.status == Status::time_limit) {
      if (result.iterations == 0) {
        throw InputError(config_.where,
                         fmt::format("no iteration began in {} s on one rank; raise --time-limit, or predict "
                                     "from smaller models with --size-key and --sizes",
                                     seconds));
      }
      whole_ = reference_.limit = result.iterations;
      measurement_.cut_short = true;
    }
    // From here on iterations end the runs. This limit only keeps a plugin that counts none from running for ever.
    config_.set("limits.seconds", Node::scalar(fmt::format("{}", 10 * (seconds + options_.budget))));
    measurement_.problem = result.problem;
    measurement_.threads = result.threads;
    measurement_.iterations = static_cast<double>(result.iterations);
    keep(reference_);
  }

  // The whole run, or a quarter of it, a sixteenth, ...: few lengths, since each needs a run on one rank to compare
  // with.
  [[nodiscard]] Limit limit_for(double seconds, double seconds_per_iteration) const {
    constexpr std::int64_t fewest = 4;
    std::int64_t iterations = reference_.result.iterations;
    while (iterations / 4 >= fewest && static_cast<double>(iterations) * seconds_per_iteration > seconds)
      iterations /= 4;
    return iterations == reference_.result.iterations ? whole_ : iterations;
  }

  [[nodiscard]] std::vector<JobCosts> watch_footprints() const {
    return rehearse(1, limit_for(options_.budget / 10, reference_.seconds_per_iteration()), true).costs;
  }

  // Rises through the rank counts; what the last two cost shows what the next will.
  void rehearse_first_pass() {
    const std::vector<int> targets = ranks_to_rehearse(options_.ranks);
    const double memory = resident_bytes() + available_memory() / 2;
    Pass before = reference_;
    Pass last = reference_;
    for (std::size_t index = 0; index < targets.size(); ++index) {
      const int ranks = targets[index];
      const double reach = (ranks - last.ranks) / std::max(last.ranks - before.ranks + 0.0, last.ranks / 2.0);
      const auto next = [&](double earlier, double later) { return later + reach * std::max(later - earlier, 0.0); };
      const double left = deadline_ - processor_seconds();
      const double share = left / static_cast<double>(targets.size() - index);
      const double load = next(before.load_seconds, last.load_seconds);
      const double iteration = next(before.seconds_per_iteration(), last.seconds_per_iteration());
      const Limit limit = limit_for(share - load, iteration);
      const double cost =
          load + iteration * std::max(static_cast<double>(limit.value_or(reference_.result.iterations)), 1.0);
      // Extrapolation needs two counts above one rank, so these run even beyond the budget.
      const bool needed = last.ranks == 1 || (last.ranks == 2 && ranks >= 8);
      const bool worth =
          cost < 1.5 * share || (cost < left && (ranks >= 8 * last.ranks || index + 1 == targets.size()));
      if (next(before.peak_bytes, last.peak_bytes) > memory && last.ranks > 1) break;
      if (!needed && !worth) continue;
      try {
        before = std::exchange(last, keep(rehearse(ranks, limit)));
        if (!passes_.contains({1, limit})) keep(rehearse(1, limit));
      } catch (const InputError& error) {
        measurement_.notes.push_back(fmt::format("The config cannot run on {} ranks here: {}.", ranks, error.cause()));
      }
    }
  }

  void rehearse_more_passes() {
    double pass_seconds = 0;
    for (const auto& [key, passes] : passes_)
      pass_seconds += passes.front().load_seconds + passes.front().solve_seconds;
    for (int pass = 1; pass < most_passes && processor_seconds() + pass_seconds < deadline_; ++pass) {
      options_.quiet = true;
      for (auto& [key, passes] : passes_) passes.push_back(rehearse(key.first, key.second));
    }
  }

  [[nodiscard]] Rehearsed whole_run(const std::vector<Pass>& passes, const std::vector<JobCosts>& watched) const {
    const Pass& first = passes.front();
    Rehearsed rehearsed{first.ranks, median_costs(passes)};
    if (first.limit != whole_) {
      const std::vector<JobCosts> brief = median_costs(passes_.at({1, first.limit}));
      const std::vector<JobCosts> whole = median_costs(passes_.at({1, whole_}));
      const double ratio = measurement_.iterations / std::max(static_cast<double>(first.result.iterations), 1.0);
      for (std::size_t entry = 0; entry < whole.size(); ++entry) {
        JobCosts& job = rehearsed.jobs[entry];
        scale_to_whole_run(job, brief[entry], whole[entry], ratio);
        if (job.trips > 0 && passes.front().costs[entry].calls == 0 && !job.visits) job.mappers *= first.ranks;
      }
    }
    for (std::size_t entry = 0; entry < watched.size(); ++entry) {
      JobCosts& job = rehearsed.jobs[entry];
      if (watched[entry].calls > 0) job.footprint = job.calls * watched[entry].footprint / watched[entry].calls;
    }
    return rehearsed;
  }

  // Twice the root mean square of the passes' relative deviations.
  [[nodiscard]] double scatter() const {
    double squares = 0;
    double freedom = 0;
    for (const auto& [key, passes] : passes_) {
      const auto count = static_cast<double>(passes.size());
      double mean = 0;
      for (const Pass& pass : passes) mean += pass.solve_seconds / count;
      for (const Pass& pass : passes) squares += mean > 0 ? std::pow(pass.solve_seconds / mean - 1, 2) : 0;
      freedom += count - 1;
    }
    return freedom > 0 ? std::max(2 * std::sqrt(squares / freedom), least_uncertainty) : single_pass_uncertainty;
  }

  void add_notes() {
    const RunResult& result = reference_.result;
    if (!is_definite(result.outcome.status)) {
      measurement_.notes.push_back(
          fmt::format("The run on one rank ended with {}: the times are for its {} iterations.",
                      to_string(result.outcome.status), result.iterations));
    }
  }

  Node config_;
  MeasureOptions options_;
  Pass reference_;
  Limit whole_;  // Set if the time limit cut the reference short.
  double deadline_ = 0;
  std::map<std::pair<int, Limit>, std::vector<Pass>> passes_;  // The passes of each rank count and length.
  Measurement measurement_;
};

}  // namespace

Measurement measure(const Node& config, const MeasureOptions& options) { return Measurer(config, options).run(); }

}  // namespace bsf::predict
