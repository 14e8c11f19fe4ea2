#include "problems/lp/certificate/survey.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "problems/lp/certificate/search.hpp"

namespace bsf::lp {
namespace {

class HeldLevels final : public SearchLevels {
 public:
  HeldLevels(const SparseMatrix& by_variable, const SparseMatrix& by_constraint, Search& search)
      : by_variable_(by_variable), by_constraint_(by_constraint), search_(search) {}

  void start() override { search_.start(by_constraint_); }
  void size_variables(bool from_data) override { search_.size_variables(by_variable_, from_data); }
  bool size_constraints() override { return search_.size_constraints(by_constraint_); }
  void take_own_sizes() override { search_.take_own_sizes(by_variable_); }

 private:
  const SparseMatrix& by_variable_;
  const SparseMatrix& by_constraint_;
  Search& search_;
};

}  // namespace

double smaller_size(double lower, double upper) {
  const double size = std::min(lower == 0 ? infinity : std::abs(lower), upper == 0 ? infinity : std::abs(upper));
  return size < infinity ? size : 0;
}

std::vector<double> sizes_of_rows(const Frame& frame) {
  std::vector<double> sizes(frame.rows());
  std::ranges::transform(frame.row_lower, frame.row_upper, sizes.begin(), smaller_size);
  return sizes;
}

std::vector<double> sizes_of_costs(const Frame& frame) {
  std::vector<double> sizes(frame.columns());
  std::ranges::transform(frame.cost, sizes.begin(), [](double cost) { return std::abs(cost); });
  return sizes;
}

std::vector<double> largest_entries(const SparseMatrix& matrix) {
  std::vector<double> largest(matrix.columns());
  for (int j = 0; j < matrix.columns(); ++j) {
    for (auto k = matrix.start[j]; k < matrix.start[j + 1]; ++k)
      largest[j] = std::max(largest[j], std::abs(matrix.value[k]));
  }
  return largest;
}

std::optional<SparseMatrix> sample_of_rows(const SparseMatrix& matrix) {
  if (std::ranges::count(matrix.value, 0.0) > 0) return std::nullopt;
  struct Row {
    int stride = 0;
    int until_sample = 1;
  };
  std::vector<Row> rows(matrix.rows);
  for (const int i : matrix.index) ++rows[i].stride;
  SparseMatrix sample{.rows = matrix.columns()};
  for (Row& row : rows) {
    const int length = std::exchange(row.stride, static_cast<int>(Sizes::stride_for(row.stride)));
    sample.start.push_back(sample.start.back() + ((length + row.stride - 1) / row.stride));
  }
  sample.index.resize(sample.nonzeros());
  sample.value.resize(sample.nonzeros());
  std::vector<std::int64_t> next = sample.start;
  for (int j = 0; j < matrix.columns(); ++j) {
    for (auto k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      const int i = matrix.index[k];
      if (--rows[i].until_sample > 0) continue;
      rows[i].until_sample = rows[i].stride;
      sample.index[next[i]] = j;
      sample.value[next[i]++] = matrix.value[k];
    }
  }
  return sample;
}

Survey survey(const SparseMatrix& by_variable, const SparseMatrix& by_constraint, std::vector<double> sizes,
              VariableBounds bounds) {
  Search search(std::move(sizes), by_variable.columns(), bounds);
  HeldLevels(by_variable, by_constraint, search).search();
  return std::move(search.found);
}

SizedSurvey::SizedSurvey(const SparseMatrix& by_variable, std::span<const double> sizes, VariableBounds bounds)
    : sizes_(sizes), found_{std::vector<double>(by_variable.columns())}, medians_(by_variable.columns()) {
  Sizes sample;
  for (int j = 0; j < by_variable.columns(); ++j) {
    const double greatest_size = bounds.greatest_size(j);
    if (greatest_size == 0) continue;
    const auto size_of = [&](std::int64_t k) { return sizes[by_variable.index[k]] / std::abs(by_variable.value[k]); };
    medians_[j] = sample.gather_sample(by_variable.start[j], by_variable.start[j + 1], size_of).median();
    const double own_size = bounds.own_size(j);
    compare_datum(own_size, 1, medians_[j], found_.strictness);
    found_.variables[j] = medians_[j] > 0 ? std::min(medians_[j], greatest_size) : own_size;
  }
}

Survey SizedSurvey::by_variables(const SparseMatrix& by_variable) && {
  for (int j = 0; j < by_variable.columns(); ++j) {
    for (auto k = by_variable.start[j]; k < by_variable.start[j + 1]; ++k) {
      compare_datum(sizes_[by_variable.index[k]], std::abs(by_variable.value[k]), medians_[j], found_.strictness);
    }
  }
  return std::move(found_);
}

Survey SizedSurvey::by_constraints(const SparseMatrix& by_constraint, std::span<const double> largest) && {
  const double greatest_median = medians_.empty() ? 0 : std::ranges::max(medians_);
  for (int i = 0; i < by_constraint.columns(); ++i) {
    if (!may_be_small(sizes_[i], largest[i] * greatest_median, found_.strictness)) continue;
    for (auto k = by_constraint.start[i]; k < by_constraint.start[i + 1]; ++k) {
      compare_datum(sizes_[i], std::abs(by_constraint.value[k]), medians_[by_constraint.index[k]], found_.strictness);
    }
  }
  return std::move(found_);
}

}  // namespace bsf::lp
