#include "bsf/farm/launch.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string_view>
#include <thread>

#include "bsf/error.hpp"

namespace bsf {
namespace {

std::string_view variable(const char* name) {
  const char* text = std::getenv(name);
  return text != nullptr ? text : "";
}

bool is_set(const char* name) { return !variable(name).empty(); }

int number_in(const char* name) {
  const std::string_view text = variable(name);
  int number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

bool parent_is_launcher() {
  constexpr std::array launchers = {"mpirun", "mpiexec", "orterun", "orted", "prte", "hydra_pmi_proxy", "slurmstepd"};
  std::string parent;
  std::ifstream(fmt::format("/proc/{}/comm", getppid())) >> parent;
  return std::ranges::any_of(launchers, [&](const char* name) { return parent.starts_with(name); });
}

}  // namespace

// Slurm comes last, since its variables are still there under an mpirun inside a job.
Launch Launch::of_this_process() {
  Launch launch;
  if (is_set("OMPI_COMM_WORLD_SIZE")) {
    launch = {is_set("PRTE_LAUNCHED") ? Launcher::open_mpi_5 : Launcher::open_mpi, number_in("OMPI_COMM_WORLD_RANK"),
              number_in("OMPI_COMM_WORLD_SIZE"), true};
  } else if (is_set("PMI_RANK") || is_set("PMI_SIZE")) {
    const bool is_srun = is_set("SLURM_STEP_NUM_TASKS") && is_set("PMI_JOBID");
    launch = {is_srun ? Launcher::slurm : Launcher::other, number_in("PMI_RANK"), number_in("PMI_SIZE"), true};
  } else if (is_set("SLURM_STEP_NUM_TASKS")) {
    launch = {Launcher::slurm, number_in("SLURM_PROCID"), number_in("SLURM_STEP_NUM_TASKS"), is_set("PMIX_RANK")};
  } else if (is_set("PMIX_RANK")) {
    launch = {Launcher::other, number_in("PMIX_RANK"), 0, true};
  } else {
    return launch;
  }
  launch.is_direct = parent_is_launcher();
  // Of the shells of `srun --pty`, only the first has the terminal, and runs what is typed.
  if (launch.launcher == Launcher::slurm && is_set("SLURM_PTY_PORT") && !launch.is_direct) launch.tasks = 1;
  return launch;
}

std::optional<bool> mpi_setting() {
  const std::string_view word = variable("BSF_MPI");
  if (word.empty()) return std::nullopt;
  if (word != "on" && word != "off") throw InputError({"BSF_MPI"}, "expected on or off, not " + quoted(word));
  return word == "on";
}

bool should_start_mpi() {
  const Launch launch = Launch::of_this_process();
  return mpi_setting().value_or(launch.offers_mpi && (launch.is_direct || launch.has_peers()));
}

bool is_forwarded_unreliably(int descriptor) {
  struct stat input{};
  if (fstat(descriptor, &input) != 0 || !S_ISFIFO(input.st_mode)) return false;
  const Launch launch = Launch::of_this_process();
  if (launch.launcher != Launch::Launcher::open_mpi_5) return false;
  // A script may have given this process a pipe of its own.
  const std::string forwarded = fmt::format("/proc/{}/fd/0", launch.is_direct ? getpid() : getppid());
  std::error_code ignored;
  struct stat other{};
  return std::filesystem::read_symlink(forwarded, ignored).native().starts_with("pipe:") &&
         stat(forwarded.c_str(), &other) == 0 && other.st_dev == input.st_dev && other.st_ino == input.st_ino;
}

// Closing it would not do under a wrapper, which keeps it open. A named pipe may be the one that rank 0 reads.
void discard_copied_input() {
  std::error_code ignored;
  const bool is_pipe = std::filesystem::read_symlink("/proc/self/fd/0", ignored).native().starts_with("pipe:");
  if (!is_pipe || Launch::of_this_process().launcher != Launch::Launcher::slurm) return;
  std::thread([] {
    std::array<char, 16384> bytes{};
    for (ssize_t count = 1; count > 0 || (count < 0 && errno == EINTR);) {
      count = ::read(STDIN_FILENO, bytes.data(), bytes.size());
    }
  }).detach();
}

}  // namespace bsf
