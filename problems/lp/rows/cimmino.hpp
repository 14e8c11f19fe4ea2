// Cimmino's map and reduce: the sum of the moves that would take a point onto each row that it violates.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "problems/lp/rows/row_list.hpp"

namespace bsf::lp {

/// Over the violated rows, with ρᵢ = (bᵢ − aᵢ·z) aᵢ / ‖aᵢ‖² the move onto row i in scaled coordinates.
struct Violations {
  double squares = 0;  ///< Σ ‖ρᵢ‖²
  std::size_t count = 0;
  double violation = 0;  ///< The largest excess, over |bound| + min(1, |a_i|): never below the certificate's measure.

  /// Counts a row in. Returns the factor from aᵢ to ρᵢ = −excess · aᵢ / ‖aᵢ D‖², still without D, which is applied to
  /// the sum.
  double add(double excess, double bound, double norm) {
    const double inverse_norm = 1 / norm;
    const double distance = excess * inverse_norm;
    squares += distance * distance;
    ++count;
    const double unit = std::abs(bound) + std::min(1.0, norm);
    if (std::abs(excess) > violation * unit) violation = std::abs(excess) / unit;
    return -distance * inverse_norm;
  }
  void merge(const Violations& other) {
    *this = {squares + other.squares, count + other.count, std::max(violation, other.violation)};
  }
};

struct CimminoSums : Violations {
  std::vector<double> sum;  ///< Σ ρᵢ
  double square = 0;        ///< ‖Σ ρᵢ‖²

  template <class Wire>
  void wire(Wire& wire) {
    wire(squares, count, violation, sum);
  }
};

/// The result lasts until the next call.
const CimminoSums& cimmino_sums(RowList& rows, std::span<const double> z);

}  // namespace bsf::lp
