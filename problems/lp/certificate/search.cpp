#include "problems/lp/certificate/search.hpp"

#include <cmath>

namespace bsf::lp {
namespace {

/// A variable's size is at most this many times that at which it fills a constraint without a size of its own. The
/// constraints that reached it first may be such as never bind.
constexpr double widest_disagreement = 1e3;

void offer_neighbours(const SparseMatrix& matrix, int line, LineQueue& queue) {
  for (auto k = matrix.start[line]; k < matrix.start[line + 1]; ++k) queue.offer(matrix.index[k], matrix.value[k]);
}

}  // namespace

void SearchLevels::search() {
  start();
  size_variables(true);
  while (size_constraints()) size_variables(false);
  // The variables' own bounds come second, since they are often huge numbers that stand for none.
  take_own_sizes();
  while (size_constraints()) size_variables(false);
}

Search::Search(std::vector<double> sizes, int variables, VariableBounds bounds)
    : constraints(std::move(sizes)),
      found{std::vector<double>(variables)},
      waiting_constraints(constraints),
      waiting_variables(found.variables),
      bounds_(bounds) {}

void Search::start(const SparseMatrix& by_constraint) {
  for (int i = 0; i < by_constraint.columns(); ++i) {
    if (constraints[i] > 0) offer_neighbours(by_constraint, i, waiting_variables);
  }
}

void Search::size_variables(const SparseMatrix& by_variable, bool from_data) {
  for (const int j : waiting_variables.next_level()) {
    if (bounds_.greatest_size(j) == 0) continue;
    sizes_.gather(by_variable.start[j], by_variable.start[j + 1], [&](std::int64_t k) {
      waiting_constraints.offer(by_variable.index[k], by_variable.value[k]);
      return constraints[by_variable.index[k]] / std::abs(by_variable.value[k]);
    });
    set_variable(j, sizes_.median(), from_data ? sizes_.least() : 0);
  }
}

void Search::set_variable(int j, double median, double least_datum) {
  for (const double datum : {least_datum, bounds_.own_size(j)}) compare_datum(datum, 1, median, found.strictness);
  found.variables[j] = std::min(median, bounds_.greatest_size(j));
}

bool Search::size_constraints(const SparseMatrix& by_constraint) {
  const std::span<const int> level = waiting_constraints.next_level();
  std::vector<int> disagreeing;
  for (const int i : level) {
    double largest = 0;
    sizes_.gather(by_constraint.start[i], by_constraint.start[i + 1], [&](std::int64_t k) {
      waiting_variables.offer(by_constraint.index[k], by_constraint.value[k]);
      const double term = std::abs(by_constraint.value[k]) * found.variables[by_constraint.index[k]];
      largest = std::max(largest, term);
      return term;
    });
    constraints[i] = sizes_.median();
    if (disagrees(constraints[i], largest)) disagreeing.push_back(i);
  }
  for (const int i : disagreeing) {
    for (auto k = by_constraint.start[i]; k < by_constraint.start[i + 1]; ++k) {
      reconcile(i, by_constraint.index[k], by_constraint.value[k]);
    }
  }
  return !level.empty();
}

bool Search::disagrees(double size, double largest_term) {
  return size > 0 && largest_term > widest_disagreement * size;
}

void Search::reconcile(int i, int j, double entry) {
  const double greatest = widest_disagreement * constraints[i] / std::abs(entry);
  if (!(greatest < found.variables[j])) return;
  found.variables[j] = greatest;
  lowered.push_back(j);
}

void Search::take_own_sizes(const SparseMatrix& by_variable) {
  for (int j = 0; j < std::ssize(bounds_.lower); ++j) {
    if (found.variables[j] > 0 || bounds_.own_size(j) == 0) continue;
    found.variables[j] = bounds_.own_size(j);
    waiting_variables.close(j);
    offer_neighbours(by_variable, j, waiting_constraints);
  }
}

}  // namespace bsf::lp
