// An element of the farm's list for the row methods: consecutive rows with the model's own, unscaled numbers.
//
// The list has the model's m rows, then the row x_j for each of the n columns, so that a bound is a row like any other.
#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "problems/lp/pieces/piece.hpp"

namespace bsf::lp {

/// A point to test, in the model's coordinates, and its scaled distance from the point tested before.
struct Probe {
  std::span<const double> x;
  double moved = infinity;
};

struct RowBlock : Piece {
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<double> norm;  ///< |a_i D| for the column scale D; 1 for an empty row.

  /// A row's activity at the last probe lies within `uncertainty` of `activity`, its value when it was last read.
  std::vector<double> activity;
  std::vector<double> uncertainty;

  /// The data at time 0 and their change per second, filled when the model first moves.
  struct Origin {
    std::vector<double> lower;
    std::vector<double> upper;
    std::vector<double> bound_rate;
    std::vector<double> values;
    std::vector<double> value_rate;
  };
  Origin origin;

  /// Recomputes row i's norm and forgets its activity.
  void measure(int i, std::span<const double> scale) {
    norm[i] = scaled_norm(matrix[i], scale);
    if (norm[i] < std::numeric_limits<double>::min()) norm[i] = 1;
    activity[i] = 0;
    uncertainty[i] = infinity;
  }

  /// Calls visit(i, excess, bound) for each violated row, where excess = activity - bound. A row whose slack exceeds
  /// all movement since it was last read is not read.
  template <class Visit>
  void for_each_violated(const Probe& probe, Visit visit) {
    for_each_violated(probe.moved, [&](AnyLine row) { return times(row, probe.x); }, visit);
  }

  /// The same for a point that is known by the rows' activities.
  template <class ActivityOf, class Visit>
  void for_each_violated(double moved, ActivityOf activity_of, Visit visit) {
    // A few rows are read before any is visited, so that no product waits for the verdict on the one before.
    constexpr std::size_t most_rows = 16;
    constexpr Index most_entries = 2048;
    std::array<Index, most_rows> violated{};
    const Index rows = size();
    for (Index i = 0; i < rows;) {
      std::size_t count = 0;
      for (Index entries = 0; i < rows && count < most_rows && entries < most_entries; ++i) {
        uncertainty[i] += moved * norm[i];
        if (activity[i] + uncertainty[i] <= upper[i] && activity[i] - uncertainty[i] >= lower[i]) continue;
        const AnyLine row = matrix[i];
        const double value = activity_of(row);
        activity[i] = value;
        uncertainty[i] = 0;
        entries += row.size;
        violated[count] = i;
        count += static_cast<std::size_t>(value > upper[i]) | static_cast<std::size_t>(value < lower[i]);
      }
      for (const Index row : std::span(violated).first(count)) {
        const double bound = activity[row] > upper[row] ? upper[row] : lower[row];
        visit(row, activity[row] - bound, bound);
      }
    }
  }
};

}  // namespace bsf::lp
