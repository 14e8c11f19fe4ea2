// What the environment says about the launcher that started this process, or one of its ancestors.
#pragma once

#include <cstdint>
#include <optional>

namespace bsf {

struct Launch {
  enum class Launcher : std::uint8_t { none, open_mpi, open_mpi_5, slurm, other };

  Launcher launcher = Launcher::none;
  int rank = 0;
  int tasks = 0;  ///< 0 if the launcher does not say.
  bool offers_mpi = false;
  /// The launcher started this very process. Otherwise it started a wrapper, or a script that may run many programs;
  /// nothing tells those two apart.
  bool is_direct = false;

  static Launch of_this_process();
  /// Whether the launcher has started other tasks, as far as can be known.
  [[nodiscard]] bool has_peers() const { return tasks != 1 && launcher != Launcher::none; }
};

/// BSF_MPI, if it is set. Throws InputError unless it is `on` or `off`.
std::optional<bool> mpi_setting();

/// As BSF_MPI says. Otherwise whether a launcher offers MPI, to this very process or among several tasks: a task can
/// start MPI only once, so a script that has a task to itself is left free to run one program after another.
bool should_start_mpi();

/// Whether this is the pipe through which Open MPI 5's mpirun forwards standard input. Version 5.0.8 repeats bytes once
/// that pipe is full, which nothing in the data shows, and 5.0.11 never passes on the end of the input.
bool is_forwarded_unreliably(int descriptor);

/// For a worker. srun copies standard input to every task, and holds back rank 0's copy while another's is unread.
void discard_copied_input();

}  // namespace bsf
