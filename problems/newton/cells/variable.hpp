// One variable of the Newton iteration, be it a column's or a row's slack, and its terms of the iteration's sums.
#pragma once

#include <algorithm>
#include <cmath>

#include "problems/newton/cells/breakpoints.hpp"

namespace bsf::newton {

/// How the variables move before the gradient is taken.
struct Move {
  double length = 0;
  double beta = 1;
  double beta_growth = 1;  ///< β has just been multiplied by this.
  bool recentres = false;  ///< x̂ ← x
};

/// It fills one cache line. With the reduced cost r = c − aᵀu, its value is x = clip(x̂ − β w r).
struct Variable {
  double lower = 0;
  double upper = 0;
  double cost = 0;
  double weight = 1;    ///< w, the square of the column's scale.
  double centre = 0;    ///< x̂
  double shifted = 0;   ///< z = x̂ − β w r. It is updated, not recomputed, so that β does not magnify r's rounding.
  double rate = 0;      ///< The change of z in a full step.
  double one_norm = 0;  ///< Σ |aᵢ| Rᵢ, which bounds the change of r by that of ‖R⁻¹u‖∞.

  [[nodiscard]] double value() const { return std::min(std::max(shifted, lower), upper); }
  [[nodiscard]] bool is_active() const { return lower < shifted && shifted < upper; }

  /// z = x̂ − β w (c − aᵀu), where `price` is aᵀu. If it `clips`, x̂ is first moved inside the bounds.
  void restart(double price, double beta, bool clips) {
    if (clips) centre = std::clamp(centre, lower, upper);
    shifted = centre - (beta * weight * (cost - price));
    rate = 0;
  }

  /// z ← z + t · rate. Then z − x̂ = −β w r grows with β, and stays as it is when x̂ moves.
  void move(const Move& how) {
    shifted += how.length * rate;
    if (!how.recentres && how.beta_growth == 1) return;
    const double offset = how.beta_growth * (shifted - centre);
    if (how.recentres) centre = value();
    shifted = centre + offset;
  }

  /// While z + t · rate lies between the bounds, the variable adds rate² / w to the curvature. Returns what it adds at
  /// t = 0, and gives `take` its breakpoints up to t = `longest`.
  template <class Take>
  [[gnu::always_inline]] double find_breakpoints(double longest, const Take& take) const {
    const double end = shifted + (longest * rate);
    if (std::max(shifted, end) <= lower || std::min(shifted, end) >= upper || rate == 0 || lower == upper) return 0;
    const double to_enter = rate > 0 ? lower - shifted : shifted - upper;
    const double to_leave = rate > 0 ? upper - shifted : shifted - lower;
    const double speed = std::abs(rate);
    const double curvature = speed * speed / weight;
    if (to_enter > 0) take(Breakpoint{to_enter / speed, curvature});
    if (to_leave < longest * speed) take(Breakpoint{to_leave / speed, -curvature});
    return to_enter > 0 ? 0 : curvature;
  }
};

/// The active set, as far as it decides what a step costs.
struct Census {
  double columns = 0;
  double entries = 0;
  double pairs = 0;    ///< The multiplications that form a triangle of H.
  double changes = 0;  ///< The columns that entered or left since H was formed.

  void add(double length) { merge({.columns = 1, .entries = length, .pairs = length * (length + 1) / 2}); }
  void merge(const Census& other) {
    *this = {columns + other.columns, entries + other.entries, pairs + other.pairs, changes + other.changes};
  }
};

/// Sums and maxima over the variables, in the terms of the certificate.
struct Measures {
  double objective = 0;
  double dual_error = 0;
  double gap = 0;
  double move_square = 0;  ///< Σ (x − x̂)²/w

  /// A variable's reduced cost is r = (x̂ − z) / (β w), and its term of the gap is |r| times its distance from the bound
  /// that r points to.
  void add(const Variable& variable, double beta) {
    // As in the certificate: a multiplier this small is noise, and is not multiplied by the distance to a far bound.
    constexpr double negligible_multiplier = 1e-9;
    const double x = variable.value();
    const double move = x - variable.centre;
    objective += variable.cost * x;
    if (move != 0) move_square += move * move / variable.weight;
    const double offset = variable.centre - variable.shifted;
    double distance = std::abs(x - (offset > 0 ? variable.lower : variable.upper));
    if (distance == 0) return;
    const double multiplier = std::abs(offset) / (beta * variable.weight);
    const double relative = multiplier / (1 + std::abs(variable.cost));
    if (std::isinf(distance)) dual_error = std::max(dual_error, relative);
    if (std::isinf(distance) || relative <= negligible_multiplier) distance = std::min(distance, std::abs(x));
    gap += multiplier * distance;
  }
  void merge(const Measures& other) {
    *this = {objective + other.objective, std::max(dual_error, other.dual_error), gap + other.gap,
             move_square + other.move_square};
  }
};

/// A row's sums over the columns, side by side so that one visit to memory serves both.
struct RowSums {
  double activity = 0;
  double diagonal = 0;  ///< Of H.
  void operator+=(const RowSums& other) { *this = {activity + other.activity, diagonal + other.diagonal}; }
};

}  // namespace bsf::newton
