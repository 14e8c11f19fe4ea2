#include "problems/lp/conclusion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bsf/io/limits.hpp"
#include "problems/lp/column_facts.hpp"
#include "problems/lp/spread_columns.hpp"

namespace bsf::lp {
namespace {

/// Refinement runs on the master, so a larger generated model is not built there for it.
constexpr double most_nonzeros_to_build = 1e7;
/// Two answers that differ by less are the same one.
constexpr double same_objective = certificate_tolerance / 10;
/// The certificate guarantees 1e-6. A vertex can nearly always do much better for a few more pivots.
constexpr double aim_of_vertex = 2e-8;
/// A model with more entries, rows and columns would spend more on confirming pivots than the rare correction is worth,
/// unless the certificate asks.
constexpr std::int64_t largest_to_confirm = 2000;

bool makes_claim(const Solution& solution) {
  return is_definite(solution.status) && solution.status != Status::converged;
}

double spread_of(const Magnitudes& sizes) { return sizes.most / sizes.least; }

/// Whether an answer that has passed may yet be wrong, because the tolerance on a model's large numbers could hide
/// its small ones.
bool wants_confirmation(const Model& model, const Solution& solution, const Verdict& verdict) {
  constexpr double mild_spread = 1e5;
  const auto [primal, dual, gap] = solution.residuals;
  const bool is_optimal_vertex = solution.status == Status::optimal && !solution.basis.empty();
  if (verdict.is_far || solution.is_doubted) return true;
  if (is_optimal_vertex && std::max({primal, dual, gap}) > aim_of_vertex) return true;
  if (model.matrix.nonzeros() + model.rows() + model.columns() > largest_to_confirm) return false;
  ColumnRanges ranges = ColumnRanges::of(model);
  ranges.bounds.add(model.row_lower).add(model.row_upper);
  return std::max({spread_of(ranges.matrix), spread_of(ranges.costs), spread_of(ranges.bounds)}) > mild_spread;
}

/// For a model that the master does not hold: whether to bring it there, for the answer to be refined.
bool is_worth_gathering(Run& run, const Source& source, const Solution& solution, const Verdict& verdict) {
  const Shape& shape = source.shape();
  if (!makes_claim(solution) || source.has_moved()) return false;
  if (source.recipe() != nullptr) return !verdict.passed && shape.nonzeros <= most_nonzeros_to_build;
  const double lines = static_cast<double>(shape.rows) + shape.columns;
  const bool may_want_confirmation =
      verdict.is_far || solution.is_doubted || shape.nonzeros + lines <= largest_to_confirm;
  if (verdict.passed && (!may_want_confirmation || run.stop().reason())) return false;
  // The model, the simplex method's scaled copies by columns and by rows, and its vectors.
  const std::optional<std::string> shortage = memory_shortage((60 * shape.nonzeros) + (200 * lines));
  if (shortage) run.log("The answer is not refined, since for that " + *shortage);
  return !shortage;
}

/// Returns whether the answer was replaced. A basis is worth going on from even if its method has given up.
bool refine_if_needed(Run& run, const Model& model, Solution& solution, const Verdict& verdict) {
  const bool is_vertex = !solution.basis.empty();
  if (is_stopped(solution.status) || !(is_vertex || makes_claim(solution))) return false;
  if (std::exchange(solution.is_refined, true)) return false;
  if (verdict.passed && !wants_confirmation(model, solution, verdict)) return false;
  Solution refined = refine(run, model, solution, verdict.passed ? Effort::confirm : Effort::mend);
  if (!refined.certified) {
    if (!verdict.passed && is_stopped(refined.status)) solution.status = refined.status;
    return false;
  }
  if (!verdict.passed || !agree(model, solution, refined, same_objective)) {
    run.log(fmt::format("The answer ({}) {}, and has been refined", to_string(solution.status),
                        verdict.passed ? "did not hold in higher precision" : "failed the certificate"));
    run.record("refined", true);
  } else if (!is_vertex) {
    return false;  // The method's own optimum may be the one that was asked for, such as the nearest to a point.
  }
  solution = std::move(refined);
  solution.is_refined = true;
  return true;
}

void settle_by(const Verdict& verdict, Solution& solution) {
  if (!verdict.passed && makes_claim(solution)) solution.status = Status::stalled;
  if (!all_finite(solution.x) || !all_finite(solution.dual)) {
    if (solution.status == Status::stalled) solution.status = Status::numerical_error;
    if (!all_finite(solution.x)) solution.x.clear();
    solution.dual.clear();
  }
  if (!is_definite(solution.status)) solution.ray.clear();
  solution.settled = true;
}

}  // namespace

Solution refine(Run& run, const Model& model, const Solution& answer, Effort effort) {
  const std::vector<std::string> names = Registry<RefinerEntry>::names();
  if (names.empty()) return answer;
  const auto refine_by = Registry<RefinerEntry>::find(names.front(), "refiner").refine;
  if (answer.status != Status::feasible) return refine_by(run, model, answer, effort);

  Model costless = model;
  std::ranges::fill(costless.cost, 0.0);
  Solution solution = refine_by(run, costless, answer, effort);
  if (solution.status == Status::optimal) solution.status = Status::feasible;
  solution.dual.clear();
  certify(model, solution);
  return solution;
}

void cross_over(Run& run, const Model& model, Solution& solution) {
  if (solution.status == Status::optimal && solution.basis.empty())
    solution = refine(run, model, solution, Effort::cross_over);
}

bool agree(const Model& model, const Solution& first, const Solution& second, double tolerance) {
  if (first.status != second.status || first.status != Status::optimal) return first.status == second.status;
  const double difference = std::abs(first.objective - second.objective);
  return difference <=
             (tolerance * std::abs(second.objective - model.constant)) + (data_rounding * std::abs(model.constant)) ||
         difference <= tolerance * Units(model).of_objective();
}

void settle(const Frame& frame, Operator& matrix, Solution& solution) {
  settle_by(certify_once(frame, matrix, solution), solution);
}

void conclude(Run& run, const Model& model, Solution& solution, double since) {
  LocalOperator matrix(model.matrix);
  const Verdict verdict = certify_once(model, matrix, solution, since);
  const bool is_new = refine_if_needed(run, model, solution, verdict);
  settle_by(is_new ? certify_once(model, matrix, solution) : verdict, solution);
}

void conclude(Run& run, Source& source, Solution& solution, double since) {
  solution.certified = false;
  const SpreadColumns::Contents contents = contents_of(solution);
  if (!contents.has_values && !is_definite(solution.status)) return;
  if (!contents.is_finite) gather(solution);
  if (!solution.spread && source.parts()) source.model();
  if (solution.spread || source.entries() == nullptr || source.has_moved()) {
    const Frame& frame = solution.spread ? source.row_frame() : source.frame();
    const Verdict verdict = certify_once(frame, source, solution, since);
    if (!is_worth_gathering(run, source, solution, verdict)) return settle_by(verdict, solution);
  }
  gather(solution);
  conclude(run, source.model(), solution, since);
}

}  // namespace bsf::lp
