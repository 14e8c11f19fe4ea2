// The dense arithmetic of one front. Only lower triangles are read or written.
#pragma once

#include "bsf/farm/threads.hpp"
#include "bsf/linalg/dense/kernels.hpp"
#include "bsf/stop.hpp"

namespace bsf::linalg {

/// C −= L·diag(d)·Lᵀ in the columns that C has, from its diagonal down. L has C's rows. The bits do not depend on the
/// threads.
void subtract_symmetric(const Block& c, const Block& l, const double* d, Threads threads, const Stop& stop);

/// Turns the pivots' columns into those of L, with a unit diagonal. `pivots` holds the diagonal of the original matrix,
/// whose signs the pivots must have, and gets D. `magnitudes` holds for each row the sum of the sizes of its diagonal
/// entry's terms, and follows the elimination. Returns how many pivots were lost to rounding, and replaced.
int eliminate(const Block& panel, double* pivots, double* magnitudes, Threads threads, const Stop& stop);

/// x ← L⁻¹x and x ← L⁻ᵀx, for an x over the front's rows.
void solve_forward(const Block& panel, double* x);
void solve_backward(const Block& panel, double* x);

}  // namespace bsf::linalg
