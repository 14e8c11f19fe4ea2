#include <fmt/format.h>

#include <algorithm>

#include "bsf/cli/command.hpp"
#include "bsf/predict/commands/outputs.hpp"
#include "bsf/predict/commands/published_findings.hpp"
#include "bsf/predict/measure/measure.hpp"
#include "bsf/predict/model/farm_model.hpp"
#include "bsf/predict/model/machine_file.hpp"
#include "bsf/run/options.hpp"

namespace bsf::predict {
namespace {

// "a,b" and a repeated option mean the same.
std::vector<std::string> split_at_commas(const std::vector<std::string>& texts) {
  std::vector<std::string> parts;
  for (const std::string& text : texts) {
    parts.emplace_back();
    for (const char letter : text) {
      if (letter == ',') {
        parts.emplace_back();
      } else if (letter != ' ') {
        parts.back() += letter;
      }
    }
  }
  return parts;
}

// The entries in brackets are no jobs of the plugin's, and matter only if they take time.
std::vector<JobCosts> jobs_to_show(const Measurement& measurement) {
  std::vector<JobCosts> jobs = measurement.at(2);
  double total = 0;
  for (const JobCosts& job : jobs) total += job.master + job.work;
  std::erase_if(jobs,
                [&](const JobCosts& job) { return job.name.starts_with('(') && job.master + job.work < total / 100; });
  return jobs;
}

struct PredictCommand {
  static constexpr Joins joins = Joins::never;
  std::filesystem::path config_file;
  std::filesystem::path machine_file;
  std::string model = "farm";
  std::vector<std::string> costs;
  std::vector<std::string> size_keys;
  std::vector<double> sizes;
  MeasureOptions measuring;
  RunOptions settings;
  Outputs outputs;

  void declare(Keys& options) {
    options.add("config", config_file, "The config to measure; a published model can do with --cost instead")
        .positional()
        .is_required = false;
    options.add("machine", machine_file, "The machine to predict for: from `bsf calibrate`, or in configs/machines");
    declare_ranks(options, measuring.ranks);
    options.add("model", model, "The cost model")
        .one_of({"farm", "bsf-2018", "bsf-2021", "newton-column", "newton-row", "newton-cell"});
    options.add("cost", costs, "NAME=VALUE,...: parameters of a published model, such as t_map=6e-3 or gamma=0.05");
    options.add("size-key", size_keys,
                "Extrapolate from smaller values of this config key; further keys shrink in proportion");
    options.add("sizes", sizes, "Those smaller values; by default 1/64, 1/32 and 1/16 of the config's").at_least(1);
    options.add("budget", measuring.budget, "Seconds for rehearsing more ranks, after the run on one")
        .at_least(0)
        .at_most(1e9);
    settings.declare_settings(options);
    outputs.declare(options);
  }

  void check() const {
    if (model == "farm" && !costs.empty())
      throw InputError({"--cost"}, "typed costs are for a published model; name one with --model");
    if (config_file.empty() && costs.empty())
      throw InputError({"predict"}, "a config is needed, or a published --model with its --cost values");
    if (!config_file.empty() && machine_file.empty()) {
      throw InputError(
          {"predict"},
          "--machine FILE is needed: write one with `bsf calibrate`, or take an example from configs/machines");
    }
    if (!sizes.empty() && size_keys.empty())
      throw InputError({"--sizes"}, "--size-key must say which key of the config takes them");
    outputs.check({config_file, machine_file});
  }

  [[nodiscard]] Node typed_costs() const {
    Node typed{.kind = Node::Kind::map, .where = {"--cost"}};
    for (const std::string& cost : split_at_commas(costs)) {
      const std::size_t equals = cost.find('=');
      if (equals == std::string::npos)
        throw InputError(typed.where, "expected NAME=VALUE, but got " + bsf::quoted(cost));
      typed.children.push_back(Node::scalar(cost.substr(equals + 1), typed.where));
      typed.children.back().key = cost.substr(0, equals);
    }
    return typed;
  }

  [[nodiscard]] Measurement measure_config(const Machine& machine) const {
    Node config = read_yaml(config_file);
    settings.apply_to(config);
    MeasureOptions options = measuring;
    options.quiet = settings.quiet;
    options.footprints = model == "farm" && machine.node.memory_bandwidth > 0;
    if (model != "farm") options.ranks = {1, 2};
    return size_keys.empty() ? measure(config, options)
                             : measure_by_sizes(config, split_at_commas(size_keys), sizes, options);
  }

  int execute(Cluster& /*cluster*/) const {
    check();
    const Node typed = typed_costs();
    const std::vector<int>& ranks = measuring.ranks;
    Findings findings{.title = "Prediction by the model " + model, .model = model};
    Machine machine;
    Measurement measurement;
    std::optional<MeasuredCosts> measured;
    if (!config_file.empty()) {
      machine = read_machine(machine_file);
      measurement = measure_config(machine);
      findings.title =
          fmt::format("Prediction for {} ({}) on {}, {} thread{} a rank", config_file.filename().string(),
                      measurement.problem, machine.name, measurement.threads, measurement.threads == 1 ? "" : "s");
      findings.jobs = jobs_to_show(measurement);
      findings.notes =
          prediction_notes(measurement, machine, ranks.empty() ? default_most_ranks : std::ranges::max(ranks));
      measured = {published_costs(measurement, machine), std::max(measurement.iterations, 1.0)};
    }
    const TimeModel time = model != "farm" ? published_model(findings, typed, measured)
                                           : [&](int count) { return farm_time(measurement, machine, count); };
    findings.scaling = ranks.empty() ? search_scaling(time) : scaling_at(time, ranks);
    outputs.deliver(findings);
    return 0;
  }
};

const Command<PredictCommand> predict_command(
    "predict", "Predicts a config's time, speedup and best rank count from a run in one process");

}  // namespace
}  // namespace bsf::predict
