// How a list is cut into contiguous shares: first among the ranks, then among each rank's threads.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace bsf {

using Index = std::int64_t;

/// The indices begin, ..., end - 1.
struct Range {
  Index begin = 0;
  Index end = 0;
  [[nodiscard]] Index size() const { return end - begin; }
  [[nodiscard]] bool contains(Index index) const { return begin <= index && index < end; }
  friend bool operator==(const Range&, const Range&) = default;
};

/// The indices that both have; an empty range if there are none.
constexpr Range overlap(Range one, Range other) {
  const Index begin = std::max(one.begin, other.begin);
  return {begin, std::max(begin, std::min(one.end, other.end))};
}

struct FarmSettings {
  int threads = 0;  ///< On each rank; 0 means the cores that it may really use.
  bool dedicated_master = false;
};

/// Who maps. Rank 0 is the master.
struct Layout {
  int ranks = 1;
  int threads = 1;
  bool dedicated_master = false;  ///< Has no effect on a single rank.

  [[nodiscard]] int first_worker() const { return dedicated_master && ranks > 1 ? 1 : 0; }
  [[nodiscard]] int workers() const { return ranks - first_worker(); }
  [[nodiscard]] int lanes() const { return workers() * threads; }
};

/// Cuts 0, ..., count - 1 into `parts` ranges whose sizes differ by one at most, the larger ones first.
std::vector<Range> split_evenly(Index count, Index parts);

/// Cuts the indices of `weights` into `parts` ranges of nearly equal weight. Each range gets at least `least`
/// indices if there are enough; otherwise the split is even.
std::vector<Range> split_by_weight(std::span<const double> weights, Index parts, Index least = 1);

/// Lane t of rank r holds the elements bounds[r * threads + t], ..., bounds[r * threads + t + 1] - 1.
struct Partition {
  int threads = 1;
  std::vector<Index> bounds;

  /// `weights` has `count` entries, or none when all elements weigh the same.
  static Partition make(const Layout& layout, Index count, std::span<const double> weights);

  [[nodiscard]] Index size() const { return bounds.back(); }
  [[nodiscard]] int ranks() const { return static_cast<int>(bounds.size() - 1) / threads; }
  [[nodiscard]] Range lane(int rank, int thread) const {
    const auto at = static_cast<std::size_t>(rank) * threads + thread;
    return {bounds[at], bounds[at + 1]};
  }
  [[nodiscard]] Range share(int rank) const { return {lane(rank, 0).begin, lane(rank, threads - 1).end}; }
  [[nodiscard]] int owner(Index element) const;
  /// Equal for lists that are cut alike.
  [[nodiscard]] std::uint64_t digest() const;
  /// Ranks from this one on hold nothing, and take no part in the list's steps.
  [[nodiscard]] int active_ranks() const { return size() == 0 ? 1 : owner(size() - 1) + 1; }
};

}  // namespace bsf
