#include "problems/simplex/scaled_form.hpp"

#include <algorithm>

#include "problems/lp/scaling/scale_factors.hpp"

namespace bsf::simplex {
namespace {

template <class T>
void copy_with_room(const std::vector<T>& source, std::vector<T>& target, int room) {
  target.reserve(source.size() + room);
  target.assign(source.begin(), source.end());
}

/// One factor for all rows and its inverse for all columns leave the matrix as it is.
bool changes_entries(const lp::Scaling& scaling) {
  if (scaling.row.empty()) return false;
  const double first = scaling.row.front();
  return !std::ranges::all_of(scaling.row, [&](double factor) { return factor == first; }) ||
         !std::ranges::all_of(scaling.column, [&](double factor) { return factor * first == 1; });
}

}  // namespace

lp::Scaling scaling_for(const lp::Model& model, bool scales) {
  if (!scales) return lp::Scaling::identity(model.matrix);
  lp::Scaling scaling = lp::matrix_scaling(model.matrix);
  lp::scale_bounds(model, scaling);
  return scaling;
}

ScaledForm::ScaledForm(const lp::Model& model, lp::Scaling scaling, bool scales_costs)
    : model_(&model), scaling_(std::move(scaling)), cost_scale_(scales_costs ? lp::cost_scale(model, scaling_) : 1) {
  lp::SparseMatrix& matrix = form_.matrix;
  matrix.rows = model.rows();
  copy_with_room(model.matrix.start, matrix.start, matrix.rows);
  copy_with_room(model.matrix.index, matrix.index, matrix.rows);
  copy_with_room(model.matrix.value, matrix.value, matrix.rows);
  if (changes_entries(scaling_)) {
    for (int j = 0; j < model.columns(); ++j) {
      for (std::int64_t k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
        matrix.value[k] *= scaling_.row[matrix.index[k]] * scaling_.column[j];
      }
    }
  }
  for (int row = 0; row < matrix.rows; ++row) {
    matrix.push(row, -1);
    matrix.end_column();
  }
  read_frame();
}

void ScaledForm::read_frame() {
  const int columns = model_->columns();
  form_.cost.resize(form_.variables());
  form_.lower.resize(form_.variables());
  form_.upper.resize(form_.variables());
  const double cost_factor = model_->sign() * cost_scale_;
  for (int j = 0; j < columns; ++j) {
    form_.cost[j] = cost_factor * model_->cost[j] * scaling_.column[j];
    form_.lower[j] = model_->column_lower[j] / scaling_.column[j];
    form_.upper[j] = model_->column_upper[j] / scaling_.column[j];
  }
  for (int i = 0; i < form_.rows(); ++i) {
    form_.lower[columns + i] = model_->row_lower[i] * scaling_.row[i];
    form_.upper[columns + i] = model_->row_upper[i] * scaling_.row[i];
  }
}

double ScaledForm::set_entry(int row, int column, double value) {
  const double scaled = value * scaling_.row[row] * scaling_.column[column];
  form_.matrix.set(row, column, scaled);
  return scaled;
}

std::pair<std::vector<double>, std::vector<double>> ScaledForm::point_of(const lp::Solution& solution) const {
  const int columns = model_->columns();
  std::vector<double> values(form_.variables());
  for (int j = 0; j < columns; ++j)
    form_.matrix.add_column_to(values.data() + columns, j, values[j] = solution.x[j] / scaling_.column[j]);
  std::vector<double> duals = solution.dual;
  duals.resize(form_.rows());
  for (int i = 0; i < form_.rows(); ++i) duals[i] /= scaling_.row[i] * objective_factor();
  return {std::move(values), std::move(duals)};
}

lp::Solution ScaledForm::scaled_solution(Answer answer) const {
  lp::Solution solution;
  solution.status = answer.status;
  solution.basis = basis_of(answer.statuses, model_->columns());
  solution.x = std::move(answer.values);
  solution.x.resize(model_->columns());
  solution.dual = std::move(answer.duals);
  for (int i = 0; i < form_.rows(); ++i) {
    solution.dual[i] = solution.basis.rows[i] == BasisStatus::basic ? 0 : solution.dual[i] * objective_factor();
  }
  if (answer.status == Status::unbounded) answer.ray.resize(model_->columns());
  if (answer.status == Status::unbounded || answer.status == Status::infeasible) solution.ray = std::move(answer.ray);
  return solution;
}

lp::Solution ScaledForm::solution(Answer answer) const {
  lp::Solution solution = scaled_solution(std::move(answer));
  scaling_.unscale(solution);
  return solution;
}

Statuses statuses_of(const lp::Basis& basis) {
  Statuses statuses = basis.columns;
  statuses.insert(statuses.end(), basis.rows.begin(), basis.rows.end());
  return statuses;
}

lp::Basis basis_of(const Statuses& statuses, int columns) {
  return {{statuses.begin(), statuses.begin() + columns}, {statuses.begin() + columns, statuses.end()}};
}

}  // namespace bsf::simplex
