// The exact line search. Along a direction the slope of S falls piecewise linearly:
//
//   slope(t) = slope(0) − t · curvature − Σₖ curvatureₖ · (t − lengthₖ)₊
//
// with a breakpoint k wherever a variable enters or leaves its bounds. The workers sum the breakpoints into bins, which
// give the slope at every edge. The bin in which it passes zero is cut again, until few are left to walk through.
// It takes one pass over A, for Aᵀd.
#pragma once

#include "problems/newton/grid.hpp"
#include "problems/newton/penalties.hpp"

namespace bsf::newton {

/// The t in [0, longest] that maximizes S(u + t d/β), for the grid's direction d. `path_length` is Σ ‖R⁻¹Δu‖∞ over the
/// steps since the last restart, and gains this one.
double search_line(Team team, const GridRef& grid, const Penalties& penalties, double longest, double& path_length);

}  // namespace bsf::newton
