// How far an outer iteration may move x and u. Larger β and smaller δ take fewer outer iterations and more Newton
// steps in each, so both are tightened as fast as the last maximization allows.
#pragma once

#include "problems/newton/grid.hpp"

namespace bsf::newton {

/// After this many Newton steps a maximization is given up for an easier one.
inline constexpr int most_inner_steps = 60;

struct Penalties {
  double beta = 0;   ///< The Newton paper's β.
  double delta = 0;  ///< The weight of ½‖R⁻¹(u − û)‖², which plays the part of the Newton paper's δ.

  /// From the sizes of the costs and the bounds.
  static Penalties initial(const Grid& grid);

  /// `primal_move` is ‖x − x̂‖²/β and `dual_move` is δ‖u − û‖², both scaled: the side that still moves more is
  /// allowed the longer move. A smooth maximization had only well-conditioned systems and nearly full steps.
  void adapt(int steps, bool was_smooth, double primal_move, double dual_move, bool is_beta_fixed);
  /// Tightens both as far as they go, unless they are tight already. Returns whether it did.
  bool tighten_fully();
  /// Loosens both for a model that has changed.
  void relax(bool is_beta_fixed);
};

}  // namespace bsf::newton
