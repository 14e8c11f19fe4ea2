#include "problems/lp/certificate.hpp"

#include <algorithm>
#include <cmath>

#include "bsf/farm/clock.hpp"
#include "bsf/hash.hpp"
#include "problems/lp/certificate/digest.hpp"
#include "problems/lp/certificate/point_check.hpp"
#include "problems/lp/certificate/ray_check.hpp"
#include "problems/lp/spread_columns.hpp"

namespace bsf::lp {
namespace {

std::uint64_t digest_for_seal(const Frame& frame, const Operator& matrix, const Solution& solution) {
  Hash hash;
  hash.add_word(reinterpret_cast<std::uintptr_t>(matrix.entries())).add_number(frame.sign()).add_number(frame.constant);
  hash.add_word(static_cast<std::uint64_t>(solution.status)).add_number(solution.objective);
  for (const auto* values : {&frame.cost, &frame.column_lower, &frame.column_upper, &frame.row_lower, &frame.row_upper,
                             &solution.x, &solution.dual, &solution.ray, &solution.x_tail, &solution.dual_tail}) {
    hash.add_word(digest_of(*values));
  }
  if (solution.spread)
    hash.add_word(reinterpret_cast<std::uintptr_t>(solution.spread.get())).add_word(solution.spread->version());
  return hash.value();
}

}  // namespace

bool has_crossed_bounds(const Frame& frame) {
  const auto open = [](double lower, double upper) { return lower <= upper && lower < infinity && upper > -infinity; };
  return !std::ranges::equal(frame.row_lower, frame.row_upper, open) ||
         !std::ranges::equal(frame.column_lower, frame.column_upper, open);
}

void snap_to_bounds(const Frame& frame, Solution& solution) {
  for (int j = 0; j < frame.columns() && std::ssize(solution.x) == frame.columns(); ++j) {
    solution.x[j] = std::min(std::max(solution.x[j], frame.column_lower[j]), frame.column_upper[j]);
  }
  const bool has_costs = solution.spread ? solution.spread->traits().has_costs
                                         : std::ranges::any_of(frame.cost, [](double cost) { return cost != 0; });
  for (int i = 0; i < frame.rows() && std::ssize(solution.dual) == frame.rows(); ++i) {
    double& dual = solution.dual[i];
    const bool is_forbidden = std::isinf(frame.sign() * dual > 0 ? frame.row_lower[i] : frame.row_upper[i]);
    if (std::isfinite(dual) && (is_forbidden || !has_costs)) dual = 0;
  }
}

Verdict certify(const Frame& frame, Operator& matrix, Solution& solution, double tolerance) {
  Units units(frame, matrix, solution.spread ? solution.spread->row_units() : nullptr);
  HeldColumns held(frame, matrix, units, solution);
  ColumnChecks& columns = solution.spread ? static_cast<ColumnChecks&>(*solution.spread) : held;
  const bool crossed = has_crossed_bounds(frame) || (solution.spread && solution.spread->traits().has_crossed_bounds);
  const PointCheck point = check_point(frame, columns, units, solution, tolerance);
  Verdict verdict{.worst_primal = point.primal.worst, .worst_dual = point.dual.worst};
  Grade grade = crossed ? Grade::wrong : point.primal.grade;
  if (solution.status == Status::optimal) {
    grade = std::min({grade, point.dual.grade, point.gap});
    verdict.is_far = point.primal.is_far || point.dual.is_far;
  } else if (solution.status == Status::feasible) {
    verdict.is_far = point.primal.is_far;
  } else if (solution.status == Status::infeasible) {
    if (crossed) solution.ray.assign(frame.rows(), 0.0);
    grade = crossed ? Grade::right : check_infeasibility_ray(frame, columns, units, solution, tolerance);
    verdict.has_near_ray = grade >= Grade::near;
  } else if (solution.status == Status::unbounded) {
    const Grade ray = check_unbounded_ray(frame, columns, solution.ray, tolerance);
    grade = std::min(grade, ray);
    verdict.has_near_ray = ray >= Grade::near;
    verdict.is_far = point.primal.is_far;
  } else {
    grade = Grade::wrong;
  }
  verdict.passed = grade == Grade::right;
  verdict.is_near = grade >= Grade::near;
  solution.certified = verdict.passed && tolerance <= certificate_tolerance;
  solution.seal = {};
  if (tolerance == certificate_tolerance) solution.seal = {digest_for_seal(frame, matrix, solution), now(), verdict};
  return verdict;
}

Verdict certify(const Model& model, Solution& solution, double tolerance) {
  LocalOperator matrix(model.matrix);
  return certify(model, matrix, solution, tolerance);
}

Verdict certify_once(const Frame& frame, Operator& matrix, Solution& solution, double since) {
  const Seal& seal = solution.seal;
  if (seal.time_ < since || seal.digest_ != digest_for_seal(frame, matrix, solution))
    return certify(frame, matrix, solution);
  solution.certified = seal.verdict_.passed;
  return seal.verdict_;
}

}  // namespace bsf::lp
