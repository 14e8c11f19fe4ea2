// The one check that every status goes through, on the original model. docs/certificate.md has the rule in full.
//
//   primal  the largest violation of a bound, over the unit of its row or column
//   dual    the largest multiplier whose sign points to an infinite bound, over its unit
//   gap     Σ |multiplier| · |distance to the bound that it points to|, over |c·x| or the objective's unit. Its terms
//           add up to the primal objective less the dual one; taking their sizes keeps errors from cancelling.
//
// The units follow from the model alone (units.hpp), and sums are taken to 32 digits, so nothing in an answer can
// widen its own tolerance. A ray must rule out every point that would pass.
#pragma once

#include <span>
#include <vector>

#include "problems/lp/model.hpp"
#include "problems/lp/operator.hpp"
#include "problems/lp/solution.hpp"

namespace bsf::lp {

/// Methods aim well below this. It is what a definite status guarantees.
inline constexpr double certificate_tolerance = 1e-6;

/// A sum below this share of its terms is zero for data that differ from the model's by their rounding to doubles.
inline constexpr double data_rounding = 1e-14;

/// Fills in the solution's objective, activities, reduced costs and residuals, scales its ray to a largest entry of
/// 1, and says whether its status is earned. Values and duals that are within the tolerance of their bounds are put
/// on them. The status itself is left alone, so that a method can go on. For an answer that is spread over the ranks,
/// `frame` need have the rows only.
Verdict certify(const Frame& frame, Operator& matrix, Solution& solution, double tolerance = certificate_tolerance);
Verdict certify(const Model& model, Solution& solution, double tolerance = certificate_tolerance);

/// The same, unless the solution's seal shows that these very numbers were checked on this model at the time `since`
/// of bsf::now() or later.
Verdict certify_once(const Frame& frame, Operator& matrix, Solution& solution, double since = 0);

/// Puts the values within their bounds, and zeroes the duals that point to an infinite bound. For a method's own
/// answer: if the result passes, it does not matter how far anything had to move.
void snap_to_bounds(const Frame& frame, Solution& solution);

/// Whether some row or column has a lower bound above its upper. Such a model is infeasible with a ray of zeros.
bool has_crossed_bounds(const Frame& frame);

}  // namespace bsf::lp
