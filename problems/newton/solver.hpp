// The iterations that lead to an answer. After the one for the optimum, a second may follow on other data:
//
//   a ray was found       with no costs, for the feasible point that makes the model unbounded, not infeasible
//   a projection is due   on the optimal set, which the optimal duals mark out by complementary slackness
#pragma once

#include <vector>

#include "problems/newton/iteration.hpp"

namespace bsf::newton {

enum class Stage : std::uint8_t { presolved, optimum, feasibility, projection };

/// What a checkpoint holds.
struct State {
  Stage stage = Stage::optimum;
  Iterate iterate;
  std::vector<double> x;  ///< With `dual`, the optimum that the projection starts from.
  std::vector<double> dual;
  std::vector<double> ray;

  /// Begins a stage from nothing.
  void enter(Stage next) {
    stage = next;
    iterate = {.outer_iterations = iterate.outer_iterations};
  }
  /// Begins the search for the optimum near a solution whose activities are known.
  void start_near(const lp::Frame& frame, const lp::Solution& solution, bool is_beta_fixed);
  void start_projection(lp::Solution optimum);
};

class Solver {
 public:
  /// `origin` is what a Grid is built from.
  template <class... Origin>
  Solver(Run& run, const Parameters& parameters, LinearEffort& effort, Origin&... origin)
      : run_(run),
        parameters_(parameters),
        grid_(run, parameters, origin...),
        system_(run, grid_, parameters, effort) {}

  /// Goes on from `state`. `point` is the one to project, if the parameters ask for that. A definite status may
  /// still need refinement, and the presolved stage leaves `unbounded` without a feasible point.
  lp::Solution solve(const lp::Frame& frame, std::span<const double> point, State& state);
  /// Tells of a change that `frame` already holds.
  void amend(const lp::Frame& frame, const lp::Update& update);
  /// Fetches the part of the state that lives in the grid.
  void refresh(State& state) { state.iterate.fetch(grid_); }

  [[nodiscard]] Grid& grid() { return grid_; }
  [[nodiscard]] Preconditioner preconditioner() const { return system_.preconditioner(); }

 private:
  lp::Solution iterate(const lp::Frame& frame, Goal goal, State& state);
  lp::Solution find_feasible_point(const lp::Frame& frame, State& state);
  lp::Solution project(const lp::Frame& frame, std::span<const double> point, State& state);

  Run& run_;
  const Parameters& parameters_;
  Grid grid_;
  NewtonSystem system_;
  bool holds_model_ = false;  ///< The grid has the model's own bounds and costs.
};

/// The point that the parameters want projected: empty for the origin. Throws InputError if it does not fit the model.
std::vector<double> point_to_project(const Run& run, const Parameters& parameters, const lp::Frame& frame);

}  // namespace bsf::newton
