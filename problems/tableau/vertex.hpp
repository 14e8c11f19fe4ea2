// The master's side of the tableau method: a basis of the canonical form and its point,
//
//   minimize c·x  subject to  A·x − r = 0,  with bounds on x and r.
//
// Variable j < n is column j, and variable n + i is the activity of row i.
#pragma once

#include <span>
#include <vector>

#include "bsf/stop.hpp"
#include "problems/lp/basis/basis_inverse.hpp"
#include "problems/lp/basis/perturbation.hpp"
#include "problems/lp/model.hpp"
#include "problems/lp/solution.hpp"
#include "problems/tableau/fragment.hpp"

namespace bsf::tableau {

class Vertex {
 public:
  /// Starts from `basis`, or from the rows' own variables if it is not a basis of this model.
  Vertex(const lp::Model& model, const lp::Basis& basis, const Stop& stop);

  [[nodiscard]] int rows() const { return static_cast<int>(basic_.size()); }
  [[nodiscard]] int columns() const { return static_cast<int>(nonbasic_.size()); }

  /// Factorizes the basis, repairs it if it is singular, and recomputes the point. Throws Stopped.
  void refresh();
  /// [A −I]
  [[nodiscard]] const lp::SparseMatrix& matrix() const { return matrix_; }
  /// B, after `refresh`.
  [[nodiscard]] const lp::SparseMatrix& basis_matrix() const { return inverse_.basis(); }
  /// For each column of the table, where its entries lie in matrix(). A fixed one has none.
  [[nodiscard]] std::vector<Range> column_sources() const;

  /// Looks at the basic variables, and returns the sum of their violations beyond `tolerance`. Until that is 0, the
  /// costs are those of phase one, which minimizes it. A bound that is passed by less moves to its variable.
  double measure_infeasibility(double tolerance);
  [[nodiscard]] std::span<const double> basic_costs() const { return basic_costs_; }
  [[nodiscard]] std::span<const Slack> slacks() const { return slacks_; }
  /// The nonbasic variables, as of the last `measure_infeasibility`.
  void describe_columns(std::vector<Nonbasic>& nonbasics) const;
  /// Such a column never enters again, so the table need not keep it up to date.
  [[nodiscard]] bool is_fixed(int column) const { return is_fixed_[nonbasic_[column]] != 0; }
  /// The distance from the column's variable to its bound in a direction.
  [[nodiscard]] double range(int column, double direction) const;
  /// The relative error of a column of the table against the original data.
  [[nodiscard]] double error_of(int column, std::span<const double> entries) const;

  /// Moves a nonbasic variable by `step`, and the basic ones along with it.
  void move(int column, std::span<const double> entries, double step);
  /// Puts a nonbasic variable, after a move to its bound, exactly on it.
  void snap_to_bound(int column);
  /// Exchanges a row's variable, which has reached a bound, with a column's.
  void exchange(int row, int column);

  /// Widens each bound that a basic variable sits on by a random amount near `size`, which breaks the ties that let
  /// the method cycle.
  void perturb(double size);
  /// Takes back all moves of bounds; `refresh` must follow.
  void restore_bounds();

  [[nodiscard]] double objective() const;
  [[nodiscard]] lp::Basis basis() const;
  /// Values and basis; unless the run was stopped, `refresh` comes first and there are duals too.
  [[nodiscard]] lp::Solution solution(Status status);
  /// The duals of phase one, after `refresh` and `measure_infeasibility`.
  [[nodiscard]] std::vector<double> infeasibility_ray();
  [[nodiscard]] std::vector<double> edge(int column, std::span<const double> entries, double direction) const;

 private:
  void set_basis(const lp::Basis& basis);
  void set_to_nearest_bound(int variable, double target);
  /// r − A·x
  void residual(linalg::WorkVector& result) const;
  std::vector<double> duals(std::span<const double> basic_costs);

  const lp::Model& model_;
  lp::SparseMatrix matrix_;  ///< [A  −I]
  std::vector<double> cost_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<char> is_fixed_;
  std::vector<double> value_;
  std::vector<int> basic_;     ///< The variable of each row of the table.
  std::vector<int> nonbasic_;  ///< The variable of each column of the table.
  std::vector<double> basic_costs_;
  std::vector<Slack> slacks_;
  bool is_feasible_ = false;
  lp::BasisInverse inverse_;  ///< Always the sparse LU, with which the workers must succeed on the same basis.
  lp::RandomShifts shifts_;
};

}  // namespace bsf::tableau
