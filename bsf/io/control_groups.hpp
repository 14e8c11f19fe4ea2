// The control groups whose limits hold for this process.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace bsf {

struct ControlGroup {
  std::filesystem::path folder;  ///< It need not exist: a container sees its own group as the root.
  int version = 2;
};

/// This process's groups for a controller, such as "cpu", with their ancestors: Slurm sets a limit on the job, and runs
/// the process in a step below it. /proc and /sys are looked for in `root`.
std::vector<ControlGroup> control_groups(std::string_view controller, const std::filesystem::path& root = "/");

}  // namespace bsf
