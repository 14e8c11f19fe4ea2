#include "bsf/linalg/distributed_cg.hpp"

#include <algorithm>
#include <cmath>

namespace bsf::linalg::detail {

bool CgProgress::take(const CgSums& sums) {
  const auto& [curvature, preconditioned, weighted] = sums;
  if (steps == 0) target = tolerance * tolerance * weighted.rr;
  // α = ρ / p·q,  β = next ρ / ρ
  alpha = preconditioned.rr / curvature;
  if (!(alpha > 0 && std::isfinite(alpha))) return false;
  beta = std::max(preconditioned.after(alpha), 0.0) / preconditioned.rr;
  ++steps;
  // The prediction cancels, so it cannot tell a residual below the rounding of the present one.
  constexpr double rounding = 1e-14;
  has_converged = !(std::max(weighted.after(alpha), rounding * weighted.rr) > target);
  return true;
}

}  // namespace bsf::linalg::detail
