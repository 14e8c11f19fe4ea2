#include "bsf/run/execute.hpp"

#include <exception>

#include "bsf/io/output.hpp"
#include "bsf/report/run_report.hpp"
#include "bsf/run/trace.hpp"

namespace bsf {
namespace {

const ProblemEntry& problem_of(const Node& config) {
  const Node* name = config.kind == Node::Kind::map ? config.find("problem") : nullptr;
  if (name != nullptr) return Registry<ProblemEntry>::find(name->text, "problem", name->where);
  for (const Node& entry : config.children) {
    if (is_misspelling(entry.key, "problem")) {
      throw InputError(entry.where, "unknown key " + quoted(entry.key) + "; did you mean 'problem'?");
    }
  }
  throw InputError({config.where.file, std::max<std::int64_t>(config.where.line, 1)},
                   "a config needs a line `problem: NAME`; `bsf list` shows the names");
}

/// Refuses, before any work, an output that cannot be written or that would replace an input or another output.
void check_outputs(const Node& config, const RunOptions& options) {
  std::vector<std::filesystem::path> taken = {config.where.file};
  if (const Node* model = config.find("model.file")) taken.push_back(model->base / model->text);
  for (const auto& path : {options.json, options.solution, options.report, options.trace, options.checkpoint}) {
    if (path.empty()) continue;
    require_writable(path);
    for (const auto& other : taken) require_distinct(path, other);
    if (path != options.checkpoint) require_distinct(path, options.resume);
    taken.push_back(path);
  }
}

}  // namespace

Setup::Setup(const ProblemEntry& entry) : name(entry.name), problem(entry.make()) {
  keys.add("problem", name, "The plugin that runs").required();
  problem->declare(keys);
  parameters_of(keys);
  settings.declare(keys);
  keys.add("format", format, "The version of the config format").at_least(1).at_most(1);
}

Setup::Setup(const Node& config) : Setup(problem_of(config)) { keys.read(config); }

RunResult run_config(Engine& engine, Node config, const RunOptions& options) {
  options.apply_to(config);
  Setup setup(config);
  check_outputs(config, options);
  config.set("problem", Node::scalar(std::string(problem_of(config).name), config.find("problem")->where));
  Run run(engine, setup.settings, options, std::move(config));
  Outcome outcome;
  try {
    outcome = setup.problem->solve(run);
  } catch (const Stopped& stopped) {
    run.loaded();
    outcome = {stopped.status};
  } catch (const std::exception&) {
    run.farm().rethrow_with_place();
  }
  setup.problem.reset();  // A plugin may hold lists, which must go before the farm.
  return run.finish(outcome);
}

int run_and_report(Engine& engine, Node config, const RunOptions& options) {
  const RunResult result = run_config(engine, std::move(config), options);
  // One output that fails does not cost the user the others.
  std::exception_ptr failure = result.output_failure;
  const auto deliver = [&](bool wanted, const auto& write) {
    try {
      if (wanted) write();
    } catch (const std::runtime_error&) {
      if (!failure) failure = std::current_exception();
    }
  };
  deliver(!options.json.empty(), [&] { write_file(options.json, to_json(result)); });
  deliver(options.json != "-" && options.solution != "-", [&] { print(to_summary(result)); });
  deliver(!options.trace.empty(), [&] { write_trace(result.profiles, options.trace); });
  deliver(!options.report.empty(), [&] { write_file(options.report, report::run_report(result)); });
  if (failure) std::rethrow_exception(failure);
  return is_definite(result.outcome.status) ? 0 : 1;
}

}  // namespace bsf
