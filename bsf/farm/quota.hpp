// The processor time that control groups allow, and a rank's part of it.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <span>

namespace bsf {

/// Those of one process. Flat, so that the ranks of a node can exchange them as bytes.
struct Quotas {
  struct Quota {
    std::uint64_t group = 0;  ///< The inode of its folder, which is the same in every container; 0 for none.
    double cores = 0;
  };
  std::array<Quota, 8> groups{};

  /// /proc and /sys are looked for in `root`.
  static Quotas of_this_process(const std::filesystem::path& root = "/");
  /// The cores that are left when each quota is divided among those of the `node` that are in its group; may be
  /// infinite.
  [[nodiscard]] double part_among(std::span<const Quotas> node) const;
};

}  // namespace bsf
