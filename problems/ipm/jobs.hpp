// The steps of an interior-point iteration, over the list of variables: the columns, and then the slacks. A vector of
// numbers beside it holds x or Δx for a column, and y or Δy for a slack.
#pragma once

#include <array>
#include <span>

#include "bsf/farm/access.hpp"
#include "bsf/farm/reductions.hpp"
#include "problems/ipm/variable.hpp"

namespace bsf::ipm {

/// The vectors beside the variables.
struct Vectors {
  Writes<Point> at;
  Writes<Point> step;
  Writes<double> values;  ///< x and y of `at`, for the products.
  Writes<double> diagonal;
  Writes<double> right_side;
  Writes<double> solution;
};

struct LoadVariables {
  static constexpr bool sets_up = true;
  struct Order {
    Index first = 0;
    std::span<const Variable> variables;
  };
  using Result = Nothing;
  static void map(const Order& order, Variable& variable, Result& /*result*/, Index k) {
    variable = order.variables[k - order.first];
  }
};

/// at ← at + lengths · step
struct Move {
  struct Order {
    Lengths lengths;
    Vectors vectors;
  };
  using Result = Nothing;
  static void map(const Order& order, const Variable& variable, Result& result, Index k);
};

/// The errors are relative to 1 + the size of a bound or cost.
struct Errors {
  double primal = 0;
  double dual = 0;
  double complementarity = 0;  ///< Σ xl·zl + xu·zu
  double pairs = 0;
  double residual_gap = 0;  ///< What the residuals add to the gap.
  double objective = 0;
  double constant = 0;  ///< Of the objective; the master adds it.
  double largest_value = 0;
  double largest_multiplier = 0;

  void merge(const Errors& other);
  [[nodiscard]] double mu() const { return complementarity / std::max(pairs, 1.0); }
  /// With or without the constant, whichever is smaller.
  [[nodiscard]] double objective_size() const {
    constexpr double least = 1e-3;
    return least + std::min(std::abs(objective), std::abs(objective + constant));
  }
  [[nodiscard]] double gap() const { return (complementarity + residual_gap) / objective_size(); }
  [[nodiscard]] double largest() const { return std::max({primal, dual, gap()}); }
};

/// Finds the residuals from the product of [0 Aᵀ; A 0] and (x, y).
struct Measure {
  struct Order {
    Writes<Variable> variables;
    Reads<Point> at;
  };
  using Result = Errors;
  static void map(const Order& order, double product, Result& errors, Index k);
};

/// ρ and δ of the proximal terms ρ‖x − x̂‖²/2 and δ‖y − ŷ‖²/2 around the iterate, which leave the optimum where it is.
struct Regularization {
  double primal = 0;
  double dual = 0;
};

struct SetDiagonal {
  struct Order {
    Regularization regularization;
    double mu = 0;  ///< 0 for the start, whose curvatures are 1.
    Vectors vectors;
  };
  using Result = Nothing;
  static void map(const Order& order, Variable& variable, Result& result, Index k);
};

/// Sets the right side of a direction, and zeroes its solution.
struct Aim {
  enum class Kind : std::uint8_t {
    least_primal,  ///< The shortest Δx that meets the rows.
    least_dual,    ///< The Δy that leaves the shortest reduced costs, which come out as −Δx.
    predictor,     ///< To the optimum, as if the products were linear.
    second_order,  ///< Mehrotra's corrector: the products of `step`'s own terms are taken back, and the aim is `mu`.
    centrality     ///< Gondzio's: the products at `trial` lengths of `step` are moved near `mu`.
  };
  struct Order {
    Kind kind = Kind::predictor;
    double mu = 0;
    Lengths trial;
    Vectors vectors;
  };
  using Result = Nothing;
  static void map(const Order& order, Variable& variable, Result& result, Index k);
};

/// The residual of the system, from the product of [0 Aᵀ; A 0] and the solution. It gives the largest errors that
/// this would leave in the rows and the reduced costs.
struct SystemResidual {
  struct Order {
    Reads<Variable> variables;
    Reads<Point> at;
    Reads<double> diagonal;
    Reads<double> right_side;
    Reads<double> solution;
    Writes<double> residual;
  };
  using Result = Lengths;
  static void map(const Order& order, double product, Result& errors, Index k);
  static void reduce(Result& left, const Result& right);
};

/// The ratio tests of  step + weight · the solved direction,  for several weights.
struct TestRatios {
  static constexpr std::array weights{1.0, 0.7, 0.45, 0.25};
  struct Order {
    bool is_correction = false;  ///< Otherwise `step` counts as zero.
    Vectors vectors;
  };
  struct Result {
    std::array<double, weights.size()> primal{};  ///< The inverses of the longest steps.
    std::array<double, weights.size()> dual{};
    /// The terms of the products' sum that the lengths multiply, for a direction that is no correction.
    double primal_slope = 0;
    double dual_slope = 0;
    double second_order = 0;
    void merge(const Result& other);
  };
  static void map(const Order& order, const Variable& variable, Result& result, Index k);
};

/// step ← step + weights · the solved direction
struct AddDirection {
  struct Order {
    bool is_correction = false;
    Lengths weights;
    Vectors vectors;
  };
  using Result = Nothing;
  static void map(const Order& order, const Variable& variable, Result& result, Index k);
};

}  // namespace bsf::ipm
