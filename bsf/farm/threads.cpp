#include "bsf/farm/threads.hpp"

#include <omp.h>
#include <sched.h>

#include <algorithm>
#include <cstdlib>
#include <exception>

#include "bsf/farm/quota.hpp"

namespace bsf {

void Threads::run(Index tasks, const void* body, void (*call)(const void*, Index)) const {
  if (count_ == 1 || tasks <= 1) {
    for (Index task = 0; task < tasks; ++task) call(body, task);
    return;
  }
  std::exception_ptr failure;
  Index failed_task = tasks;
#pragma omp parallel for schedule(static, 1) num_threads(count_)
  for (Index task = 0; task < tasks; ++task) {
    try {
      call(body, task);
    } catch (...) {
#pragma omp critical(bsf_threads_failure)
      if (task < failed_task) {
        failed_task = task;
        failure = std::current_exception();
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
}

std::vector<int> allowed_cores() {
  std::vector<int> cores;
  // With OMP_PROC_BIND the run time has already narrowed this thread's mask to its first place.
  for (int place = 0; place < omp_get_num_places(); ++place) {
    const std::size_t known = cores.size();
    cores.resize(known + omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, cores.data() + known);
  }
  cpu_set_t mask;
  if (cores.empty() && sched_getaffinity(0, sizeof mask, &mask) == 0) {
    for (int core = 0; core < CPU_SETSIZE; ++core) {
      if (CPU_ISSET(core, &mask)) cores.push_back(core);
    }
  }
  return cores;
}

int thread_allowance(int cores) { return thread_allowance(cores, Quotas::of_this_process().part_among({})); }

int thread_allowance(int cores, double quota) {
  if (std::getenv("OMP_NUM_THREADS") != nullptr) return omp_get_max_threads();
  return std::max(static_cast<int>(std::min<double>(cores, quota)), 1);
}

}  // namespace bsf
