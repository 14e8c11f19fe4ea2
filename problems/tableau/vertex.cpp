#include "problems/tableau/vertex.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bsf::tableau {
namespace {

using lp::BasisStatus;

template <class T>
std::vector<T> joined(std::vector<T> first, const std::vector<T>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// [A −I], without stored zeros.
lp::SparseMatrix with_logicals(const lp::SparseMatrix& matrix) {
  lp::SparseMatrix result{.rows = matrix.rows};
  for (int j = 0; j < matrix.columns(); ++j) {
    for (auto k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      if (matrix.value[k] != 0) result.push(matrix.index[k], matrix.value[k]);
    }
    result.end_column();
  }
  for (int i = 0; i < matrix.rows; ++i) {
    result.push(i, -1);
    result.end_column();
  }
  return result;
}

}  // namespace

Vertex::Vertex(const lp::Model& model, const lp::Basis& basis, const Stop& stop)
    : model_(model),
      matrix_(with_logicals(model.matrix)),
      cost_(joined(model.cost, std::vector<double>(model.rows()))),
      lower_(joined(model.column_lower, model.row_lower)),
      upper_(joined(model.column_upper, model.row_upper)),
      is_fixed_(cost_.size()),
      value_(cost_.size()),
      basic_costs_(model.rows()),
      slacks_(model.rows()),
      inverse_(matrix_, stop, /*dense=*/false) {
  for (double& cost : cost_) cost *= model.sign();
  std::ranges::transform(lower_, upper_, is_fixed_.begin(), std::equal_to());
  set_basis(basis);
}

void Vertex::set_basis(const lp::Basis& basis) {
  const std::vector<BasisStatus> statuses = joined(basis.columns, basis.rows);
  const bool fits =
      statuses.size() == value_.size() && std::ranges::count(statuses, BasisStatus::basic) == model_.rows();
  for (int k = 0; k < std::ssize(value_); ++k) {
    if (fits ? statuses[k] == BasisStatus::basic : k >= model_.columns()) {
      basic_.push_back(k);
    } else {
      nonbasic_.push_back(k);
      set_to_nearest_bound(k, !fits ? 0 : statuses[k] == BasisStatus::at_upper ? upper_[k] : lower_[k]);
    }
  }
}

void Vertex::set_to_nearest_bound(int variable, double target) {
  const BasisStatus status = lp::nearest_bound(target, lower_[variable], upper_[variable]);
  value_[variable] = status == BasisStatus::zero ? 0 : (status == BasisStatus::at_lower ? lower_ : upper_)[variable];
}

std::vector<Range> Vertex::column_sources() const {
  std::vector<Range> sources(nonbasic_.size());
  std::ranges::transform(nonbasic_, sources.begin(), [this](int j) {
    return is_fixed_[j] != 0 ? Range{} : Range{matrix_.start[j], matrix_.start[j + 1]};
  });
  return sources;
}

void Vertex::residual(linalg::WorkVector& result) const {
  std::vector<long double> sums(rows());
  for (int j = 0; j < matrix_.columns(); ++j) {
    if (value_[j] != 0) matrix_.add_column_to(sums.data(), j, -value_[j]);
  }
  std::ranges::transform(sums, result.values.begin(), [](long double sum) { return static_cast<double>(sum); });
  result.reindex();
}

void Vertex::refresh() {
  inverse_.factorize(basic_, [this](std::span<const lp::Repair> repairs) {
    for (const lp::Repair& repair : repairs) {
      const auto column = std::ranges::find(nonbasic_, repair.entering);
      BSF_ASSERT(column != nonbasic_.end());
      *column = repair.leaving;
      set_to_nearest_bound(repair.leaving, value_[repair.leaving]);
    }
  });
  // x_B += B⁻¹(r − A·x), from x_B = 0
  for (const int variable : basic_) value_[variable] = 0;
  linalg::WorkVector correction(rows());
  for (int pass = 0; pass < 2; ++pass) {  // The second refines the first.
    residual(correction);
    inverse_->solve(correction);
    for (int i = 0; i < rows(); ++i) value_[basic_[i]] += correction.values[i];
  }
}

double Vertex::measure_infeasibility(double tolerance) {
  double violation = 0;
  for (int i = 0; i < rows(); ++i) {
    const int k = basic_[i];
    const double below = lower_[k] - value_[k];
    const double above = value_[k] - upper_[k];
    if (std::max(below, above) > tolerance * (1 + 1e-3 * std::abs(value_[k]))) {
      violation += std::max(below, above);
      basic_costs_[i] = below > 0 ? -1 : 1;
      slacks_[i] = below > 0 ? Slack{lp::infinity, below} : Slack{above, lp::infinity};
    } else {
      lower_[k] = std::min(lower_[k], value_[k]);
      upper_[k] = std::max(upper_[k], value_[k]);
      basic_costs_[i] = 0;
      slacks_[i] = {value_[k] - lower_[k], upper_[k] - value_[k]};
    }
  }
  is_feasible_ = violation == 0;
  if (is_feasible_) std::ranges::transform(basic_, basic_costs_.begin(), [this](int k) { return cost_[k]; });
  return violation;
}

void Vertex::describe_columns(std::vector<Nonbasic>& nonbasics) const {
  nonbasics.resize(columns());
  std::ranges::transform(nonbasic_, nonbasics.begin(), [this](int k) {
    const bool moves = is_fixed_[k] == 0;
    return Nonbasic{is_feasible_ ? cost_[k] : 0, moves && value_[k] < upper_[k], moves && value_[k] > lower_[k]};
  });
}

double Vertex::range(int column, double direction) const {
  const int k = nonbasic_[column];
  return direction > 0 ? upper_[k] - value_[k] : value_[k] - lower_[k];
}

// Along an edge, B·entries + the column's own entries = 0.
double Vertex::error_of(int column, std::span<const double> entries) const {
  std::vector<double> sums(rows());
  double largest = 1;
  const auto add = [&](int variable, double amount) {
    largest = std::max(largest, std::abs(amount));
    matrix_.add_column_to(sums.data(), variable, amount);
  };
  add(nonbasic_[column], 1);
  for (int i = 0; i < rows(); ++i) {
    if (entries[i] != 0) add(basic_[i], entries[i]);
  }
  double error = 0;
  for (const double sum : sums) error = std::max(error, std::abs(sum));
  return error / largest;
}

void Vertex::move(int column, std::span<const double> entries, double step) {
  value_[nonbasic_[column]] += step;
  for (int i = 0; i < rows(); ++i) value_[basic_[i]] += step * entries[i];
}

void Vertex::snap_to_bound(int column) { set_to_nearest_bound(nonbasic_[column], value_[nonbasic_[column]]); }

void Vertex::exchange(int row, int column) {
  std::swap(basic_[row], nonbasic_[column]);
  snap_to_bound(column);
}

void Vertex::perturb(double size) {
  for (const int k : basic_) {
    if (is_fixed_[k] != 0) continue;  // Once it leaves it stays out, so it is part of no cycle.
    const double near = size * (1 + std::abs(value_[k])) / 4;
    if (std::abs(value_[k] - lower_[k]) < near) lower_[k] = shifts_.lowered(lower_[k], size);
    if (std::abs(value_[k] - upper_[k]) < near) upper_[k] = shifts_.raised(upper_[k], size);
  }
}

void Vertex::restore_bounds() {
  const lp::Basis sides = basis();
  lower_ = joined(model_.column_lower, model_.row_lower);
  upper_ = joined(model_.column_upper, model_.row_upper);
  const std::vector<BasisStatus> statuses = joined(sides.columns, sides.rows);
  for (const int k : nonbasic_) set_to_nearest_bound(k, statuses[k] == BasisStatus::at_upper ? upper_[k] : lower_[k]);
}

double Vertex::objective() const {
  return model_.constant + model_.sign() * std::inner_product(cost_.begin(), cost_.end(), value_.begin(), 0.0);
}

lp::Basis Vertex::basis() const {
  std::vector<BasisStatus> statuses(value_.size(), BasisStatus::basic);
  for (const int k : nonbasic_) {
    statuses[k] = value_[k] == upper_[k] ? BasisStatus::at_upper : BasisStatus::zero;
    if (value_[k] == lower_[k]) statuses[k] = BasisStatus::at_lower;
  }
  return {{statuses.begin(), statuses.begin() + columns()}, {statuses.begin() + columns(), statuses.end()}};
}

// Bᵀy = c_B, refined once.
std::vector<double> Vertex::duals(std::span<const double> basic_costs) {
  std::vector<double> y(rows());
  linalg::WorkVector correction(rows());
  for (int pass = 0; pass < 2; ++pass) {
    for (int i = 0; i < rows(); ++i) {
      long double residual = basic_costs[i];
      for (auto k = matrix_.start[basic_[i]]; k < matrix_.start[basic_[i] + 1]; ++k) {
        residual -= static_cast<long double>(matrix_.value[k]) * y[matrix_.index[k]];
      }
      correction.values[i] = static_cast<double>(residual);
    }
    correction.reindex();
    inverse_->solve_transposed(correction);
    std::ranges::transform(y, correction.values, y.begin(), std::plus());
  }
  return y;
}

lp::Solution Vertex::solution(Status status) {
  lp::Solution solution;
  solution.status = status;
  solution.x.assign(value_.begin(), value_.begin() + columns());
  solution.basis = basis();
  if (is_stopped(status)) return solution;
  std::vector<double> costs(rows());
  std::ranges::transform(basic_, costs.begin(), [this](int k) { return model_.sign() * cost_[k]; });
  solution.dual = duals(costs);
  return solution;
}

std::vector<double> Vertex::infeasibility_ray() { return duals(basic_costs_); }

std::vector<double> Vertex::edge(int column, std::span<const double> entries, double direction) const {
  std::vector<double> ray(value_.size());
  ray[nonbasic_[column]] = direction;
  for (int i = 0; i < rows(); ++i) ray[basic_[i]] = direction * entries[i];
  ray.resize(columns());
  return ray;
}

}  // namespace bsf::tableau
