// The certificate's checks of rays. Each drops the entries that the bounds forbid, and scales the ray to a largest
// entry of 1.
#pragma once

#include "problems/lp/certificate/point_check.hpp"

namespace bsf::lp {

/// Farkas's lemma, for rows that are widened by their tolerances: the least value of y·(Ax) that they allow exceeds
/// the greatest that the columns allow. Sets the solution's `least_violation`.
Grade check_infeasibility_ray(const Frame& frame, ColumnChecks& columns, Units& units, Solution& solution,
                              double tolerance);

/// The ray leaves no bound, and improves the objective even with each cost changed by its tolerance.
Grade check_unbounded_ray(const Frame& frame, ColumnChecks& columns, std::vector<double>& ray, double tolerance);

}  // namespace bsf::lp
