// What follows a Newton direction: the line search, the move, and the gradient at the new point. It is the body of a
// loop that runs once, so that its steps need one order.
#pragma once

#include "problems/newton/grid.hpp"
#include "problems/newton/penalties.hpp"

namespace bsf::newton {

struct Advance {
  GridRef grid;
  Penalties penalties;
  Move move;
  double longest = 0;  ///< If positive, a line search up to this sets the move's length.
  double path_length = 0;
  bool is_anchored = false;     ///< x̂ stays, and the objective is the distance from it.
  bool recentres_dual = false;  ///< û ← u
  bool with_diagonal = false;

  RowGradient::Result sums;  ///< What it finds, over the columns and the rows.

  bool operator()(Team team);
};

}  // namespace bsf::newton
