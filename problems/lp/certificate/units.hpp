// The units in which the certificate measures errors. They follow from the model alone, never from an answer, and
// change with it: a row that is multiplied by 1000 gets a unit 1000 times as large, and so do a column and the
// objective. So no verdict depends on how a model is scaled.
//
// A column's unit is the median of |bᵢ / aᵢⱼ| over its rows that have a bound bᵢ ≠ 0, and no more than its own bounds
// allow; rows without such a bound pass sizes on from column to column. A row's typical term is the lower quartile of
// |aᵢⱼ| · unitⱼ, which neither a big M nor a huge bound inflates. The dual side is the same with the costs for the
// bounds and Aᵀ for A.
#pragma once

#include <memory>
#include <optional>

#include "problems/lp/certificate/sizes.hpp"
#include "problems/lp/certificate/survey.hpp"
#include "problems/lp/operator.hpp"

namespace bsf::lp {

/// Those of the columns, which the ranks may hold.
class ColumnUnits {
 public:
  virtual ~ColumnUnits() = default;
  virtual double of_column(int j) = 0;
  /// Of column j's reduced cost: the smaller of its cost and its typical term.
  virtual double of_reduced_cost(int j) = 0;
  virtual double typical_price_term(int j) = 0;
};

/// What the units of the rows and the objective follow from, for a model whose columns lie on the ranks.
struct RowUnits {
  std::vector<double> typical_terms;
  std::vector<bool> is_constant;
  std::vector<double> of_duals;
  double typical_cost_term = 0;
  double strictness = 1;  ///< Of the primal side.
};

/// The lower quartile of a line's terms, if the lines that cross it have these sizes.
double typical_term(const SparseMatrix& lines, int line, std::span<const double> sizes, Sizes& scratch);
/// `strictness` is that of the dual side.
double unit_of_reduced_cost(double cost, double typical_term, double strictness);

/// Each side is surveyed when it is first asked for, in a few passes over the matrix. The operator remembers the result
/// for as long as that side's bounds or costs stay the same.
class Units final : public ColumnUnits {
 public:
  /// The frame and the operator's entries outlive this. Without entries, as for a generated model, every size is 1.
  /// With `rows`, the frame may lack its columns, whose units are then not to be asked for.
  Units(const Frame& frame, Operator& matrix, const RowUnits* rows = nullptr);
  explicit Units(const Model& model);

  /// Of row i's activity at one of its finite bounds: the smaller of that bound and the row's typical term.
  double of_row(int i, double bound);
  double of_reduced_cost(int j) override;
  double of_column(int j) override;
  double of_dual(int i);
  /// The lower quartile of the objective's terms.
  double of_objective();

  double typical_row_term(int i);
  double typical_price_term(int j) override;

 private:
  const Survey& primal() { return primal_ ? *primal_ : find_primal(); }
  const Survey& dual() { return dual_ ? *dual_ : find_dual(); }
  const Survey& find_primal();
  const Survey& find_dual();
  Survey survey_primal(const std::vector<double>& sizes);
  Survey survey_dual(const std::vector<double>& sizes);
  const SparseMatrix& rows();
  /// For quantiles over columns that all have a size, which come out the same from both.
  const SparseMatrix& rows_or_sample();
  /// All its columns are fixed, so only the rounding of the data can make it miss.
  bool is_constant_row(int i);
  double strictness() { return found_ != nullptr ? found_->strictness : primal().strictness; }
  [[nodiscard]] bool is_generated() const { return matrix_ == nullptr && found_ == nullptr; }

  const Frame& frame_;
  const SparseMatrix* matrix_;
  const RowUnits* found_ = nullptr;
  std::shared_ptr<Surveys> memory_;
  std::shared_ptr<const Survey> primal_;
  std::shared_ptr<const Survey> dual_;
  std::optional<double> objective_;
  Sizes sizes_;
};

/// A unit is at least this share of its bound, of which a double keeps only so many digits.
inline constexpr double least_unit_share = 1e-6;

}  // namespace bsf::lp
