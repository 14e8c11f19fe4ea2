// Newton's own fields of the result.
#pragma once

#include "problems/newton/solver.hpp"

namespace bsf::newton {

/// The Newton paper's residuals (24), for general bounds, from a solution that certify() has completed:
/// Δ1 = ‖A x − b‖∞,  Δ2 = ‖(Aᵀu − c)₊‖∞,  Δ3 = |c·x − b·u|.
void record_residuals(Run& run, const lp::Frame& frame, Grid& grid, const lp::Solution& solution);

/// The scheme that ran, and the counts and times of the Newton paper's tables.
void record_effort(Run& run, Solver& solver, const State& state, const LinearEffort& effort, double seconds);

}  // namespace bsf::newton
