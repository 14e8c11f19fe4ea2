// bsf check: what the checks found, in words.
#include <fmt/format.h>

#include <array>
#include <nlohmann/json.hpp>

#include "bsf/check/checks.hpp"
#include "bsf/cli/command.hpp"
#include "bsf/io/output.hpp"

namespace bsf::check {
namespace {

struct Explanation {
  std::string_view name;
  std::string_view fault;
  std::string_view advice;
};

// In the order of Fault.
constexpr std::array<Explanation, 7> explanations = {{
    {"unrepeatable", "the same run gives another result the second time",
     "Elements and results may depend on nothing but the order and the element's index. Look for a global or static "
     "variable, rand(), a clock, or a member without a value; bsf::uniform() gives random numbers by index."},
    {"wire", "its order does not survive the wire",
     "Other ranks get only the members that wire() names. Name them all, or remove wire(): a plain struct needs none."},
    {"wire", "its result does not survive the wire",
     "The master gets only the members that wire() names. Name them all, or remove wire(): a plain struct needs none. "
     "A result must own its data, so it cannot hold a span."},
    {"identity", "the identity is wrong: reducing it with a result changes that result",
     "Every rank and thread starts from the identity, so it must add nothing: 0 for a sum, 1 for a product, infinity "
     "for a minimum. Without identity() it is Result{}."},
    {"associativity", "reduce is not associative: (a·b)·c differs from a·(b·c)",
     "The tree groups results differently at each rank count. For a mean, carry the sum and the count and divide on "
     "the master; for a difference, add the negated terms."},
    {"partition", "the result depends on the partition, and so on the rank and thread count",
     "Mapping two shares and reducing must equal mapping both into one result. See that map adds to its result and "
     "does not assign it, that reduce treats every member as map does, and that nothing but the cutting of blocks uses "
     "farm.workers() or farm.lanes()."},
    {"threads", "the result changes when threads map at the same time",
     "map may write only to its own element and result. Look for a static or global scratch variable."},
}};

std::string name_of(int job) {
  if (job == every_job) return "the plugin";
  const JobCode& code = Registry<JobCode>::all()[job];
  return code.sets_up ? "building the list" : "job " + code.name();
}

std::string message_of(const Finding& finding) {
  std::string fault(explanations.at(static_cast<std::size_t>(finding.fault)).fault);
  if (finding.fault == Fault::order_wire && Registry<JobCode>::all()[finding.job].sets_up) {
    fault = "an element or its builder does not survive the wire";
  }
  return fmt::format("{}: {}{}", name_of(finding.job), fault,
                     finding.evidence.empty() ? "" : " (" + finding.evidence + ")");
}

struct CheckCommand {
  static constexpr Joins joins = Joins::never;
  std::filesystem::path config;
  std::int64_t iterations = 20;
  RunOptions options{.time_limit = 10};

  void declare(Keys& keys) {
    keys.add("config", config, "A config of the plugin, best at a small size").positional();
    keys.add("iterations", iterations, "Compare the steps of so many iterations").at_least(1);
    keys.add("json", options.json, "Write the findings as JSON; - is standard output");
    options.declare_settings(keys);
  }

  int execute(Cluster& /*cluster*/) const {
    require_writable(options.json);
    require_distinct(options.json, config);
    const CheckResult found = run_checks(read_yaml(config), options, iterations);
    nlohmann::ordered_json json = {{"format", 1}, {"passed", found.findings.empty()}, {"notes", found.notes}};
    json["jobs"] = json["findings"] = nlohmann::ordered_json::array();
    std::string text;
    for (const int job : found.jobs) {
      if (Registry<JobCode>::all()[job].sets_up) continue;
      json["jobs"].push_back(Registry<JobCode>::all()[job].name());
      text += fmt::format("checked {}\n", name_of(job));
    }
    for (const std::string& note : found.notes) text += fmt::format("note: {}\n", note);
    for (const Finding& finding : found.findings) {
      const Explanation& explanation = explanations.at(static_cast<std::size_t>(finding.fault));
      json["findings"].push_back(
          {{"fault", explanation.name}, {"message", message_of(finding)}, {"advice", explanation.advice}});
      text += fmt::format("FAILED: {}\n  {}\n", message_of(finding), explanation.advice);
    }
    if (found.findings.empty()) text += "passed: identity, associativity, partition, threads, wire\n";
    if (!options.json.empty()) write_file(options.json, json.dump(2) + '\n');
    if (options.json != "-") print(text);
    return found.findings.empty() ? 0 : 1;
  }
};

const Command<CheckCommand> command("check", "Tests a plugin against the skeleton's contract");

}  // namespace
}  // namespace bsf::check
