// What the log says about a model and its answer.
#pragma once

#include <string>

#include "problems/lp/source.hpp"

namespace bsf::lp {

/// The lines that open the log: the sizes and, for a model that is not generated, the ranges of its numbers with a
/// warning if they are badly scaled.
std::string summarize(Source& source);

/// Names the rows in the ray of an infeasible solution, the heaviest first, or the bounds that cross.
std::string explain_infeasibility(const Frame& frame, const Solution& solution);
std::string explain_infeasibility(Source& source, const Solution& solution);

/// How near to its tolerance a certified answer is, if it is near enough to matter; else nothing.
std::string remark_on_closeness(const Frame& frame, const Solution& solution);

}  // namespace bsf::lp
