// The matrix-free scheme in two dimensions. The active columns, times √w, are dealt to a grid of ranks as a matrix B,
// and H p = B (Bᵀp). A rank then trades only its band of p and its strip of Bᵀp, which has entries for active columns
// alone.
#pragma once

#include "bsf/linalg/distributed_matrix.hpp"
#include "problems/newton/grid.hpp"

namespace bsf::newton {

/// For the grid's present active set. Its rows are cut like the grid's slices. May throw Stopped.
linalg::DistributedMatrix deal_active_columns(Farm& farm, Grid& grid, const Stop& stop);

}  // namespace bsf::newton
