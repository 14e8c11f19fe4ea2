// The frame of a program on the farm.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "bsf/farm/cluster.hpp"

namespace bsf {

using MasterMain = std::function<int(Cluster& cluster, const std::vector<std::string>& arguments)>;

/// When a program joins the MPI job of a launcher. BSF_MPI overrides this.
enum class Joins : std::uint8_t {
  never,    ///< It needs no ranks. If the launcher starts it on several, the first runs.
  own_job,  ///< If the launcher started this very process, and not a script that calls it.
  always,   ///< Through a wrapper too.
};

struct ProgramSettings {
  Joins joins = Joins::always;
  /// Standard output is for the result alone: what a plugin prints there goes to standard error.
  bool reserves_output = false;
};

/// Call from main() on every rank. Starts MPI if a launcher is present, catches signals, lets the workers serve,
/// and runs `master` on rank 0 with argv (the program's name first). An exception becomes one message on standard
/// error, and exit code 2 for an InputError or 1 for any other.
int run_program(int argc, char** argv, const MasterMain& master);
int run_program(int argc, char** argv, const MasterMain& master, const ProgramSettings& settings);

/// Parses the arguments and runs the command that they name.
int run_command_line(Cluster& cluster, const std::vector<std::string>& arguments);
/// What the command that they name asks of run_program().
ProgramSettings settings_of_command(const std::vector<std::string>& arguments);

}  // namespace bsf
