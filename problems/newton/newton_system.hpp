// The Newton system (H + diag(shift)) d = g, with H = A W D Aᵀ, solved by preconditioned conjugate gradients.
//
// The products with H are exact in every scheme, so a factor is only ever a preconditioner. With a complete one the
// iteration ends after one step, or mends what rounding and the dense columns left out of the factor have spoilt. The
// iteration runs where its preconditioner is: on the workers for the diagonal, and on the master for a factor.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bsf/linalg/cholesky/incomplete.hpp"
#include "bsf/linalg/cholesky/supernodal.hpp"
#include "problems/newton/cells/step_jobs.hpp"
#include "problems/newton/grid.hpp"

namespace bsf::newton {

/// What the linear systems of a run have cost.
struct LinearEffort {
  double seconds = 0;  ///< Without forming H, as in the Newton paper's tables.
  double hessian_seconds = 0;
  std::int64_t steps = 0;
  std::int64_t factorizations = 0;
  std::int64_t hessian_rebuilds = 0;
  std::int64_t hessian_updates = 0;
};

class NewtonSystem {
 public:
  NewtonSystem(Run& run, Grid& grid, const Parameters& parameters, LinearEffort& effort);

  [[nodiscard]] Preconditioner preconditioner() const { return preconditioner_; }
  [[nodiscard]] bool needs_diagonal() const { return preconditioner_ == Preconditioner::diagonal; }
  /// Call when the weights or the entries of A have changed.
  void forget_hessian() { changes_since_rebuild_ = lp::infinity; }

  /// Solves with the shift `regularization`·R⁻², until the scaled residual has fallen to `accuracy` of its start.
  /// It leaves d in the grid, a direction of ascent however early the iteration ends. May throw Stopped.
  void solve(const Census& census, double regularization, double accuracy);

 private:
  bool update_hessian(const Census& census, bool for_master);
  int solve_by_diagonal(const Census& census, double regularization, double accuracy);
  int solve_by_factor(bool has_changed, double regularization, double accuracy);
  void factorize(std::span<const double> shift);
  void choose_preconditioner(const Census& census, int steps);

  Farm& farm_;
  Grid& grid_;
  const Stop& stop_;
  LinearEffort& effort_;
  double drop_tolerance_;
  Preconditioner preconditioner_;
  int most_steps_;
  double factor_work_ = 0;  ///< By the last analysis, in the unit of a product's entry.

  linalg::SparseMatrix hessian_;
  linalg::SparseMatrix next_hessian_;
  double changes_since_rebuild_ = lp::infinity;
  double factor_regularization_ = 0;
  linalg::Cholesky cholesky_;
  linalg::IncompleteCholesky incomplete_;
  List<linalg::CgRow> rows_;
  linalg::DistributedCg<double> iteration_;
  linalg::DistributedCg<float> packed_iteration_;
};

}  // namespace bsf::newton
