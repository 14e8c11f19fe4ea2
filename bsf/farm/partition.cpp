#include "bsf/farm/partition.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "bsf/error.hpp"
#include "bsf/hash.hpp"

namespace bsf {

std::vector<Range> split_evenly(Index count, Index parts) {
  BSF_ASSERT(count >= 0 && parts > 0);
  std::vector<Range> ranges(parts);
  Index begin = 0;
  for (Index part = 0; part < parts; ++part) {
    ranges[part] = {begin, begin + count / parts + (part < count % parts ? 1 : 0)};
    begin = ranges[part].end;
  }
  return ranges;
}

std::vector<Range> split_by_weight(std::span<const double> weights, Index parts, Index least) {
  const Index count = std::ssize(weights);
  double remaining = std::accumulate(weights.begin(), weights.end(), 0.0);
  if (count <= parts * least || !(remaining > 0)) return split_evenly(count, parts);
  std::vector<Range> ranges(parts);
  Index end = 0;
  for (Index part = 0; part < parts; ++part) {
    const Index begin = end;
    const Index latest = count - (parts - part - 1) * least;
    const double target = remaining / static_cast<double>(parts - part);
    double taken = 0;
    while (end < latest && (end - begin < least || taken + weights[end] / 2 <= target)) taken += weights[end++];
    remaining -= taken;
    ranges[part] = {begin, end};
  }
  ranges.back().end = count;
  return ranges;
}

Partition Partition::make(const Layout& layout, Index count, std::span<const double> weights) {
  if (count < 0) throw std::invalid_argument(fmt::format("a list cannot have {} elements", count));
  if (!weights.empty() && std::ssize(weights) != count) {
    throw std::invalid_argument(fmt::format(
        "a list of {} elements was given {} weights; it needs one for each, or none", count, weights.size()));
  }
  const auto split = [&](Range range, Index parts, Index least) {
    if (weights.empty()) return split_evenly(range.size(), parts);
    return split_by_weight(weights.subspan(range.begin, range.size()), parts, least);
  };
  Partition result{layout.threads, {}};
  result.bounds.resize(static_cast<std::size_t>(layout.first_worker()) * layout.threads + 1);
  for (const Range share : split({0, count}, layout.workers(), count >= layout.lanes() ? layout.threads : 1)) {
    for (const Range lane : split(share, layout.threads, 1)) result.bounds.push_back(share.begin + lane.end);
  }
  return result;
}

std::uint64_t Partition::digest() const { return Hash().add(bounds).value(); }

int Partition::owner(Index element) const {
  BSF_ASSERT(0 <= element && element < size());
  return static_cast<int>(std::ranges::upper_bound(bounds, element) - bounds.begin() - 1) / threads;
}

}  // namespace bsf
