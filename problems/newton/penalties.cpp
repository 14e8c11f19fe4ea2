#include "problems/newton/penalties.hpp"

#include <algorithm>
#include <cmath>

namespace bsf::newton {
namespace {

/// β/δ is the condition number of the Newton system, more or less.
constexpr double worst_condition = 1e13;
constexpr double first_condition = 1e2;
constexpr double warm_condition = 1e7;
constexpr double loose_condition = 1e6;
constexpr double most_skew = 2;
constexpr double most_width = 100;

constexpr double smooth_growth = 3000;
constexpr double quick_growth = 10;
constexpr double usual_growth = 4;
constexpr double slow_growth = 2;
constexpr double retreat = 0.7;

double growth_after(int steps, bool was_smooth) {
  if (was_smooth) return smooth_growth;
  if (steps <= 3) return quick_growth;
  if (steps <= most_inner_steps / 4) return usual_growth;
  return steps < most_inner_steps ? slow_growth : retreat;
}

}  // namespace

Penalties Penalties::initial(const Grid& grid) {
  const auto size = [](double square) { return std::isnormal(square) ? std::sqrt(square) : 1; };
  // Few of a wide model's columns are active at the optimum, and β must be that much larger to single them out.
  const double width = std::clamp(grid.columns() / (grid.rows() + 1.0), 1.0, most_width);
  const double balance = size(grid.sizes().point_square) / size(grid.sizes().cost_square);
  return {balance * width, balance / first_condition};
}

void Penalties::adapt(int steps, bool was_smooth, double primal_move, double dual_move, bool is_beta_fixed) {
  const double growth = std::min(growth_after(steps, was_smooth), std::sqrt(worst_condition * delta / beta));
  if (is_beta_fixed) {
    delta /= growth * growth;
    return;
  }
  // β ← β · growth / skew,  δ ← δ / (growth · skew),  with skew = (dual_move / primal_move)^¼
  const double skew =
      primal_move == dual_move ? 1 : std::clamp(std::pow(dual_move / primal_move, 0.25), 1 / most_skew, most_skew);
  beta *= growth / skew;
  delta /= growth * skew;
}

bool Penalties::tighten_fully() {
  if (beta > loose_condition * delta) return false;
  beta *= std::sqrt(worst_condition * delta / beta);
  delta = beta / worst_condition;
  return true;
}

void Penalties::relax(bool is_beta_fixed) {
  const double excess = beta / delta / warm_condition;
  if (excess <= 1) return;
  if (!is_beta_fixed) beta /= std::sqrt(excess);
  delta = beta / warm_condition;
}

}  // namespace bsf::newton
