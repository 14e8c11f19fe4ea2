#include "bsf/io/control_groups.hpp"

#include <fmt/format.h>

#include <fstream>
#include <string>

namespace bsf {

std::vector<ControlGroup> control_groups(std::string_view controller, const std::filesystem::path& root) {
  std::vector<ControlGroup> groups;
  std::ifstream table(root / "proc/self/cgroup");
  // A line is "4:cpu,cpuacct:/a/b" in version 1, and "0::/a/b" in version 2.
  for (std::string number, names, path;
       std::getline(table, number, ':') && std::getline(table, names, ':') && std::getline(table, path);) {
    const int version = names.empty() ? 2 : 1;
    if (version == 1 && fmt::format(",{},", names).find(fmt::format(",{},", controller)) == std::string::npos) continue;
    const std::filesystem::path mount = root / "sys/fs/cgroup" / (version == 1 ? controller : "");
    for (auto group = std::filesystem::path(path).relative_path();; group = group.parent_path()) {
      groups.push_back({mount / group, version});
      if (group.empty()) break;
    }
  }
  return groups;
}

}  // namespace bsf
