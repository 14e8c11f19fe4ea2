#include "problems/lp/scaling/geometric.hpp"

namespace bsf::lp {
namespace {

constexpr int most_geometric_passes = 6;
/// The passes go on while each narrows the spread of the entries to this share.
constexpr double least_narrowing = 0.8;
constexpr double well_scaled_entry = 5;
constexpr double largest_power = 0x1p40;

}  // namespace

GeometricPass GeometricPass::of(const SparseMatrix& matrix, std::span<const double> row_factors) {
  GeometricPass pass{.rows = std::vector<Spread>(matrix.rows)};
  for (int j = 0; j < matrix.columns(); ++j) {
    const Spread spread = row_factors.empty() ? Spread() : column_spread(matrix, j, row_factors);
    const double factor = spread.geometric_factor();
    pass.widest = std::max(pass.widest, spread.most / spread.least);
    for (auto k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      pass.rows[matrix.index[k]].add(std::abs(matrix.value[k]) * factor);
    }
  }
  return pass;
}

void GeometricPass::merge(const GeometricPass& other) {
  widest = std::max(widest, other.widest);
  rows.resize(std::max(rows.size(), other.rows.size()));
  for (std::size_t i = 0; i < other.rows.size(); ++i) {
    rows[i] = {std::min(rows[i].least, other.rows[i].least), std::max(rows[i].most, other.rows[i].most)};
  }
}

std::vector<double> geometric_row_factors(const std::function<GeometricPass(std::span<const double>)>& make_pass) {
  GeometricPass pass = make_pass({});
  const auto is_near_one = [](Spread row) {
    return row.most <= well_scaled_entry && row.least * well_scaled_entry >= 1;
  };
  if (std::ranges::all_of(pass.rows, is_near_one)) return {};
  std::vector<double> factors(pass.rows.size());
  double previous = infinity;
  for (int count = 1;; ++count) {
    std::ranges::transform(pass.rows, factors.begin(), &Spread::geometric_factor);
    if (count == most_geometric_passes) break;
    pass = make_pass(factors);
    if (pass.widest > least_narrowing * previous) break;
    previous = pass.widest;
  }
  round_to_powers_of_two(factors);
  return factors;
}

void round_to_powers_of_two(std::vector<double>& factors) {
  for (double& factor : factors) {
    factor = std::ldexp(1.0, std::ilogb(std::clamp(factor, 1 / largest_power, largest_power) * std::sqrt(2.0)));
  }
}

}  // namespace bsf::lp
