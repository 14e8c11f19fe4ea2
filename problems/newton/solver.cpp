#include "problems/newton/solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "problems/lp/formats/solution_file.hpp"

namespace bsf::newton {
namespace {

/// In a projection the slacks are no part of the distance. They weigh so much that they hardly resist.
constexpr double free_slack_weight = 1e4;
/// A multiplier is taken for zero below this share of the certificate's scale.
constexpr double least_multiplier = 1e-7;

lp::Frame without_costs(const lp::Frame& frame) {
  return {.cost = std::vector<double>(frame.columns()),
          .column_lower = frame.column_lower,
          .column_upper = frame.column_upper,
          .row_lower = frame.row_lower,
          .row_upper = frame.row_upper};
}

/// In every optimum, a line with a multiplier that is not zero is at the bound that it points to.
void hold_at_bound(double multiplier, double value, double& lower, double& upper) {
  const double bound = multiplier > 0 ? lower : upper;
  const bool is_there =
      std::isfinite(bound) && std::abs(value - bound) <= lp::certificate_tolerance * (1 + std::abs(bound));
  if (std::abs(multiplier) > least_multiplier && is_there) lower = upper = bound;
}

lp::Frame optimal_set(const lp::Frame& frame, const lp::Solution& optimum) {
  lp::Frame face = without_costs(frame);
  double largest_cost = 0;
  for (const double cost : frame.cost) largest_cost = std::max(largest_cost, std::abs(cost));
  const double unit = largest_cost > 0 ? std::min(largest_cost, 1.0) : 1;
  for (int j = 0; j < frame.columns(); ++j) {
    const double multiplier = frame.sign() * optimum.reduced_cost[j] / (unit + std::abs(frame.cost[j]));
    hold_at_bound(multiplier, optimum.x[j], face.column_lower[j], face.column_upper[j]);
  }
  for (int i = 0; i < frame.rows(); ++i) {
    hold_at_bound(frame.sign() * optimum.dual[i] / unit, optimum.activity[i], face.row_lower[i], face.row_upper[i]);
  }
  return face;
}

}  // namespace

void State::start_near(const lp::Frame& frame, const lp::Solution& solution, bool is_beta_fixed) {
  Penalties penalties = iterate.penalties;
  penalties.relax(is_beta_fixed);
  enter(Stage::optimum);
  iterate.penalties = penalties;
  iterate.centre = lp::to_nonzeros(solution.x);
  for (const auto [i, activity] : lp::to_nonzeros(solution.activity))
    iterate.centre.push_back({frame.columns() + i, activity});
  iterate.dual = solution.dual;
  for (double& multiplier : iterate.dual) multiplier *= frame.sign();
}

void State::start_projection(lp::Solution optimum) {
  enter(Stage::projection);
  x = std::move(optimum.x);
  dual = std::move(optimum.dual);
}

lp::Solution Solver::solve(const lp::Frame& frame, std::span<const double> point, State& state) {
  if (state.stage == Stage::presolved) return iterate(frame, Goal::optimum, state);
  if (state.stage == Stage::optimum) {
    lp::Solution solution = iterate(frame, Goal::optimum, state);
    if (solution.status == Status::unbounded) {
      state.enter(Stage::feasibility);
      state.ray = std::move(solution.ray);
    } else if (solution.status == Status::optimal && parameters_.projects()) {
      state.start_projection(std::move(solution));
    } else {
      return solution;
    }
  }
  grid_.complete_frame();
  return state.stage == Stage::feasibility ? find_feasible_point(frame, state) : project(frame, point, state);
}

void Solver::amend(const lp::Frame& frame, const lp::Update& update) {
  grid_.amend(frame, update);
  if (!update.coefficients.empty()) system_.forget_hessian();
}

lp::Solution Solver::iterate(const lp::Frame& frame, Goal goal, State& state) {
  if (goal != Goal::optimum || !holds_model_) {
    const bool projects = goal == Goal::nearest_point;
    const Metric metric = projects || parameters_.beta ? Metric::euclidean : Metric::scaled;
    holds_model_ = goal == Goal::optimum;
    holds_model_ ? grid_.load_model(frame, metric) : grid_.load(frame, metric, projects ? free_slack_weight : 1);
    system_.forget_hessian();
  }
  return Iteration(run_, parameters_, grid_, system_, frame, goal, state.iterate).solve();
}

lp::Solution Solver::find_feasible_point(const lp::Frame& frame, State& state) {
  lp::Solution solution = iterate(without_costs(frame), Goal::feasible_point, state);
  if (solution.status == Status::feasible) {
    solution.status = Status::unbounded;
    solution.ray = state.ray;
  }
  certify(frame, grid_, solution);
  return solution;
}

lp::Solution Solver::project(const lp::Frame& frame, std::span<const double> point, State& state) {
  lp::Solution optimum{.status = Status::optimal, .x = state.x, .dual = state.dual};
  certify(frame, grid_, optimum);
  if (!parameters_.projects()) return optimum;

  std::vector<Nonzero> centre = lp::to_nonzeros(point);
  std::ranges::copy_if(state.iterate.centre, std::back_inserter(centre),
                       [&](Nonzero entry) { return entry.index >= frame.columns(); });
  state.iterate.centre = std::move(centre);
  lp::Solution nearest = iterate(optimal_set(frame, optimum), Goal::nearest_point, state);
  if (nearest.status == Status::feasible) {
    nearest.status = Status::optimal;
    nearest.dual = optimum.dual;
    if (certify(frame, grid_, nearest).passed) return nearest;
  }
  // An optimum that is not the nearest one is not what was asked for.
  optimum.status = is_definite(nearest.status) ? Status::stalled : nearest.status;
  optimum.certified = false;
  return optimum;
}

std::vector<double> point_to_project(const Run& run, const Parameters& parameters, const lp::Frame& frame) {
  const bool from_file = !parameters.project_file.empty();
  if (!from_file && parameters.project.empty()) return {};
  std::vector<double> point =
      from_file ? lp::read_solution(frame, parameters.project_file).vectors.x : parameters.project;
  const Location where = run.where(from_file ? "parameters.project_file" : "parameters.project");
  if (std::ssize(point) != frame.columns()) {
    throw InputError(where, fmt::format("the point to project has {} values, but the model has {} columns",
                                        point.size(), frame.columns()));
  }
  if (!std::ranges::all_of(point, [](double value) { return std::abs(value) < lp::infinite_bound; })) {
    throw InputError(where, "the point to project is not finite");
  }
  return point;
}

}  // namespace bsf::newton
