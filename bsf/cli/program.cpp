#include "bsf/cli/program.hpp"

#include <fmt/format.h>
#include <malloc.h>

#include <cstdio>

#include "bsf/farm/launch.hpp"
#include "bsf/io/output.hpp"
#include "bsf/stop.hpp"

namespace bsf {
namespace {

int complain(const std::string& message, int exit_code) {
  static_cast<void>(std::fputs((message + '\n').c_str(), stderr));
  return exit_code;
}

// glibc raises these thresholds as it sees large blocks freed. Until then it returns freed pages to the system, and
// each new block costs page faults, so start at the final values.
void keep_freed_memory() {
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
}

/// Tasks that have not found each other would each do the whole run, and write the same files. Under a script they
/// may be meant to.
void check_alone(const Launch& launch) {
  if (launch.tasks <= 1 || mpi_setting() == false) return;
  const std::string cause = fmt::format(
      "this is task {} of {}, but MPI does not join them, so each would run alone; {}, or set BSF_MPI=off if that is "
      "meant",
      launch.rank, launch.tasks,
      launch.launcher == Launch::Launcher::slurm ? "start them with `srun --mpi=pmix`"
                                                 : "use the mpirun of the MPI that this program was built with");
  if (launch.is_direct) throw InputError({"bsf"}, cause);
  complain("warning: " + cause, 0);
}

template <class Work>
int report_errors(const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    return complain(error.what(), 2);
  } catch (const std::exception& error) {
    return complain("error: " + explain(error), 1);
  }
}

int run_ranks(int argc, char** argv, const MasterMain& master, const ProgramSettings& settings) {
  const Launch launch = is_simulated() ? Launch() : Launch::of_this_process();
  const bool is_worker = launch.offers_mpi && launch.is_direct && launch.rank > 0;
  if (is_worker && settings.joins == Joins::never && !mpi_setting()) return 0;
  const bool expects_ranks = settings.joins == Joins::always || (settings.joins == Joins::own_job && launch.is_direct);
  Network network = is_simulated() || mpi_setting().value_or(expects_ranks) ? Network(argc, argv) : Network();
  if (expects_ranks && network.ranks() == 1) check_alone(launch);
  if (!is_simulated()) detail::explain_crashes();
  // Simulated ranks share one process, and so one standard output.
  if (settings.reserves_output && (network.rank() == 0 || !is_simulated())) reserve_standard_output();
  Cluster cluster(network);
  if (cluster.is_master()) return report_errors([&] { return master(cluster, {argv, argv + argc}); });
  if (!is_simulated()) discard_copied_input();
  cluster.serve();
  return 0;
}

}  // namespace

int run_program(int argc, char** argv, const MasterMain& master) { return run_program(argc, argv, master, {}); }

int run_program(int argc, char** argv, const MasterMain& master, const ProgramSettings& settings) {
  keep_freed_memory();
  if (!is_simulated()) catch_signals();
  return report_errors([&] { return run_ranks(argc, argv, master, settings); });
}

}  // namespace bsf
