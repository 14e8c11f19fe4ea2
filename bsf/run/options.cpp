#include "bsf/run/options.hpp"

namespace bsf {

void RunOptions::declare_settings(Keys& options) {
  options.add("set", assignments, "KEY=VALUE: set a dotted key of the config; repeatable");
  options.add("threads", threads, "Threads on each rank").at_least(1).at_most(most_threads);
  options.add("time-limit", time_limit, "Stop after this many seconds").at_least(0);
  options.add("quiet", quiet, "Show no progress");
}

void RunOptions::declare(Keys& options) {
  declare_settings(options);
  options.add("json", json, "Write the result as JSON; - is standard output");
  options.add("solution", solution, "Write the solution: .json, .csv or .sol");
  options.add("report", report, "Write an HTML page that shows the run's convergence");
  options.add("trace", trace, "Write each rank's phases in Chrome's trace format");
  options.add("checkpoint", checkpoint, "Save the state here, at intervals and at an early stop");
  options.add("resume", resume, "Continue from this checkpoint");
}

void RunOptions::apply_to(Node& config) const {
  for (const std::string& assignment : assignments) config.apply(assignment);
  if (threads) config.set("farm.threads", Node::scalar(std::to_string(*threads), {"--threads"}));
  if (time_limit) config.set("limits.seconds", Node::scalar(detail::show_real(*time_limit), {"--time-limit"}));
}

void RunSettings::declare(Keys& config) {
  Keys& farm_keys = config.section("farm", "How the ranks work");
  farm_keys.add("threads", farm.threads, "Threads on each rank; 0 means the cores that it may use")
      .at_least(0)
      .at_most(most_threads);
  farm_keys.choice("master", farm.dedicated_master, {{"works", false}, {"dedicated", true}},
                   "Whether the master maps a share too");
  farm_keys.add("reproducible", farm.reproducible, "Give the same bits on any number of ranks and threads");
  Keys& limits = config.section("limits", "When to stop without an answer");
  limits.add("seconds", time_limit, "Wall-clock time, loading included").at_least(0);
  limits.add("iterations", iteration_limit, "Iterations of this run").at_least(0);
  limits.add("memory", memory_gib, "GiB on each node; by default, what is available").above(0);
  config.section("checkpoint", "With --checkpoint")
      .add("seconds", checkpoint_seconds, "Time between saves")
      .at_least(0);
}

}  // namespace bsf
