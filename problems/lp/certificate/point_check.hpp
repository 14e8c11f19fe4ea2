// The certificate's measures of a point and its duals.
#pragma once

#include "problems/lp/certificate/column_checks.hpp"
#include "problems/lp/solution.hpp"

namespace bsf::lp {

struct PointCheck {
  SideErrors primal{Grade::wrong};
  SideErrors dual{Grade::wrong};
  Grade gap = Grade::wrong;
};

/// Fills in the solution's objective, activities, reduced costs and residuals. What is absent or not finite is wrong.
/// Only the rows of `frame` are read.
PointCheck check_point(const Frame& frame, ColumnChecks& columns, Units& units, Solution& solution, double tolerance);

}  // namespace bsf::lp
