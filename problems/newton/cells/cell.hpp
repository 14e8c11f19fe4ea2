// The element of Newton's list: a run of columns of A with their variables, and a part of H.
//
// The cells form a grid. Those of one grid column hold the same columns of A, and each forms other rows of H from
// them. They all follow the variables; each reports on its own slice of them, so that sums count a column once.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "problems/lp/pieces/panel.hpp"
#include "problems/newton/cells/hessian_part.hpp"
#include "problems/newton/cells/packed_columns.hpp"
#include "problems/newton/cells/variable.hpp"

namespace bsf::newton {

struct Cell : lp::Panel {
  static constexpr double awake = -1;

  Bands bands;
  std::vector<Variable> variables;

  /// A variable that rests at a bound of zero sleeps, and its column is not read, until the duals have travelled this
  /// far in all: before that, its reduced cost cannot have changed sign.
  std::vector<double> sleeps_until;
  std::vector<int> awake_list;
  std::vector<int> active;
  std::vector<int> scratch;
  std::vector<Breakpoint> breakpoints;
  std::vector<lp::Nonzero> best;  ///< Its slice of the best x so far.

  std::vector<int> formed;  ///< The columns that H holds.
  Terms terms;
  HessianPart hessian;
  PackedColumns packed;

  /// The part of a rising list of variables that this cell reports on.
  [[nodiscard]] std::span<const int> own_part(const std::vector<int>& list) const {
    return {std::ranges::lower_bound(list, own.begin), std::ranges::lower_bound(list, own.end)};
  }
};

}  // namespace bsf::newton
