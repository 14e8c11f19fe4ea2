// When a row counts as violated: the one rule shared by the workers' scans and the master's projection.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "problems/lp/pieces/lines.hpp"

namespace bsf::lp {

/// The violation of `bound` that is let pass: relative to the bound, or to `unit` for a bound near zero, and never
/// below the rounding error of the row's activity.
inline double allowed_violation(AnyLine row, std::span<const double> x, double bound, double unit) {
  const double magnitude =
      sum(row, x.data(), [](auto a, auto b) { return a * b > 0 ? a * b : -(a * b); });  // Σ |aⱼ xⱼ|
  return std::max(1e-10 * (unit + std::abs(bound)), 4e-15 * magnitude);
}

}  // namespace bsf::lp
