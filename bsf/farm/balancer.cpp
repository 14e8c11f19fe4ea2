#include "bsf/farm/balancer.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bsf::detail {
namespace {

constexpr double plain_gain = 0.12;
constexpr std::size_t windows_for_least_gain = 4;

/// The time of the elements before an index, if those of a lane all take the same. A slow lane's elements look heavy,
/// and less so once they have moved, so a few moves level that too.
class CostCurve {
 public:
  CostCurve(std::span<const Index> bounds, std::span<const double> seconds) : bounds_(bounds), sums_(bounds.size()) {
    std::partial_sum(seconds.begin(), seconds.end(), sums_.begin() + 1);
  }

  [[nodiscard]] double before(Index index) const {
    const auto lane = std::ranges::upper_bound(bounds_, index) - bounds_.begin() - 1;
    if (lane + 1 == std::ssize(bounds_)) return sums_.back();
    const auto way =
        static_cast<double>(index - bounds_[lane]) / static_cast<double>(bounds_[lane + 1] - bounds_[lane]);
    return std::lerp(sums_[lane], sums_[lane + 1], way);
  }

  [[nodiscard]] double index_at(double seconds) const {
    const auto lane = std::ranges::upper_bound(sums_, seconds) - sums_.begin() - 1;
    if (lane + 1 == std::ssize(sums_)) return static_cast<double>(bounds_.back());
    const double way = (seconds - sums_[lane]) / (sums_[lane + 1] - sums_[lane]);
    return std::lerp(static_cast<double>(bounds_[lane]), static_cast<double>(bounds_[lane + 1]), way);
  }

  [[nodiscard]] double slowest(std::span<const Index> bounds) const {
    double most = 0;
    for (std::size_t k = 1; k < bounds.size(); ++k) most = std::max(most, before(bounds[k]) - before(bounds[k - 1]));
    return most;
  }

 private:
  std::span<const Index> bounds_;
  std::vector<double> sums_;
};

/// Moves the inner bounds to multiples of `unit`, with at least one unit for each lane.
void level(std::span<Index> bounds, const CostCurve& cost, Index unit) {
  const Index lanes = std::ssize(bounds) - 1;
  const Index end = (bounds.back() + unit - 1) / unit;
  Index last = bounds.front() / unit;
  if (end - last < lanes) return;
  const double first_seconds = cost.before(bounds.front());
  const double last_seconds = cost.before(bounds.back());
  for (Index k = 1; k < lanes; ++k) {
    const double index =
        cost.index_at(std::lerp(first_seconds, last_seconds, static_cast<double>(k) / static_cast<double>(lanes)));
    last = std::clamp<Index>(std::llround(index / static_cast<double>(unit)), last + 1, end - (lanes - k));
    bounds[k] = last * unit;
  }
}

}  // namespace

std::optional<Partition> Balancer::propose(const Partition& cut, std::span<const double> seconds, bool keeps_ranks) {
  const CostCurve cost(cut.bounds, seconds);
  Partition next = cut;
  const int first_lane = cut.rules.first_worker * cut.threads;
  const auto group = static_cast<int>(keeps_ranks ? cut.threads : seconds.size() - first_lane);
  for (int lane = first_lane; lane < std::ssize(seconds); lane += group)
    level(std::span(next.bounds).subspan(lane, group + 1), cost, std::max<Index>(cut.rules.block, 1));

  // A cut that is fitted to one window's noise gains nothing in the others. The less it gains, the more must agree.
  recent_.emplace_front(seconds.begin(), seconds.end());
  if (recent_.size() > windows_for_least_gain) recent_.pop_back();
  elapsed_ = 0;
  double gain = 1;
  std::size_t agreeing = 0;
  for (const std::vector<double>& window : recent_) {
    const CostCurve then(cut.bounds, window);
    const double slowest = then.slowest(cut.bounds);
    gain = std::min(gain, slowest > 0 ? 1 - (then.slowest(next.bounds) / slowest) : 0);
    if (++agreeing >= 2 && gain >= plain_gain) break;
  }
  if (gain < least_gain) {
    lost_ = 0;
    window_ = std::min(2 * window_, longest_window);
    return std::nullopt;
  }
  if (agreeing < (gain >= plain_gain ? 2 : windows_for_least_gain)) return std::nullopt;
  lost_ += gain * cost.slowest(cut.bounds);
  return lost_ >= move_seconds_ ? std::optional(std::move(next)) : std::nullopt;
}

void Balancer::restart(double move_seconds) {
  // The window shrinks only by half, so that one move by chance does not lead to many.
  window_ = std::max(window_ / 2, shortest_window);
  elapsed_ = lost_ = 0;
  recent_.clear();
  move_seconds_ = move_seconds;
}

}  // namespace bsf::detail
