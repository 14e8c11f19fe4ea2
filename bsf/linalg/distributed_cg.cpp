#include "bsf/linalg/distributed_cg.hpp"

#include <algorithm>
#include <cmath>

namespace bsf::linalg {
namespace detail {

void CgStart::map_range(const Order& order, std::span<CgRow> rows, Result& /*result*/, Range range) {
  std::ranges::fill(order.x[range], 0.0);
  std::ranges::fill(order.q[range], 0.0);
  std::ranges::transform(rows, order.p[range].begin(),
                         [](const CgRow& row) { return row.inverse_diagonal * row.residual; });
}

void CgDots::Result::merge(const Result& other) {
  const auto add = [](Gram& sum, const Gram& term) { sum = {sum.rr + term.rr, sum.rq + term.rq, sum.qq + term.qq}; };
  curvature += other.curvature;
  add(preconditioned, other.preconditioned);
  add(weighted, other.weighted);
}

void CgDots::map_range(const Order& order, std::span<CgRow> rows, Result& result, Range range) {
  const std::span<const double> p = order.p[range];
  const std::span<double> products = order.q[range];
  Result sums;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto [r, shift, inverse_diagonal, weight] = rows[i];
    const double q = products[i] += shift * p[i];
    const auto gram = [r = r, q](double metric) { return Gram{r * metric * r, r * metric * q, q * metric * q}; };
    sums.merge({p[i] * q, gram(inverse_diagonal), gram(weight)});
  }
  result.merge(sums);
}

void CgUpdate::map_range(const Order& order, std::span<CgRow> rows, Result& /*result*/, Range range) {
  const std::span<double> x = order.vectors.x[range];
  const std::span<double> p = order.vectors.p[range];
  const std::span<double> q = order.vectors.q[range];
  const double alpha = order.alpha;
  const double beta = order.beta;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    x[i] += alpha * p[i];
    rows[i].residual -= alpha * std::exchange(q[i], 0);
    p[i] = (rows[i].inverse_diagonal * rows[i].residual) + (beta * p[i]);
  }
}

bool CgProgress::advance(Team team) {
  const auto [curvature, preconditioned, weighted] = team.step<CgDots>(rows, vectors);
  if (steps == 0) target = tolerance * tolerance * weighted.rr;
  // α = ρ / p·q,  β = next ρ / ρ
  const double alpha = preconditioned.rr / curvature;
  if (!(alpha > 0 && std::isfinite(alpha))) return true;
  team.step<CgUpdate>(rows, {alpha, std::max(preconditioned.after(alpha), 0.0) / preconditioned.rr, vectors});
  ++steps;
  // The prediction cancels, so it cannot tell a residual below the rounding of the present one.
  constexpr double rounding = 1e-14;
  return !(std::max(weighted.after(alpha), rounding * weighted.rr) > target);
}

}  // namespace detail

DistributedCg::DistributedCg(Farm& farm, const List<double>& x)
    : farm_(farm),
      x_(x),
      rows_(farm.open<CgRow>(x.partition())),
      p_(farm.open<double>(x.partition())),
      q_(farm.open<double>(x.partition())) {}

}  // namespace bsf::linalg
