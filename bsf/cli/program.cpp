#include "bsf/cli/program.hpp"

#include <malloc.h>

#include <cstdio>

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

}  // namespace

int run_program(int argc, char** argv, const MasterMain& master) {
  keep_freed_memory();
  if (!is_simulated()) catch_signals();
  Network network(argc, argv);
  if (!is_simulated()) detail::explain_crashes();
  Cluster cluster(network);
  if (!cluster.is_master()) {
    cluster.serve();
    return 0;
  }
  try {
    return master(cluster, {argv, argv + argc});
  } catch (const InputError& error) {
    return complain(error.what(), 2);
  } catch (const std::exception& error) {
    return complain("error: " + explain(error), 1);
  }
}

}  // namespace bsf
