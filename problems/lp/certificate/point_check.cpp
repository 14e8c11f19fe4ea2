#include "problems/lp/certificate/point_check.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bsf::lp {
namespace {

class Measurement {
 public:
  Measurement(const Frame& frame, ValueSums values, Units& units, Solution& solution, double tolerance)
      : frame_(frame), values_(std::move(values)), units_(units), solution_(solution), tolerance_(tolerance) {}

  SideErrors primal() {
    const Product& activity = values_.activity;
    Grader grader = Grader::primal(values_.errors, tolerance_);
    solution_.activity.resize(frame_.rows());
    for (int i = 0; i < frame_.rows(); ++i) {
      solution_.activity[i] = activity[i].rounded();
      for (const double direction : {-1.0, 1.0}) {
        const double bound = direction < 0 ? frame_.row_lower[i] : frame_.row_upper[i];
        if (std::isinf(bound)) continue;
        grader.add_sum(
            direction * activity[i].minus(bound), activity.magnitude[i], bound, [&] { return units_.of_row(i, bound); },
            [&] { return units_.typical_row_term(i); }, i);
      }
    }
    DoubleDouble objective = values_.objective.sum;
    objective.add(frame_.constant);
    solution_.objective = objective.rounded();
    solution_.residuals.primal = values_.errors.residual;
    return all_finite(solution_.activity) && all_finite(activity.magnitude) ? values_.errors : SideErrors{Grade::wrong};
  }

  /// After primal().
  SideErrors dual(ColumnChecks& columns) {
    SideErrors errors;
    Grader grader = Grader::dual(errors, tolerance_);
    drop_unless_tail(solution_.dual_tail, solution_.dual);
    for (int i = 0; i < frame_.rows(); ++i) measure_dual(i, grader);
    const PriceSums prices =
        columns.check_prices({solution_.dual, solution_.dual_tail, values_.objective.sum.head, tolerance_});
    errors.merge(prices.errors);
    gap_.merge(prices.gap);
    solution_.residuals.dual = errors.residual;
    return prices.is_finite ? errors : SideErrors{Grade::wrong};
  }

  /// After dual(). The constant is left out: a large one must not hide a gap.
  Grade gap() {
    double scale = std::abs(values_.objective.sum.rounded());
    if (gap_.sum > least_unit_share * tolerance_ * scale)
      scale = std::max(scale, unit_or_terms(units_.of_objective(), values_.objective.magnitude));
    solution_.residuals.gap = gap_.sum == 0 ? 0 : share_of(gap_.sum, scale);
    if (!std::isfinite(solution_.objective)) return Grade::wrong;
    if (gap_.sum <= tolerance_ * scale) return Grade::right;
    return gap_.sum <= (tolerance_ * scale) + gap_.of_rounding ? Grade::near : Grade::wrong;
  }

 private:
  void measure_dual(int i, Grader& grader) {
    const double size = std::abs(solution_.dual[i]);
    if (size == 0) return;
    const double bound = frame_.sign() * solution_.dual[i] > 0 ? frame_.row_lower[i] : frame_.row_upper[i];
    const double magnitude = values_.activity.magnitude[i];
    if (std::isfinite(bound)) {
      gap_.merge({size * (std::abs(values_.activity[i].minus(bound)) + (summing_error * magnitude)),
                  size * double_rounding * magnitude});
    } else if (grader.add_variable(size, units_.of_dual(i), i)) {
      // Whatever it was hiding now shows in the reduced costs.
      set_exactly(solution_.dual, solution_.dual_tail, i, 0);
    }
  }

  const Frame& frame_;
  ValueSums values_;
  Units& units_;
  Solution& solution_;
  double tolerance_;
  Gap gap_;
};

}  // namespace

PointCheck check_point(const Frame& frame, ColumnChecks& columns, Units& units, Solution& solution, double tolerance) {
  solution.residuals = {};
  ValueSums values = columns.check_values(tolerance);
  if (!values.is_point) return {};
  Measurement measurement(frame, std::move(values), units, solution, tolerance);
  PointCheck check{measurement.primal()};
  if (std::ssize(solution.dual) != frame.rows() || !all_finite(solution.dual)) return check;
  check.dual = measurement.dual(columns);
  check.gap = measurement.gap();
  return check;
}

}  // namespace bsf::lp
