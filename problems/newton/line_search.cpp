#include "problems/newton/line_search.hpp"

#include <algorithm>
#include <functional>

#include "problems/newton/cells/step_jobs.hpp"

namespace bsf::newton {
namespace {

/// Bins cannot part breakpoints that coincide.
constexpr double narrowest_bracket = 1e-13;
constexpr int most_probes = 30;

/// The maximum lies in (low, high]; the slope and the curvature are those just after `low`.
struct Bracket {
  double low;
  double high;
  double slope;
  double curvature;
  double proximal_curvature;

  [[nodiscard]] double total_curvature() const { return proximal_curvature + std::max(curvature, 0.0); }
  [[nodiscard]] double slope_at(double length) const { return slope - total_curvature() * (length - low); }

  /// `passed` sums the breakpoints in (low, length]. Returns whether the maximum lies beyond `length`.
  bool cut(double length, double slope_loss, double passed) {
    const double there = slope_at(length) - slope_loss;
    if (there > 0) {
      *this = {length, high, there, curvature + passed, proximal_curvature};
    } else {
      high = length;
    }
    return there > 0;
  }
};

void narrow_to_a_bin(Bracket& bracket, const Bins& bins, const Histogram& histogram) {
  for (int k = 0; k < Bins::count; ++k) {
    if (!bracket.cut(bins.edges[k + 1], histogram.bins[k].slope_loss, histogram.bins[k].curvature)) return;
  }
}

/// Few are passed as a rule, so a heap beats sorting.
void walk(Bracket& bracket, std::vector<Breakpoint>& points) {
  std::ranges::make_heap(points, std::greater(), &Breakpoint::length);
  while (!points.empty() && bracket.cut(points.front().length, 0, points.front().curvature)) {
    std::ranges::pop_heap(points, std::greater(), &Breakpoint::length);
    points.pop_back();
  }
}

/// `histogram` is that of the whole bracket.
double find_maximum(Team team, const GridRef& grid, Bracket bracket, Bins bins, Histogram histogram,
                    bool has_slack_breakpoints) {
  const double longest = bracket.high;
  for (int probe = 0; !histogram.lists_all(); ++probe) {
    narrow_to_a_bin(bracket, bins, histogram);
    if (probe == most_probes || bracket.high - bracket.low <= narrowest_bracket * bracket.high) break;
    bins = Bins::between(bracket.low, bracket.high);
    histogram = team.step<Probe>(grid.cells, bins);
    if (!has_slack_breakpoints) continue;
    const Histogram& of_slacks = team.step<ProbeRows>(grid.rows, {bins, longest});
    has_slack_breakpoints = of_slacks.count > 0;
    histogram.merge(of_slacks);
  }
  if (histogram.lists_all()) walk(bracket, histogram.listed);
  // No breakpoint is left before the maximum, so there  t = low + slope / curvature.
  return std::min(bracket.high, bracket.low + bracket.slope / bracket.total_curvature());
}

}  // namespace

double search_line(Team team, const GridRef& grid, const Penalties& penalties, double longest, double& path_length) {
  const auto [beta, delta] = penalties;
  const Bins bins = Bins::between(0, longest);
  const AimRows::Result& rows = team.step<AimRows>(grid.rows, {bins, grid.direction});
  const double path_limit = path_length + (longest * rows.largest / beta);
  Histogram histogram = team.step<Aim>(
      grid.cells, {bins, beta, path_length, path_limit, {grid.direction, grid.pattern}, {grid.dual, grid.pattern}});
  if (!(rows.slope > 0)) return 0;
  histogram.merge(rows.breakpoints);
  const Bracket whole{0, longest, rows.slope, histogram.first_curvature, delta / beta * rows.square};
  const double length = find_maximum(team, grid, whole, bins, std::move(histogram), rows.breakpoints.count > 0);
  path_length += length * rows.largest / beta;
  return length;
}

}  // namespace bsf::newton
