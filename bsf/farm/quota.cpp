#include "bsf/farm/quota.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <fstream>
#include <limits>

#include "bsf/io/control_groups.hpp"

namespace bsf {

Quotas Quotas::of_this_process(const std::filesystem::path& root) {
  Quotas quotas;
  std::size_t count = 0;
  for (const auto& [folder, version] : control_groups("cpu", root)) {
    double quota = 0;  // No limit is "max" in version 2, and -1 in version 1.
    double period = 0;
    if (version == 2) {
      std::ifstream(folder / "cpu.max") >> quota >> period;
    } else if (std::ifstream(folder / "cpu.cfs_quota_us") >> quota && quota > 0) {
      std::ifstream(folder / "cpu.cfs_period_us") >> period;
    }
    struct stat status{};
    if (quota > 0 && period > 0 && count < quotas.groups.size() && stat(folder.c_str(), &status) == 0) {
      quotas.groups.at(count++) = {status.st_ino, quota / period};
    }
  }
  return quotas;
}

double Quotas::part_among(std::span<const Quotas> node) const {
  double least = std::numeric_limits<double>::infinity();
  for (const Quota& quota : groups) {
    if (quota.group == 0) break;
    const auto is_member = [&](const Quotas& rank) {
      return std::ranges::count(rank.groups, quota.group, &Quota::group) > 0;
    };
    least = std::min(least, quota.cores / std::max(1.0, static_cast<double>(std::ranges::count_if(node, is_member))));
  }
  return least;
}

}  // namespace bsf
