#include <fmt/format.h>
#include <unistd.h>

#include "bsf/cli/command.hpp"
#include "bsf/io/output.hpp"
#include "bsf/predict/measure/calibrate.hpp"
#include "bsf/predict/model/machine_file.hpp"
#include "bsf/report/markup.hpp"

namespace bsf::predict {
namespace {

std::string describe(const char* name, const Link& link) {
  if (link.bandwidths.empty()) return fmt::format("{:<15}not measured: no two ranks were placed so\n", name);
  return fmt::format("{:<15}latency {}, {} a message, {:.3g} GB/s for long messages\n", name,
                     report::format_seconds(link.latency), report::format_seconds(link.overhead),
                     link.bandwidths.back().bandwidth / 1e9);
}

std::string describe(const Machine& machine) {
  const Computer& node = machine.node;
  std::string text = describe("within a node", machine.shared_memory) + describe("between nodes", machine.network) +
                     fmt::format("{:<15}{:.3g} GB/s to one core, {:.3g} GB/s to all {}\n", "memory",
                                 node.core_bandwidth / 1e9, node.memory_bandwidth / 1e9, node.cores);
  if (const long processors = sysconf(_SC_NPROCESSORS_ONLN); processors != node.cores) {
    text += fmt::format(
        "Note: the master's node has {} processors, and the file takes its {} ranks for its cores. Start one "
        "rank on each core that you mean to use.\n",
        processors, node.cores);
  }
  if (constexpr double noisy = 0.3; machine.uncertainty > noisy) {
    text += fmt::format("Note: the times scatter by {:.0f}%. Calibrate again when the machine is quiet.\n",
                        100 * machine.uncertainty);
  }
  return text;
}

struct CalibrateCommand {
  static constexpr Joins joins = Joins::always;
  std::filesystem::path output;
  bool quiet = false;

  void declare(Keys& options) {
    options.add("output", output, "The machine file to write; - is standard output").required();
    options.add("quiet", quiet, "Show no progress");
  }

  int execute(Cluster& cluster) const {
    if (cluster.ranks() < 2) {
      throw InputError(
          {"calibrate"},
          "messages need two ranks or more: run `mpirun -np 2 bsf calibrate ...`, or `./bsfw -n 2 calibrate ...`");
    }
    require_writable(output);
    const Machine machine = calibrate(cluster, quiet);
    write_file(output, to_yaml(machine));
    if (output != "-") print(describe(machine));
    return 0;
  }
};

const Command<CalibrateCommand> calibrate_command(
    "calibrate", "Measures messages and memory into a machine file; run it under mpirun");

}  // namespace
}  // namespace bsf::predict
