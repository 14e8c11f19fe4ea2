#include "bsf/check/checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bsf/check/comparison.hpp"
#include "bsf/io/trial_files.hpp"
#include "bsf/predict/rehearsal/rehearsal.hpp"
#include "bsf/run/execute.hpp"

namespace bsf::check {
namespace {

// Loose, because rounding can make two whole runs stop an iteration apart.
constexpr double answer_tolerance = 1e-5;

/// The objective, and unless `objective_suffices` and there is one, the real numbers that the plugin recorded.
Numbers answer_of(const RunResult& result, bool objective_suffices) {
  Numbers numbers;
  if (result.outcome.objective) numbers(*result.outcome.objective);
  if (result.outcome.objective && objective_suffices) return numbers;
  for (const auto& [name, field] : result.fields) {
    if (name.find("seconds") != std::string::npos) continue;
    if (const auto* number = std::get_if<double>(&field)) numbers(*number);
    if (const auto* list = std::get_if<std::vector<double>>(&field)) for_each_number(*list, numbers);
  }
  return numbers;
}

std::optional<std::string> answers_differ(const RunResult& one, const RunResult& other) {
  if (one.outcome.status != other.outcome.status) {
    return fmt::format("{} against {}", to_string(one.outcome.status), to_string(other.outcome.status));
  }
  const std::vector<double> a = answer_of(one, true).values();
  const std::vector<double> b = answer_of(other, true).values();
  for (std::size_t k = 0; k < std::min(a.size(), b.size()); ++k) {
    if (std::abs(a[k] - b[k]) > answer_tolerance * (1 + std::abs(a[k])))
      return fmt::format("{} against {}", a[k], b[k]);
  }
  return std::nullopt;
}

class Checker {
 public:
  Checker(const Node& config, const RunOptions& options, std::int64_t iterations)
      : config_(config), options_(options), iterations_(iterations) {}

  CheckResult run() {
    Trial whole = run_trial({.whole = true}, nullptr);
    list_jobs(whole.recording);
    if (!repeats(whole)) return found_;
    const Trial cut = run_trial({}, nullptr);
    if (survives_the_wire(cut)) {
      const Trial reduced = run_trial({.tests_reduce = true}, &whole);
      if (reduced.divergence && found_.findings.empty())
        add(Fault::partition, reduced.divergence->job, "its order differs");
      if (reduced.most_pieces < 3) found_.notes.emplace_back("Associativity needs a list of three elements or more.");
    }
    if (const auto divergence = run_trial({.threaded = true}, &cut).divergence)
      add(Fault::threads, divergence->job, "");
    if (found_.findings.empty()) compare_layouts();
    return found_;
  }

 private:
  struct Trial {
    Recording recording;
    std::optional<Divergence> divergence;
    int most_pieces = 0;
    std::uint64_t answer = 0;
  };

  RunResult run_on(Engine& engine, int threads, std::vector<std::string> assignments) const {
    RunOptions options{
        .assignments = options_.assignments, .threads = threads, .time_limit = options_.time_limit, .quiet = true};
    options.assignments.insert(options.assignments.end(), assignments.begin(), assignments.end());
    const TrialFiles files;
    RunResult result = run_config(engine, config_, options);
    Stop().check();
    return result;
  }

  Trial run_trial(const StepMode& mode, const Trial* expected) {
    ReplayEngine engine(mode, expected != nullptr ? &expected->recording : nullptr);
    Trial trial;
    try {
      const RunResult result = run_on(engine, pieces, {fmt::format("limits.iterations={}", iterations_)});
      trial.answer = digest(answer_of(result, false));
      if (result.outcome.status == Status::time_limit) {  // What follows the limit is no part of a longer run.
        engine.recording.cut_short = true;
        engine.divergence.reset();
        master_repeats_ = false;
      }
    } catch (const std::runtime_error&) {
      if (expected == nullptr) throw;
      engine.divergence = Divergence{.in_result = true};
    }
    const bool complete = expected != nullptr && !engine.recording.cut_short && !engine.divergence;
    if (complete && trial.answer != expected->answer) engine.divergence = Divergence{expected->recording.steps.size()};
    if (engine.divergence && (engine.divergence->in_result || master_repeats_)) trial.divergence = engine.divergence;
    found_.findings.insert(found_.findings.end(), engine.findings.begin(), engine.findings.end());
    trial.recording = std::move(engine.recording);
    trial.most_pieces = engine.most_pieces;
    return trial;
  }

  void add(Fault fault, int job, std::string evidence) { found_.findings.push_back({fault, job, std::move(evidence)}); }

  void list_jobs(const Recording& recording) {
    for (const Recording::Step& step : recording.steps) {
      if (std::ranges::count(found_.jobs, step.job) == 0) found_.jobs.push_back(step.job);
    }
    if (found_.jobs.empty()) found_.notes.emplace_back("No job ran.");
  }

  bool repeats(const Trial& whole) {
    const std::optional<Divergence> divergence = run_trial({.whole = true}, &whole).divergence;
    if (divergence && divergence->in_result) {
      add(Fault::unrepeatable, divergence->job, "");
      return false;
    }
    if (divergence) {
      master_repeats_ = false;
      found_.notes.push_back(fmt::format(
          "The master's code does not repeat, as when it reads a clock; only its first {} steps were compared.",
          divergence->step));
    }
    return true;
  }

  bool survives_the_wire(const Trial& cut) {
    if (!run_trial({.sends_orders = true, .sends_results = true}, &cut).divergence) return true;
    const std::size_t known = found_.findings.size();
    for (const int job : found_.jobs) {
      if (run_trial({.sends_orders = true, .job = job}, &cut).divergence) add(Fault::order_wire, job, "");
      if (run_trial({.sends_results = true, .job = job}, &cut).divergence) add(Fault::result_wire, job, "");
    }
    if (found_.findings.size() == known) add(Fault::result_wire, every_job, "");
    return false;
  }

  void compare_layouts() {
    const auto run_whole = [&](int ranks, int threads, bool dedicated) {
      Rehearsal rehearsal(ranks);
      return run_on(rehearsal, threads, {dedicated ? "farm.master=dedicated" : "farm.master=works"});
    };
    const RunResult alone = run_whole(1, 1, false);
    if (!is_definite(alone.outcome.status)) {
      found_.notes.push_back(
          fmt::format("The whole run ended with {}, so answers on other rank counts were not compared.",
                      to_string(alone.outcome.status)));
      return;
    }
    for (const Layout& layout : {Layout{1, 2}, Layout{3, 1}, Layout{3, 2, true}}) {
      const RunResult other = run_whole(layout.ranks, layout.threads, layout.dedicated_master);
      const auto evidence = is_stopped(other.outcome.status) ? std::nullopt : answers_differ(other, alone);
      if (!evidence) continue;
      add(Fault::partition, every_job,
          fmt::format("on {} ranks of {} threads the answer is {}", layout.ranks, layout.threads, *evidence));
      return;
    }
  }

  const Node& config_;
  const RunOptions& options_;
  std::int64_t iterations_;
  bool master_repeats_ = true;
  CheckResult found_;
};

}  // namespace

CheckResult run_checks(const Node& config, const RunOptions& options, std::int64_t iterations) {
  return Checker(config, options, iterations).run();
}

}  // namespace bsf::check
