// bsf run, bsf list and bsf describe.
#include <fmt/format.h>

#include "bsf/cli/command.hpp"
#include "bsf/io/output.hpp"
#include "bsf/run/execute.hpp"

namespace bsf {
namespace {

struct RunCommand {
  std::filesystem::path config;
  RunOptions options;

  void declare(Keys& keys) {
    keys.add("config", config, "A YAML file that names a problem").positional();
    options.declare(keys);
  }
  int execute(Cluster& cluster) const { return run_and_report(cluster, read_yaml(config), options); }
};

struct ListCommand {
  static constexpr Joins joins = Joins::never;
  static int execute(Cluster& /*cluster*/) {
    std::string text;
    for (const std::string& name : Registry<ProblemEntry>::names()) {
      text += fmt::format("{:<12} {}\n", name, Registry<ProblemEntry>::find(name, "problem").summary);
    }
    print(text);
    return 0;
  }
};

std::string describe(const Keys& keys, int indent) {
  std::string text;
  for (const Key& key : keys.all()) {
    if (key.type == ValueType::section) {
      if (key.section.all().empty()) continue;
      text += fmt::format("\n{:{}}{}:  # {}\n{}", "", indent, key.name, key.help, describe(key.section, indent + 2));
      continue;
    }
    std::string kind = key.expectation();
    if (key.is_required) kind += "; required";
    const std::string line = fmt::format("{:{}}{}: {}", "", indent, key.name, key.default_text);
    text += fmt::format("{}{:<28} # {} ({})\n", indent == 0 && !text.empty() ? "\n" : "", line, key.help, kind);
  }
  return text;
}

struct DescribeCommand {
  static constexpr Joins joins = Joins::never;
  std::string problem;

  void declare(Keys& keys) {
    keys.add("problem", problem, "A plugin").positional().one_of(Registry<ProblemEntry>::names());
  }
  int execute(Cluster& /*cluster*/) const {
    const Location nowhere;  // Named, or GCC 14 warns that `entry` may refer to a temporary.
    const ProblemEntry& entry = Registry<ProblemEntry>::find(problem, "problem", nowhere);
    print(fmt::format("# {}\n# The keys of its configs, with their defaults.\n{}", entry.summary,
                      describe(Setup(entry).keys, 0)));
    return 0;
  }
};

const Command<RunCommand> run_command("run", "Runs the problem that a YAML config names");
const Command<ListCommand> list_command("list", "Lists the plugins");
const Command<DescribeCommand> describe_command("describe", "Shows a plugin's parameters, types and defaults");

}  // namespace
}  // namespace bsf
