#include "problems/lp/certificate/units.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace bsf::lp {
namespace {

/// A bound below this share of its row's typical term is what rounding left of a zero, such as 0.3 − 0.1 − 0.2.
constexpr double least_real_bound = 1e-9;
/// Strictness leaves a row this share of its bound, so that the tolerance still covers data written to ten digits.
constexpr double ten_digit_share = 2e-3;

}  // namespace

/// The last survey of one side, and the numbers that it was made for.
struct LastSurvey {
  std::shared_ptr<const Survey> found;
  bool sizes_all_variables = false;
  std::vector<double> sizes;
  std::vector<double> lower;
  std::vector<double> upper;

  /// Calls make(new_sizes) if any number differs.
  template <class Make>
  std::shared_ptr<const Survey> recall(std::vector<double> new_sizes, VariableBounds bounds, const Make& make) {
    if (found && new_sizes == sizes && std::ranges::equal(bounds.lower, lower) &&
        std::ranges::equal(bounds.upper, upper)) {
      return found;
    }
    found = std::make_shared<Survey>(make(new_sizes));
    sizes_all_variables = std::ranges::count(found->variables, 0.0) == 0;
    sizes = std::move(new_sizes);
    lower.assign(bounds.lower.begin(), bounds.lower.end());
    upper.assign(bounds.upper.begin(), bounds.upper.end());
    return found;
  }
};

/// What an operator remembers of its matrix.
struct Surveys {
  std::array<std::int64_t, 3> shape{};
  std::optional<SparseMatrix> rows;
  bool has_sampled = false;
  std::optional<SparseMatrix> sample_of_rows;
  std::vector<double> largest_in_columns;
  std::vector<double> largest_in_rows;
  LastSurvey primal;
  LastSurvey dual;
};

double typical_term(const SparseMatrix& lines, int line, std::span<const double> sizes, Sizes& scratch) {
  const auto term = [&](std::int64_t k) { return std::abs(lines.value[k]) * sizes[lines.index[k]]; };
  return scratch.gather(lines.start[line], lines.start[line + 1], term).lower_quartile();
}

// A tiny cost is never taken for rounding: beside a penalty of 1e9, one of 1e-7 can still decide the answer.
double unit_of_reduced_cost(double cost, double typical_term, double strictness) {
  const double size = std::abs(cost);
  if (size == 0) return strictness * typical_term;
  return typical_term == 0 ? size : std::clamp(typical_term, least_unit_share * size, size);
}

Units::Units(const Frame& frame, Operator& matrix, const RowUnits* rows)
    : frame_(frame), matrix_(matrix.entries()), found_(rows) {
  if (matrix_ == nullptr) return;
  const std::array<std::int64_t, 3> shape{matrix_->rows, matrix_->columns(), matrix_->nonzeros()};
  if (!matrix.surveys_ || matrix.surveys_->shape != shape) matrix.surveys_ = std::make_shared<Surveys>(Surveys{shape});
  memory_ = matrix.surveys_;
}

Units::Units(const Model& model) : frame_(model), matrix_(&model.matrix), memory_(std::make_shared<Surveys>()) {}

const SparseMatrix& Units::rows() {
  if (!memory_->rows) memory_->rows = matrix_->transposed();
  return *memory_->rows;
}

const SparseMatrix& Units::rows_or_sample() {
  if (!memory_->rows && !std::exchange(memory_->has_sampled, true)) memory_->sample_of_rows = sample_of_rows(*matrix_);
  return memory_->sample_of_rows ? *memory_->sample_of_rows : rows();
}

Survey Units::survey_primal(const std::vector<double>& sizes) {
  const VariableBounds bounds{frame_.column_lower, frame_.column_upper};
  if (std::ranges::count(sizes, 0.0) > 0) return survey(*matrix_, rows(), sizes, bounds);
  SizedSurvey sized(*matrix_, sizes, bounds);
  // The transpose pays for itself once the bounds keep changing.
  if (!memory_->primal.found) return std::move(sized).by_variables(*matrix_);
  if (memory_->largest_in_rows.empty()) memory_->largest_in_rows = largest_entries(rows());
  return std::move(sized).by_constraints(rows(), memory_->largest_in_rows);
}

Survey Units::survey_dual(const std::vector<double>& sizes) {
  if (std::ranges::count(sizes, 0.0) > 0) return survey(rows(), *matrix_, sizes);
  if (memory_->largest_in_columns.empty()) memory_->largest_in_columns = largest_entries(*matrix_);
  return SizedSurvey(rows_or_sample(), sizes).by_constraints(*matrix_, memory_->largest_in_columns);
}

const Survey& Units::find_primal() {
  primal_ = memory_->primal.recall(sizes_of_rows(frame_), {frame_.column_lower, frame_.column_upper},
                                   [this](const auto& sizes) { return survey_primal(sizes); });
  return *primal_;
}

const Survey& Units::find_dual() {
  dual_ = memory_->dual.recall(sizes_of_costs(frame_), {}, [this](const auto& sizes) { return survey_dual(sizes); });
  return *dual_;
}

double Units::of_column(int j) { return matrix_ == nullptr ? 1 : primal().variables[j]; }

double Units::of_dual(int i) {
  if (is_generated()) return 1;
  return found_ != nullptr ? found_->of_duals[i] : dual().variables[i];
}

double Units::typical_row_term(int i) {
  if (is_generated()) return 1;
  if (found_ != nullptr) return found_->typical_terms[i];
  const Survey& side = primal();
  return typical_term(memory_->primal.sizes_all_variables ? rows_or_sample() : rows(), i, side.variables, sizes_);
}

double Units::typical_price_term(int j) {
  return matrix_ == nullptr ? 1 : typical_term(*matrix_, j, dual().variables, sizes_);
}

bool Units::is_constant_row(int i) {
  if (found_ != nullptr) return found_->is_constant[i];
  const auto is_constant = [&](const SparseMatrix& lines) {
    for (std::int64_t k = lines.start[i]; k < lines.start[i + 1]; ++k) {
      const int j = lines.index[k];
      if (lines.value[k] != 0 && frame_.column_lower[j] != frame_.column_upper[j]) return false;
    }
    return true;
  };
  return is_constant(rows_or_sample()) && is_constant(rows());
}

double Units::of_row(int i, double bound) {
  const double size = std::abs(bound);
  if (is_generated()) return 1 + size;
  const double typical = typical_row_term(i);
  if (size == 0) return strictness() * typical;
  if (typical == 0) return size;
  if (is_constant_row(i)) return ten_digit_share * size;
  const double unit = std::clamp(size, least_real_bound * typical, typical);
  const double strict = std::max(strictness() * typical, ten_digit_share * size);
  return std::max(std::min(unit, strict), least_unit_share * size);
}

double Units::of_reduced_cost(int j) {
  if (matrix_ == nullptr) return 1 + std::abs(frame_.cost[j]);
  return unit_of_reduced_cost(frame_.cost[j], typical_price_term(j), dual().strictness);
}

double Units::of_objective() {
  if (is_generated()) return 1;
  if (found_ != nullptr) return strictness() * found_->typical_cost_term;
  if (!objective_) {
    const auto term = [&](std::int64_t j) { return std::abs(frame_.cost[j]) * primal().variables[j]; };
    objective_ = primal().strictness * sizes_.gather(0, frame_.columns(), term).lower_quartile();
  }
  return *objective_;
}

}  // namespace bsf::lp
