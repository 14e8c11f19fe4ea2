#include <fmt/format.h>

#include <map>

#include "bsf/cli/command.hpp"
#include "bsf/predict/commands/outputs.hpp"
#include "bsf/predict/fit/timings.hpp"
#include "bsf/predict/statistics.hpp"

namespace bsf::predict {
namespace {

constexpr double poor_fit = 0.15;

std::vector<Timing> medians(const std::vector<Timing>& timings) {
  std::map<int, std::vector<double>> by_ranks;
  for (const Timing& timing : timings) by_ranks[timing.ranks].push_back(timing.seconds);
  std::vector<Timing> result;
  result.reserve(by_ranks.size());
  for (const auto& [ranks, seconds] : by_ranks) result.push_back({ranks, median(seconds)});
  return result;
}

void add_notes(Findings& findings, const Fit& fit, const Scaling& scaling) {
  const int largest = findings.observed.back().ranks;
  if (fit.error > poor_fit) {
    findings.notes.push_back(
        fmt::format("The model misses the timings by {:.0f}% on average: trust it little.", 100 * fit.error));
  }
  if (fit.coefficients.per_level + fit.coefficients.per_rank == 0) {
    findings.notes.emplace_back("The fit has no cost that grows with the ranks, so it cannot place a peak.");
  } else if (scaling.best.ranks > largest) {
    findings.notes.push_back(fmt::format("The best count lies beyond the timings, which end at {} ranks.", largest));
  }
  if (findings.observed.front().ranks > 1)
    findings.notes.emplace_back("Speedups refer to the fitted time on one rank, which was not measured.");
}

struct FitCommand {
  static constexpr Joins joins = Joins::never;
  std::filesystem::path file;
  std::string model = "farm";
  std::vector<int> ranks;
  TimingColumns columns;
  Outputs outputs;
  bool quiet = false;

  void declare(Keys& options) {
    options.add("timings", file, "A CSV file with the columns ranks and seconds; - is standard input").positional();
    options.add("model", model, "The cost model").one_of({"farm", "bsf-2018", "bsf-2021", "amdahl"});
    declare_ranks(options, ranks);
    options.add("ranks-column", columns.ranks, "The heading or number of the column of ranks");
    options.add("seconds-column", columns.seconds, "The heading or number of the column of times");
    outputs.declare(options);
    options.add("quiet", quiet, "Show no progress");
  }

  [[nodiscard]] FitForm form() const {
    if (model == "bsf-2018") return FitForm::linear;
    if (model == "bsf-2021") return FitForm::tree;
    return model == "amdahl" ? FitForm::amdahl : FitForm::farm;
  }

  int execute(Cluster& /*cluster*/) const {
    outputs.check({file});
    const Timings timings = read_timings(file, columns);
    const int counts = distinct_ranks(timings.all);
    if (counts < needed_ranks(form())) {
      throw InputError({file.string(), timings.last_line},
                       fmt::format("the {} model needs timings of {} different rank counts, and there are {}{}", model,
                                   needed_ranks(form()), counts, counts >= 2 ? "; --model amdahl needs 2" : ""));
    }
    const Fit fit = fit_timings(timings.all, form());
    const Coefficients& found = fit.coefficients;
    Findings findings{.title = "Fit to " + file.filename().string(),
                      .model = model,
                      .parameters = {{"serial", found.serial},
                                     {"parallel", found.parallel},
                                     {"per_level", found.per_level},
                                     {"per_rank", found.per_rank},
                                     {"rms_error", fit.error}},
                      .observed = medians(timings.all),
                      .notes = timings.notes};
    std::vector<int> observed_ranks;
    for (const Timing& timing : findings.observed) observed_ranks.push_back(timing.ranks);
    const TimeModel time = [&](int count) { return fit.estimate(count); };
    const Scaling scaling = ranks.empty() ? search_scaling(time, observed_ranks) : scaling_at(time, ranks);
    add_notes(findings, fit, scaling);
    findings.scaling = scaling;
    outputs.deliver(findings);
    return 0;
  }
};

const Command<FitCommand> fit_command("fit", "Fits the cost model to measured times, and finds the best rank count");

}  // namespace
}  // namespace bsf::predict
