// From an approximate optimum to a vertex, by Megiddo's pushes. The point is first made complementary. Then the reduced
// cost of each basic variable is pushed to zero, and each nonbasic variable to a bound. A push keeps the point optimal,
// and ends in a pivot if something blocks it. The simplex method mends what rounding has left.
#pragma once

#include "bsf/run/run.hpp"
#include "problems/lp/model.hpp"
#include "problems/lp/solution.hpp"

namespace bsf::simplex {

/// `answer` has x, and duals or none. If the run is stopped first, it comes back with that status.
lp::Solution cross_over(Run& run, const lp::Model& model, const lp::Solution& answer);

}  // namespace bsf::simplex
