#include "problems/lp/certificate/column_checks.hpp"

#include <algorithm>
#include <cmath>

namespace bsf::lp {

void ValueSums::merge(const ValueSums& later) {
  is_point = is_point && later.is_point;
  errors.merge(later.errors);
  objective.sum.add(later.objective.sum);
  objective.magnitude += later.objective.magnitude;
  activity.add(later.activity);
}

void PriceSums::merge(const PriceSums& later) {
  is_finite = is_finite && later.is_finite;
  errors.merge(later.errors);
  gap.merge(later.gap);
}

void CombinationSums::merge(const CombinationSums& later) {
  grade = std::min(grade, later.grade);
  greatest.add(later.greatest);
}

void DirectionSums::merge(const DirectionSums& later) {
  moved.add(later.moved);
  gain.add(later.gain);
  unit += later.unit;
}

ValueSums HeldColumns::check_values(double tolerance) {
  if (std::ssize(answer_.x) != frame_.columns() || !all_finite(answer_.x)) return {.is_point = false};
  answer_.reduced_cost.clear();
  drop_unless_tail(answer_.x_tail, answer_.x);
  ValueSums sums;
  Grader grader = Grader::primal(sums.errors, tolerance);
  for (int j = begin(); j < place_.own.end; ++j) {
    const double below = -value(j).minus(frame_.column_lower[j]);
    const double above = value(j).minus(frame_.column_upper[j]);
    if (below > 0 || above > 0) {
      const double bound = below > 0 ? frame_.column_lower[j] : frame_.column_upper[j];
      const double unit = std::max(std::isinf(bound) ? 0 : std::abs(bound), units_.of_column(j));
      if (grader.add_variable(std::max(below, above), unit, place_of(j)))
        set_exactly(answer_.x, answer_.x_tail, j, bound);
    }
    if (answer_.x[j] != 0) sums.objective.add_product(frame_.cost[j], value(j));
  }
  sums.activity = matrix_.times(answer_.x);
  if (!answer_.x_tail.empty()) sums.activity.add(matrix_.times(answer_.x_tail));
  return sums;
}

PriceSums HeldColumns::check_prices(const Pricing& pricing) {
  Product priced = matrix_.transposed_times(pricing.dual);
  if (!pricing.dual_tail.empty()) priced.add(matrix_.transposed_times(pricing.dual_tail));
  PriceSums sums;
  for (int k = 0; k < place_.own.size(); ++k) {
    priced.value[k] = 0 - priced[k].minus(frame_.cost[begin() + k]);
    check_price(begin() + k, frame_.sign() * priced.value[k], priced.magnitude[k], pricing, sums);
  }
  answer_.reduced_cost = std::move(priced.value);
  sums.is_finite = all_finite(answer_.reduced_cost) && all_finite(priced.magnitude);
  return sums;
}

/// `multiplier` has the sign that it would have when minimizing.
inline void HeldColumns::check_price(int j, double multiplier, double magnitude, const Pricing& pricing,
                                     PriceSums& sums) {
  const double lower = frame_.column_lower[j];
  const double upper = frame_.column_upper[j];
  const auto unit = [&] { return units_.of_reduced_cost(j); };
  const auto typical_term = [&] { return units_.typical_price_term(j); };
  Grader grader = Grader::dual(sums.errors, pricing.tolerance);
  if (std::isinf(lower)) grader.add_sum(multiplier, magnitude, frame_.cost[j], unit, typical_term, place_of(j));
  if (std::isinf(upper)) grader.add_sum(-multiplier, magnitude, frame_.cost[j], unit, typical_term, place_of(j));

  const double size = std::abs(multiplier);
  double distance = std::abs(value(j).minus(multiplier > 0 ? lower : upper));
  const double own_size = std::abs(answer_.x[j]);
  if (size == 0 || distance == 0) return;
  const bool may_matter = size * distance > data_rounding * std::abs(pricing.objective);
  if (std::isinf(distance) ||
      (distance > own_size && may_matter && size <= negligible_share * pricing.tolerance * unit())) {
    distance = own_size;
  }
  sums.gap.merge({size * distance, std::min(size, double_rounding * magnitude) * distance});
}

CombinationSums HeldColumns::check_combination(std::span<const double> ray) {
  CombinationSums sums;
  const Product combined = matrix_.transposed_times(ray);
  for (int k = 0; k < place_.own.size() && sums.grade != Grade::wrong; ++k) {
    const double entry = combined[k].rounded();
    const double bound = entry > 0 ? frame_.column_upper[begin() + k] : frame_.column_lower[begin() + k];
    const Grade as_zero = grade_of_leak(entry, combined.magnitude[k]);
    if (std::isinf(bound)) {
      sums.grade = std::min(sums.grade, as_zero);
    } else if (as_zero != Grade::right) {
      sums.greatest.add_product(bound, combined[k]);
    }
  }
  return sums;
}

std::vector<Nonzero> HeldColumns::allowed_part(std::span<const Nonzero> ray) {
  std::vector<Nonzero> allowed;
  for (const Nonzero entry : within(ray, place_.first, place_.own)) {
    const Index j = entry.index - place_.first;
    if (!std::isfinite(entry.value > 0 ? frame_.column_upper[j] : frame_.column_lower[j])) allowed.push_back(entry);
  }
  return allowed;
}

DirectionSums HeldColumns::check_direction(std::span<const Nonzero> ray) {
  DirectionSums sums;
  std::vector<double> direction(frame_.columns());
  for (const auto [index, entry] : within(ray, place_.first, place_.own)) {
    const auto j = static_cast<int>(index - place_.first);
    direction[j] = entry;
    sums.gain.add_product(-frame_.sign() * frame_.cost[j], entry);
    sums.unit += std::abs(entry) * units_.of_reduced_cost(j);
  }
  sums.moved = matrix_.times(direction);
  return sums;
}

}  // namespace bsf::lp
