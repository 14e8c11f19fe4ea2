// The jobs that fill the cells, change their data and read their state.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "bsf/farm/access.hpp"
#include "bsf/farm/reductions.hpp"
#include "problems/lp/track/tracker.hpp"
#include "problems/newton/cells/cell.hpp"
#include "problems/newton/scheme.hpp"

namespace bsf::newton {

/// Of a vector over the variables, in which the slack of row i is variable n + i.
using lp::Nonzero;

/// Gives a cell its variables and its rows of H.
struct SetUpCell {
  static constexpr bool sets_up = true;
  struct Order {
    Plan plan;
    TimeLeft time;
  };
  using Result = Nothing;
  static void map(const Order& order, Cell& cell, Result& result, Index index);
};

/// Sets the bounds and costs of a cell's variables.
struct TakeData {
  static constexpr bool sets_up = true;
  struct Order {
    Index first = 0;                ///< The variable at which the arrays begin.
    std::span<const double> lower;  ///< In each of these, a single value stands for all.
    std::span<const double> upper;
    std::span<const double> cost;  ///< Empty for zeros.
    double sign = 1;
    bool takes_own = false;  ///< In place of the arrays, those of the cell's own frame.
  };
  using Result = Nothing;
  static void map(const Order& order, Cell& cell, Result& result);
};

/// Sets each weight to w = 1/‖R a‖², which gives the scaled column length 1, or to a given constant.
struct Weigh {
  struct Order {
    Reads<double> row_scale;   ///< R
    bool is_unscaled = false;  ///< R = I
    double weight = 0;         ///< Zero for 1/‖R a‖².
  };
  struct Result {
    double cost_square = 0;   ///< Σ w c²
    double point_square = 0;  ///< Σ x²/w for the point of the box that is nearest to zero; see LoadRows too.
    std::array<double, 32> count_by_length{};    ///< Columns by the bit width of their length.
    std::array<double, 32> squares_by_length{};  ///< The sum of their squared lengths.
    void merge(const Result& other);
  };
  static void map(const Order& order, Cell& cell, Result& result);
};

/// Sets x̂ from its nonzeros.
struct Place {
  using Order = std::span<const Nonzero>;
  using Result = Nothing;
  static void map(const Order& centre, Cell& cell, Result& result);
};

/// Computes every z afresh from u.
struct Restart {
  struct Order {
    double beta = 1;
    bool clips = true;  ///< Whether x̂ is moved inside the bounds.
    bool is_dual_zero = false;
    Reads<double> dual;
  };
  using Result = Nothing;
  static void map(const Order& order, Cell& cell, Result& result);
};

/// x, x̂, x − x̂, or the x that was kept.
enum class Part : std::uint8_t { value, centre, move, best };

struct Fetch {
  using Order = Part;
  using Result = Concatenation<Nonzero>;
  static void map(const Order& part, const Cell& cell, Result& result);
};

struct KeepPoint {
  using Order = Nothing;
  using Result = Nothing;
  static void map(const Order& order, Cell& cell, Result& result);
};

/// Makes a part the values of the answer that the panels hold; without one, that answer has none.
struct Answer {
  using Order = std::optional<Part>;
  using Result = Nothing;
  static void map(const Order& part, Cell& cell, Result& result);
};

/// Changes some of a cell's data. A Restart must follow.
struct Amend {
  struct Data {
    Index variable = 0;
    double lower = 0;
    double upper = 0;
    double cost = 0;
  };
  struct Coefficient {
    lp::Update::Coefficient entry;
    double row_scale = 1;
  };
  struct Order {
    std::vector<Data> data;
    std::vector<Coefficient> coefficients;
  };
  using Result = Nothing;
  static void map(const Order& order, Cell& cell, Result& result);
};

}  // namespace bsf::newton
