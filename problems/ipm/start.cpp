#include "problems/ipm/start.hpp"

namespace bsf::ipm {
namespace {

struct StartAtBounds {
  struct Order {
    Vectors vectors;
  };
  using Result = Nothing;
  static void map(const Order& order, const Variable& variable, Result& /*result*/, Index k) {
    order.vectors.at[k] = {.x = std::clamp(0.0, variable.lower, variable.upper)};
  }
};

/// The result is how far the worst distance or multiplier lies below zero.
struct TakeLeastSquares {
  struct Order {
    bool is_dual = false;
    Vectors vectors;
  };
  using Result = Max;
  static void map(const Order& order, const Variable& variable, Result& worst, Index k) {
    Point& at = order.vectors.at[k];
    const Point step = variable.direction(at, order.vectors.solution[k], 0);
    if (order.is_dual) {
      const double reduced_cost = -step.x;
      const bool has_both = variable.has_lower && variable.has_upper;
      at.y = step.y;
      if (variable.has_lower) at.zl = has_both ? std::max(reduced_cost, 0.0) : reduced_cost;
      if (variable.has_upper) at.zu = has_both ? std::max(-reduced_cost, 0.0) : -reduced_cost;
      worst.offer(-std::min({at.zl, at.zu, 0.0}));
    } else {
      at.x += step.x;
      if (variable.has_lower) at.xl = at.x - variable.lower;
      if (variable.has_upper) at.xu = variable.upper - at.x;
      worst.offer(-std::min({at.xl, at.xu, 0.0}));
    }
  }
};

/// Adds to every distance and multiplier, and sums them. A bound that is very far away stands for none: it gets a
/// product like the others', and is left out of the sums.
struct ShiftInside {
  static constexpr double far = 1e6;
  struct Order {
    Lengths shift;
    Vectors vectors;
  };
  using Result = std::array<double, 3>;  // Σ x, Σ z, Σ x·z
  static void map(const Order& order, const Variable& variable, Result& sums, Index k) {
    const auto shift = [&](double& x, double& z) {
      x += order.shift.primal;
      z += order.shift.dual;
      if (x > far * order.shift.primal) {
        z = order.shift.dual * far * order.shift.primal / x;
      } else {
        sums = {sums[0] + x, sums[1] + z, sums[2] + (x * z)};
      }
    };
    Point& at = order.vectors.at[k];
    if (variable.has_lower) shift(at.xl, at.zl);
    if (variable.has_upper) shift(at.xu, at.zu);
  }
};

}  // namespace

void find_start(Workspace& workspace) {
  constexpr Lengths rough{1e-4, 1e-4};
  workspace.step<StartAtBounds>({});
  workspace.move({});
  workspace.factorize({.dual = 1e-8}, 0);
  const auto shift_after = [&](Aim::Kind kind) {
    workspace.solve({kind}, rough);
    return 1 + (1.5 * std::max(workspace.step<TakeLeastSquares>({kind == Aim::Kind::least_dual}).value, 0.0));
  };
  const Lengths shift{shift_after(Aim::Kind::least_primal), shift_after(Aim::Kind::least_dual)};
  const auto [distances, multipliers, products] = workspace.step<ShiftInside>({shift});
  if (products > 0) workspace.step<ShiftInside>({{products / multipliers / 2, products / distances / 2}});
}

}  // namespace bsf::ipm
