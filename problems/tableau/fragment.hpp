// The table T = −B⁻¹N gives the basic variables by the nonbasic ones, x_B = T·x_N. A fragment is a rectangle of it,
// and these are the jobs over the fragments.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "bsf/farm/access.hpp"
#include "bsf/farm/time_left.hpp"
#include "bsf/linalg/basis_factor.hpp"
#include "bsf/linalg/dense/simd.hpp"
#include "bsf/linalg/lines.hpp"
#include "problems/tableau/choices.hpp"
#include "problems/tableau/grid.hpp"

namespace bsf::tableau {

struct Fragment {
  Place place;
  std::ptrdiff_t stride = 0;  ///< The rows, padded with zeros to whole vectors.
  linalg::AlignedVector entries;
  std::vector<ColumnSums> sums;  ///< Up to date for `basic_costs`.
  linalg::AlignedVector basic_costs;
  linalg::AlignedVector pivot_column;
  std::vector<Range> sources;  ///< Where its columns lie among the entries of [A −I], as of the last rebuild.
  bool has_sums = false;
  Stop stop;

  [[nodiscard]] double* column(int local) { return entries.data() + local * stride; }
};

struct MakeFragment {
  std::vector<Place> places;
  TimeLeft time;
  Fragment operator()(Index index) const;
};

/// Tells each fragment its sources, from those of all nonbasic columns.
struct AssignColumns {
  using Order = std::span<const Range>;
  using Result = Nothing;
  static void map(const Order& sources, Fragment& fragment, Result& result);
};

/// Computes the table anew from the original data, which ends all rounding errors of past pivots. After the time limit
/// or a signal, the rest of the table is left undone.
struct Rebuild {
  struct Order {
    linalg::LinesView basis;
    Reads<int> rows;  ///< With `values`, the entries of [A −I].
    Reads<double> values;
  };
  /// Nothing travels back. A thread keeps the factors here for all its fragments.
  struct Result {
    std::shared_ptr<linalg::BasisFactor> factor;
    void merge(const Result& /*other*/) {}
    template <class Wire>
    void wire(Wire& /*wire*/) {}
  };
  static void map(const Order& order, Fragment& fragment, Result& result);
};

/// Exchanges a basic and a nonbasic variable and, in the same pass over the table, chooses the next column:
/// T ← T − column·ratiosᵀ, after the pivot's own row and column are zeroed. Columns of ratio 0 are not touched.
struct Pivot {
  struct Order {
    int row = -1;  ///< -1 to choose a column only.
    int entering = -1;
    std::span<const double> column;  ///< The pivot column, with 1 for the pivot p.
    std::span<const double> ratios;  ///< The pivot row over p, with −1/p for the pivot.
    std::span<const double> basic_costs;
    std::span<const Nonbasic> nonbasics;
    PricingRule rule;
  };
  using Result = ColumnChoice;
  static Result identity(const Order& order) { return {order.rule, {}, 0, {}}; }
  static void map(const Order& order, Fragment& fragment, Result& result);
};

/// How far a basic variable may move each way.
struct Slack {
  double down = 0;
  double up = 0;
};

struct ChooseRow {
  struct Order {
    int entering = 0;
    double direction = 1;
    double tolerance = 0;
    std::span<const Slack> slacks;
  };
  using Result = RowChoice;
  static void map(const Order& order, Fragment& fragment, Result& result);
};

struct FetchRow {
  using Order = int;
  using Result = Concatenation<double>;
  static void map(const Order& row, Fragment& fragment, Result& result);
};

}  // namespace bsf::tableau
