// The list of rows, which lies beside the slices of the iteration's vectors. Row i holds the slack sᵢ of A x − s = 0: a
// variable whose column is −eᵢ, and whose number is n + i.
#pragma once

#include <span>
#include <vector>

#include "bsf/linalg/distributed_cg.hpp"
#include "problems/lp/nonzeros.hpp"
#include "problems/newton/cells/variable.hpp"

namespace bsf::newton {

struct Row {
  Variable slack;
  double scale = 1;      ///< R
  double dual_move = 0;  ///< u − û
  double gradient = 0;
  double diagonal = 0;  ///< Of H, without the slack's term.
  double best_dual = 0;
  bool was_active = false;  ///< The slack, in the last Newton system.
};

/// Sets the slacks' bounds and weights. The result is Σ (R b)² for each row's smaller bound b.
struct LoadRows {
  struct Order {
    std::span<const double> lower;
    std::span<const double> upper;
    double slack_weight = 1;
    Reads<double> scale;
  };
  using Result = double;
  static void map(const Order& order, Row& row, Result& result, Index i);
};

/// Changes some rows' bounds. A restart must follow.
struct AmendRows {
  struct Change {
    Index row = 0;
    double lower = 0;
    double upper = 0;
  };
  using Order = std::span<const Change>;
  using Result = Nothing;
  static void map_range(const Order& changes, std::span<Row> rows, Result& result, Range range);
};

/// Sets ŝ, u and u − û. Empty vectors stand for zeros.
struct PlaceRows {
  struct Order {
    Index first_slack = 0;
    std::span<const lp::Nonzero> centre;
    std::span<const double> new_dual;
    std::span<const double> dual_move;
    Writes<double> dual;
  };
  using Result = Nothing;
  static void map_range(const Order& order, std::span<Row> rows, Result& result, Range range);
};

/// Computes each slack's z afresh from u.
struct RestartRows {
  struct Order {
    double beta = 1;
    bool clips = true;
    Reads<double> dual;
  };
  using Result = Nothing;
  static void map(const Order& order, Row& row, Result& result, Index i);
};

/// Moves u and the slacks, and completes the gradient from the cells' sums, which it leaves zero.
struct RowGradient {
  struct Order {
    Move move;
    double delta = 0;
    bool recentres_dual = false;  ///< û ← u
    Reads<double> direction;
    Writes<double> dual;
    Writes<RowSums> sums;
  };
  struct Result {
    Census census;
    Measures measures;
    double primal_error = 0;
    double gradient_square = 0;   ///< ‖R g‖²
    double dual_move_square = 0;  ///< ‖R⁻¹(u − û)‖²
    void merge(const Result& other);
  };
  static void map_range(const Order& order, std::span<Row> rows, Result& result, Range range);
};

/// Writes the rows of the Newton system, whose shift is regularization·R⁻² and the active slacks' weights.
struct SetUpSystem {
  struct Order {
    double regularization = 0;
    Writes<linalg::CgRow> system;
  };
  using Result = Nothing;
  static void map(const Order& order, Row& row, Result& result, Index i);
};

/// The rows' part of aiming along the direction d.
struct AimRows {
  struct Order {
    Bins bins;
    Reads<double> direction;
  };
  struct Result {
    double slope = 0;    ///< g·d
    double square = 0;   ///< ‖R⁻¹d‖²
    double largest = 0;  ///< ‖R⁻¹d‖∞
    Histogram breakpoints;
    void clear();
    void merge(const Result& other);
  };
  static void map_range(const Order& order, std::span<Row> rows, Result& result, Range range);
};

/// The slacks' breakpoints in a narrower bracket.
struct ProbeRows {
  struct Order {
    Bins bins;
    double longest = 0;  ///< As when they were aimed.
  };
  using Result = Histogram;
  static void map(const Order& order, const Row& row, Result& result);
};

struct KeepDual {
  using Order = Reads<double>;
  using Result = Nothing;
  static void map(const Order& dual, Row& row, Result& result, Index i);
};

struct FetchRows {
  enum class Order : std::uint8_t { centre, dual_move, best_dual };
  using Result = Concatenation<double>;
  static void map(const Order& order, const Row& row, Result& result);
};

/// Sets a vector from one on the master.
struct Scatter {
  using Order = std::span<const double>;
  using Result = Nothing;
  static void map(const Order& values, double& entry, Result& /*result*/, Index i) { entry = values[i]; }
};

}  // namespace bsf::newton
