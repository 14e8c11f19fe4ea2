#include "bsf/farm/partition.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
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

// From 257 to 512 blocks: enough to share among hundreds of lanes, and few enough that their results cost little. Long
// lists get more, up to 4096.
Index block_size(Index count) {
  const auto for_blocks = [&](Index least) {
    return static_cast<Index>(std::bit_floor(static_cast<std::uint64_t>(std::max<Index>((count - 1) / least, 1))));
  };
  return std::min(for_blocks(256), std::max<Index>(for_blocks(2048), 8192));
}

namespace {

Partition cut_among_lanes(const Layout& layout, Index count, std::span<const double> weights) {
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

}  // namespace

Partition Partition::make(const Layout& layout, Index count, std::span<const double> weights) {
  if (count < 0) throw std::invalid_argument(fmt::format("a list cannot have {} elements", count));
  if (!weights.empty() && std::ssize(weights) != count) {
    throw std::invalid_argument(fmt::format(
        "a list of {} elements was given {} weights; it needs one for each, or none", count, weights.size()));
  }
  const Index block = layout.reproducible ? block_size(count) : 1;
  if (block == 1) return cut_among_lanes(layout, count, weights);
  const Index blocks = (count + block - 1) / block;
  std::vector<double> block_weights(weights.empty() ? 0 : blocks);
  for (Index k = 0; k < std::ssize(weights); ++k) block_weights[k / block] += weights[k];
  Partition result = cut_among_lanes(layout, blocks, block_weights);
  for (Index& bound : result.bounds) bound = std::min(bound * block, count);
  return result;
}

bool Partition::keeps_blocks() const {
  return std::ranges::all_of(bounds,
                             [&, block = block_size(size())](Index at) { return at % block == 0 || at == size(); });
}

std::uint64_t Partition::digest() const { return Hash().add(bounds).value(); }

int Partition::owner(Index element) const {
  BSF_ASSERT(0 <= element && element < size());
  return static_cast<int>(std::ranges::upper_bound(bounds, element) - bounds.begin() - 1) / threads;
}

}  // namespace bsf
