// Finds a size for each variable of a system of constraints, by a breadth-first search from the constraints that have
// a size of their own. On the primal side the constraints are the rows and the variables the columns; on the dual side
// it is the reverse.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include "problems/lp/model.hpp"

namespace bsf::lp {

struct Survey {
  std::vector<double> variables;  ///< 0 where no number of the model bears on it.
  /// The share of its typical term that a constraint's unit may be. It is below 1 if some bound is so small that the
  /// tolerance of the others would swallow it.
  double strictness = 1;
};

/// The smaller size of two bounds, of those that are neither zero nor infinite; else 0.
double smaller_size(double lower, double upper);

/// Those of the variables. The dual side has none.
struct VariableBounds {
  std::span<const double> lower;
  std::span<const double> upper;

  [[nodiscard]] double own_size(int j) const { return lower.empty() ? 0 : smaller_size(lower[j], upper[j]); }
  [[nodiscard]] double greatest_size(int j) const {
    return lower.empty() ? infinity : std::max(std::abs(lower[j]), std::abs(upper[j]));
  }
};

/// The constraints' own sizes on the primal side, and on the dual one.
std::vector<double> sizes_of_rows(const Frame& frame);
std::vector<double> sizes_of_costs(const Frame& frame);

/// The largest size in each column.
std::vector<double> largest_entries(const SparseMatrix& matrix);

/// Column k of `by_variable` lists the constraints of variable k, and `by_constraint` is its transpose. `sizes` are the
/// constraints' own, 0 for none.
Survey survey(const SparseMatrix& by_variable, const SparseMatrix& by_constraint, std::vector<double> sizes,
              VariableBounds bounds = {});

/// The same where every constraint has a size, so that the search has one level.
class SizedSurvey {
 public:
  /// Sizes the variables from a sample of their entries; `by_variable` may be just that sample.
  SizedSurvey(const SparseMatrix& by_variable, std::span<const double> sizes, VariableBounds bounds = {});

  /// Finds the strictness, in one pass over all entries.
  Survey by_variables(const SparseMatrix& by_variable) &&;
  /// The same from the transpose and its `largest` entries, of which it reads only a few constraints.
  Survey by_constraints(const SparseMatrix& by_constraint, std::span<const double> largest) &&;

 private:
  std::span<const double> sizes_;
  Survey found_;
  std::vector<double> medians_;
};

/// Of the transpose, only the entries that a quantile looks at; nothing if the matrix stores a zero. It stands in for
/// the transpose where all columns have a size, at a fraction of its time and memory.
std::optional<SparseMatrix> sample_of_rows(const SparseMatrix& matrix);

}  // namespace bsf::lp
