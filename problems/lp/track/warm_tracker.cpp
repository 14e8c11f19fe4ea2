#include "problems/lp/track/warm_tracker.hpp"

#include "bsf/farm/clock.hpp"
#include "problems/lp/certificate.hpp"

namespace bsf::lp {

void WarmTracker::changed(const Update& update) {
  if (!update.coefficients.empty()) matrix_.forget_units();
  amend(update);
}

Solution WarmTracker::solve() {
  if (std::optional<Solution> solution = allowance_ ? try_warm(*allowance_) : std::nullopt) return *std::move(solution);
  const std::int64_t before = run_.iterations();
  Solution solution = solve_cold();
  cold_iterations_ = run_.iterations() - before;
  const std::int64_t next = allowance();
  // A snapshot without an optimum may be seen through at once, and says little about the cost of the others.
  const bool is_typical = solution.status == Status::optimal || solution.status == Status::feasible;
  allowance_ = is_typical ? next : std::max(next, allowance_.value_or(0));
  return solution;
}

std::optional<Solution> WarmTracker::try_warm(std::int64_t iterations) {
  const double start = now();
  const Run::Allowance allowed(run_, iterations);
  Solution solution = solve_warm();
  if (solution.status == Status::iteration_limit && allowed.is_spent()) return std::nullopt;
  if (is_stopped(solution.status) || solution.status == Status::converged) return solution;
  if (!is_definite(solution.status)) return std::nullopt;
  snap_to_bounds(model_, solution);
  if (!certify_once(model_, matrix_, solution, start).is_near) return std::nullopt;
  return solution;
}

}  // namespace bsf::lp
