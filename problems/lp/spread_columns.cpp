#include "problems/lp/spread_columns.hpp"

#include <utility>

namespace bsf::lp {

void SpreadColumns::Traits::merge(const Traits& other) {
  has_costs = has_costs || other.has_costs;
  has_crossed_bounds = has_crossed_bounds || other.has_crossed_bounds;
  has_ascii_names = has_ascii_names && other.has_ascii_names;
}

void SpreadColumns::Contents::merge(const Contents& other) {
  has_values = has_values || other.has_values;
  has_reduced_costs = has_reduced_costs || other.has_reduced_costs;
  is_finite = is_finite && other.is_finite;
}

void gather(Solution& solution) {
  if (const auto columns = std::exchange(solution.spread, nullptr)) columns->gather_into(solution);
}

SpreadColumns::Contents contents_of(const Solution& solution) {
  if (solution.spread) return solution.spread->contents();
  return {!solution.x.empty(), !solution.reduced_cost.empty(), all_finite(solution.x)};
}

}  // namespace bsf::lp
