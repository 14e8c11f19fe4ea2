#include "problems/lp/scaling.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "problems/lp/scaling/geometric.hpp"

namespace bsf::lp {
namespace {

std::vector<Spread> row_spreads(const SparseMatrix& matrix, const std::vector<double>& column_factors) {
  std::vector<Spread> spreads(matrix.rows);
  for (int j = 0; j < matrix.columns(); ++j) {
    for (auto k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      spreads[matrix.index[k]].add(std::abs(matrix.value[k]) * column_factors[j]);
    }
  }
  return spreads;
}

/// Does nothing to values that are absent.
template <class Operation>
void apply(std::vector<double>& values, const std::vector<double>& factors, Operation operation) {
  if (values.size() == factors.size()) std::ranges::transform(values, factors, values.begin(), operation);
}

}  // namespace

Scaling Scaling::identity(const SparseMatrix& matrix) {
  return {std::vector<double>(matrix.rows, 1.0), std::vector<double>(matrix.columns(), 1.0)};
}

Scaling Scaling::geometric(const SparseMatrix& matrix) {
  Scaling scaling = identity(matrix);
  std::vector<double> row = geometric_row_factors([&](auto factors) { return GeometricPass::of(matrix, factors); });
  if (row.empty()) return scaling;
  scaling.row = std::move(row);
  for (int j = 0; j < matrix.columns(); ++j) scaling.column[j] = column_spread(matrix, j, scaling.row).largest_to_one();
  round_to_powers_of_two(scaling.column);
  return scaling;
}

Scaling Scaling::ruiz(const SparseMatrix& matrix, int most_passes) {
  Scaling scaling = identity(matrix);
  bool is_balanced = false;
  const auto adjust = [&](double& factor, const Spread& spread) {
    if (spread.most == 0) return;
    const double largest = spread.most * factor;
    is_balanced = is_balanced && std::abs(largest - 1) < 0.25;
    factor /= std::sqrt(largest);
  };
  for (int pass = 0; pass < most_passes && !is_balanced; ++pass) {
    is_balanced = true;
    const std::vector<Spread> rows = row_spreads(matrix, scaling.column);
    for (int j = 0; j < matrix.columns(); ++j) adjust(scaling.column[j], column_spread(matrix, j, scaling.row));
    for (int i = 0; i < matrix.rows; ++i) adjust(scaling.row[i], rows[i]);
  }
  round_to_powers_of_two(scaling.row);
  round_to_powers_of_two(scaling.column);
  return scaling;
}

void Scaling::scale(Model& model) const {
  SparseMatrix& matrix = model.matrix;
  for (int j = 0; j < matrix.columns(); ++j) {
    for (auto k = matrix.start[j]; k < matrix.start[j + 1]; ++k) matrix.value[k] *= row[matrix.index[k]] * column[j];
  }
  apply(model.cost, column, std::multiplies());
  apply(model.column_lower, column, std::divides());
  apply(model.column_upper, column, std::divides());
  apply(model.row_lower, row, std::multiplies());
  apply(model.row_upper, row, std::multiplies());
}

void Scaling::unscale(Solution& solution) const {
  apply(solution.x, column, std::multiplies());
  apply(solution.dual, row, std::multiplies());
  apply(solution.ray, solution.status == Status::infeasible ? row : column, std::multiplies());
}

}  // namespace bsf::lp
