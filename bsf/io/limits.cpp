#include "bsf/io/limits.hpp"

#include <fmt/format.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <limits>

#include "bsf/io/control_groups.hpp"
#include "bsf/io/number.hpp"
#include "bsf/io/text.hpp"

namespace bsf {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();
constexpr double kibibyte = 1024;

// The number after `key` in one of the kernel's tables; with no key, the file's only number.
std::optional<double> kernel_figure(const std::filesystem::path& path, std::string_view key = {}) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    std::string_view rest = line;
    if (key.empty() || take_word(rest) == key) return parse_number(take_word(rest));
  }
  return std::nullopt;
}

double left_in_groups() {
  double left = unlimited;
  for (const auto& [folder, version] : control_groups("memory")) {
    const auto limit = kernel_figure(folder / (version == 1 ? "memory.limit_in_bytes" : "memory.max"));
    if (!limit) continue;
    // These keys leave out the page cache, which the kernel gives up on demand.
    left =
        std::min(left, *limit - kernel_figure(folder / "memory.stat", version == 1 ? "total_rss" : "anon").value_or(0));
  }
  return left;
}

double left_under(decltype(RLIMIT_AS) resource, std::string_view used) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
  return static_cast<double>(limit.rlim_cur) - kibibyte * kernel_figure("/proc/self/status", used).value_or(0);
}

}  // namespace

double available_memory() {
  const double machine = kibibyte * kernel_figure("/proc/meminfo", "MemAvailable:").value_or(unlimited);
  return std::max(
      0.0, std::min({machine, left_in_groups(), left_under(RLIMIT_AS, "VmSize:"), left_under(RLIMIT_DATA, "VmData:")}));
}

// Not getrusage(), whose figure starts at that of the process that launched this one.
std::int64_t peak_memory() {
  return static_cast<std::int64_t>(kibibyte * kernel_figure("/proc/self/status", "VmHWM:").value_or(0));
}

std::optional<std::string> memory_shortage(double bytes) {
  constexpr double not_worth_asking = 8 * kibibyte * kibibyte;
  if (bytes < not_worth_asking) return std::nullopt;
  const double available = available_memory();
  if (bytes <= available) return std::nullopt;
  return fmt::format("the model needs about {} of memory, but {} is available", format_bytes(bytes),
                     format_bytes(available));
}

std::string format_bytes(double bytes) {
  constexpr std::array<const char*, 6> units = {"bytes", "KiB", "MiB", "GiB", "TiB", "PiB"};
  std::size_t unit = 0;
  for (; bytes >= kibibyte && unit + 1 < units.size(); ++unit) bytes /= kibibyte;
  return fmt::format("{:.{}g} {}", bytes, bytes < 999 ? 3 : 4, units[unit]);
}

}  // namespace bsf
