// The Newton paper's iteration (22)-(23), for general bounds. With the dual u in place of its p/β, it maximizes
//
//   S(u) = min over the bounds of  c·x − u·(A x − s) + ‖(x, s) − (x̂, ŝ)‖²/(2β)   −  δ‖u − û‖²/2
//
// by Newton steps, moves the centres x̂, ŝ and û to the maximizer, and repeats. The minimizer is
// x = clip(x̂ + β W (Aᵀu − c)), the gradient is s − A x − δ R⁻²(u − û), and minus the generalized Hessian is
// β A W D Aᵀ + δ R⁻², where D selects the variables, slacks among them, that are strictly inside their bounds.
#pragma once

#include <optional>
#include <vector>

#include "problems/newton/advance.hpp"
#include "problems/newton/newton_system.hpp"

namespace bsf::newton {

enum class Goal : std::uint8_t {
  optimum,
  feasible_point,
  /// The feasible point nearest to x̂, which then stays where it is.
  nearest_point,
};

/// Where the iteration stands, whatever the ranks; a checkpoint holds it. While it runs, the vectors live in the grid.
struct Iterate {
  std::vector<Nonzero> centre;    ///< x̂ and ŝ
  std::vector<double> dual;       ///< u, for the minimization; empty for zeros.
  std::vector<double> dual_move;  ///< u − û
  Penalties penalties;            ///< Zeros until they are chosen.
  int inner_steps = 0;
  std::int64_t outer_iterations = 0;

  /// Copies the vectors from the grid.
  void fetch(Grid& grid);
};

class Iteration {
 public:
  /// The grid must have loaded `frame`. All arguments outlive this.
  Iteration(Run& run, const Parameters& parameters, Grid& grid, NewtonSystem& system, const lp::Frame& frame, Goal goal,
            Iterate& iterate);

  /// A definite answer has passed the certificate, or is as near to that as the iteration gets. The point of an
  /// unbounded one need not be feasible. Any other status comes with the best point seen.
  lp::Solution solve();

 private:
  Status iterate();
  void restart(bool is_dual_zero);
  Advance evaluate(Advance advance);
  void step();
  [[nodiscard]] bool is_maximized() const;
  [[nodiscard]] bool is_beta_fixed() const { return parameters_.beta || goal_ == Goal::nearest_point; }
  std::optional<Status> end_outer_iteration();
  void recentre();
  void tighten_if_crowded();
  lp::Solution solution_at(Part point, Status status);
  double check(Part point);
  bool finds_ray();

  Run& run_;
  const Parameters& parameters_;
  Grid& grid_;
  NewtonSystem& system_;
  const lp::Frame& frame_;
  Goal goal_;
  Iterate& at_;

  Census census_;
  double gradient_square_ = 0;  ///< ‖R g‖²
  double primal_move_ = 0;      ///< ‖x − x̂‖²/β
  double dual_move_ = 0;        ///< δ‖u − û‖²
  double objective_ = 0;
  lp::Residuals residuals_;
  double path_length_ = 0;  ///< Σ ‖R⁻¹Δu‖∞ over the steps since restart().
  double last_length_ = 1;
  bool is_smooth_ = true;  ///< See Penalties::adapt().

  double best_error_ = lp::infinity;  ///< Of the point that the grid has kept.
  lp::Solution answer_;
  lp::Residuals last_outer_;
  double error_to_halve_ = lp::infinity;
  int idle_outer_iterations_ = 0;
};

}  // namespace bsf::newton
