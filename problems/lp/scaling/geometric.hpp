// The passes of geometric scaling. A pass goes column by column, so runs of columns can make theirs apart.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <vector>

#include "problems/lp/model.hpp"

namespace bsf::lp {

/// The sizes of the nonzeros of one line.
struct Spread {
  double least = infinity;
  double most = 0;

  void add(double size) {
    least = std::min(least, size > 0 ? size : infinity);
    most = std::max(most, size);
  }
  [[nodiscard]] double geometric_factor() const { return most > 0 ? 1 / (std::sqrt(least) * std::sqrt(most)) : 1; }
  [[nodiscard]] double largest_to_one() const { return most > 0 ? 1 / most : 1; }
};

inline Spread column_spread(const SparseMatrix& matrix, int j, std::span<const double> row_factors) {
  Spread spread;
  for (auto k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
    spread.add(std::abs(matrix.value[k]) * row_factors[matrix.index[k]]);
  }
  return spread;
}

/// Scales each column to a geometric mean of 1 under the rows' factors, or not at all if there are none yet.
struct GeometricPass {
  double widest = 1;         ///< The greatest ratio within a column.
  std::vector<Spread> rows;  ///< With the columns scaled, and the rows not.

  static GeometricPass of(const SparseMatrix& matrix, std::span<const double> row_factors);
  void merge(const GeometricPass& other);
};

/// Powers of two. Empty if the entries are all near 1 already.
std::vector<double> geometric_row_factors(const std::function<GeometricPass(std::span<const double>)>& make_pass);

void round_to_powers_of_two(std::vector<double>& factors);

}  // namespace bsf::lp
