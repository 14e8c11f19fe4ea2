// An answer to a linear program, in the model's own sense: reduced_cost = cost - Aᵀ·dual. So when minimizing, a
// row or column at its lower bound has a multiplier >= 0, and one at its upper bound <= 0; maximizing swaps these.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <vector>

#include "bsf/status.hpp"

namespace bsf::lp {

struct Frame;
struct Solution;
class Operator;
class SpreadColumns;

/// For a row, this describes its activity. `zero` is nonbasic with no finite bound.
enum class BasisStatus : std::uint8_t { basic, at_lower, at_upper, zero };

struct Basis {
  std::vector<BasisStatus> columns;
  std::vector<BasisStatus> rows;

  [[nodiscard]] bool empty() const { return columns.empty() && rows.empty(); }
};

/// Relative errors on the original model; certificate.hpp defines them.
struct Residuals {
  double primal = 0;
  double dual = 0;
  double gap = 0;
};

/// What certify() found.
struct Verdict {
  bool passed = false;
  // Where the primal and dual residuals are largest: a row i as i, a column j as rows + j, or -1.
  std::int64_t worst_primal = -1;
  std::int64_t worst_dual = -1;
  bool is_near = false;       ///< It passed, or misses by no more than an honest solver in doubles may.
  bool has_near_ray = false;  ///< The same for the ray alone.
  /// Some sum has terms so large that rounding the model's numbers would move it past its tolerance.
  bool is_far = false;
};

/// Spares a second check of the same numbers. Only certify() makes one, and any change of the answer or of the model's
/// bounds and costs breaks it.
class Seal {
 public:
  Seal() = default;

 private:
  Seal(std::uint64_t digest, double time, const Verdict& verdict) : digest_(digest), time_(time), verdict_(verdict) {}
  friend Verdict certify(const Frame& frame, Operator& matrix, Solution& solution, double tolerance);
  friend Verdict certify_once(const Frame& frame, Operator& matrix, Solution& solution, double since);

  std::uint64_t digest_ = 0;
  double time_ = -std::numeric_limits<double>::infinity();
  Verdict verdict_;
};

/// A method fills `status`, and by status:
///
///   optimal      x and dual
///   feasible     x
///   infeasible   ray, one entry a row: y with y_i > 0 using row i's lower bound and y_i < 0 its upper, such that
///                the least value of y·(Ax) that the rows allow exceeds the greatest that the columns allow
///   unbounded    a feasible x, and ray, one entry a column: a direction that stays feasible and improves for ever
///   any other    its best x and dual, if it has them
///
/// certify() fills the rest.
struct Solution {
  Status status = Status::stalled;
  std::vector<double> x;
  std::vector<double> dual;
  std::vector<double> ray;
  Basis basis;  ///< Empty unless the method has one.

  double objective = 0;
  std::vector<double> activity;
  std::vector<double> reduced_cost;
  Residuals residuals;
  // These two only report. Nothing is taken on trust because a method has set them.
  bool certified = false;  ///< The status passed certify().
  bool settled = false;    ///< settle() has run.

  /// The digits of x and dual beyond a double's, from refinement; or empty.
  std::vector<double> x_tail;
  std::vector<double> dual_tail;
  /// If infeasible: every point breaks some row by at least this share of its unit.
  double least_violation = 0;
  bool is_doubted = false;  ///< A method asks for it to be confirmed in higher precision.
  bool is_refined = false;  ///< That has been done, or was not needed.
  bool is_widened = false;  ///< Bounds or costs had to move, within the tolerance, for there to be an optimum.
  Seal seal;
  /// If set, x and the reduced costs are empty here, and lie on the ranks; it must not outlive the Farm. A method's
  /// caller gets such an answer only after Source::allow_spread_answer().
  std::shared_ptr<SpreadColumns> spread;
};

}  // namespace bsf::lp
