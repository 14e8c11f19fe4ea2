// The interior-point method's view of a model:  A x − s = 0,  with a slack s for each row. Columns and slacks are alike
// variables, a slack's column being −eᵢ. Each finite bound has a distance and a multiplier of its own, and none of the
// linear equations need hold before the end:
//
//   x − xl = l       x + xu = u       aᵀy + zl − zu = c       xl·zl = xu·zu = μ
#pragma once

#include <algorithm>
#include <cmath>

namespace bsf::ipm {

/// One variable's part of an iterate, or of a step. Checkpoints hold these.
struct Point {
  double x = 0;
  double xl = 0;
  double xu = 0;
  double zl = 0;
  double zu = 0;
  double y = 0;  ///< The dual of a slack's row.
};

/// One number for x, xl and xu, and one for zl, zu and y.
struct Lengths {
  double primal = 0;
  double dual = 0;

  [[nodiscard]] double least() const { return std::min(primal, dual); }
};

inline Point moved(const Point& from, Lengths lengths, const Point& step) {
  const auto [primal, dual] = lengths;
  return {from.x + (primal * step.x), from.xl + (primal * step.xl), from.xu + (primal * step.xu),
          from.zl + (dual * step.zl), from.zu + (dual * step.zu),   from.y + (dual * step.y)};
}

struct Variable {
  /// On the diagonal of the system it keeps a column from moving.
  static constexpr double rigid = 1e60;

  double lower = 0;
  double upper = 0;
  double cost = 0;
  bool is_slack = false;
  bool has_lower = false;  ///< Both are false for a fixed variable.
  bool has_upper = false;

  double primal_residual = 0;  ///< s − A x, for a slack.
  double dual_residual = 0;    ///< c − aᵀy − zl + zu
  double curvature = 1;        ///< zl/xl + zu/xu + ρ

  // The right side of the direction that is being solved for.
  double lower_target = 0;  ///< zl·Δxl + xl·Δzl
  double upper_target = 0;
  double reduced = 0;  ///< h in  aᵀΔy − curvature·Δx = h

  [[nodiscard]] bool is_fixed() const { return lower == upper; }
  [[nodiscard]] double lower_residual(const Point& at) const { return has_lower ? lower - at.x + at.xl : 0; }
  [[nodiscard]] double upper_residual(const Point& at) const { return has_upper ? upper - at.x - at.xu : 0; }

  /// The direction in which `solved` is Δx of a column, or Δy of a slack's row. `share` is 1 if it is to remove the
  /// residuals, and 0 for a correction.
  [[nodiscard]] Point direction(const Point& at, double solved, double share) const {
    Point step{.x = is_slack ? -(solved + reduced) / curvature : solved, .y = is_slack ? solved : 0};
    if (is_fixed()) step.x = 0;
    if (has_lower) {
      step.xl = step.x - (share * lower_residual(at));
      step.zl = (lower_target - (at.zl * step.xl)) / at.xl;
    }
    if (has_upper) {
      step.xu = (share * upper_residual(at)) - step.x;
      step.zu = (upper_target - (at.zu * step.xu)) / at.xu;
    }
    return step;
  }
};

}  // namespace bsf::ipm
