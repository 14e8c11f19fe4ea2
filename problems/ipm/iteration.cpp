#include "problems/ipm/iteration.hpp"

#include <cmath>

#include "problems/ipm/start.hpp"
#include "problems/ipm/step.hpp"
#include "problems/lp/noisy_ray.hpp"

namespace bsf::ipm {
namespace {

/// Iterations in which no error falls by a tenth, before all is given up: near the optimum, and far from it.
constexpr int patience_when_near = 6;
constexpr int patience = 30;
/// A point that stalls with smaller errors than this is handed on as an optimum, to be refined.
constexpr double nearly_solved = 1e-4;
/// Further steps change nothing once the products are this share of the objective.
constexpr double exhausted = 1e-15;
/// Values or duals that grow beyond this, in the workspace's units, may be following a ray.
constexpr double diverged = 1e4;

/// What a checkpoint holds beside the iterate.
struct State {
  /// Once no optimum is in sight, the costs are dropped, to find a feasible point or a proof that there is none.
  bool seeks_feasibility = false;
  std::vector<double> improving_ray;
  double regularization = 0;
};

class Iteration {
 public:
  Iteration(Run& run, const lp::Model& model, const Parameters& parameters, double objective_sign, Effort& effort)
      : run_(run),
        model_(model),
        matrix_(model.matrix),
        parameters_(parameters),
        objective_sign_(objective_sign),
        effort_(effort),
        workspace_(run, model, effort) {}

  lp::Solution solve() {
    run_.loaded();
    const Kept kept = run_.keep("ipm", state_);
    const Kept kept_iterate = run_.keep("ipm.iterate", workspace_.at());
    bool has_iterate = kept.resumed();
    lp::Solution stalled;
    if (!state_.seeks_feasibility) {
      stalled = iterate(std::exchange(has_iterate, false));
      if (stalled.status != Status::unbounded && stalled.status != Status::stalled) return stalled;
      state_ = {true, std::exchange(stalled.ray, {})};
      stalled.status = Status::stalled;
    }
    lp::Solution solution = iterate(has_iterate);
    // A model on the edge of feasibility has no interior, and its duals no bound. Refinement decides it.
    if (solution.status == Status::feasible && !solution.certified && state_.improving_ray.empty() &&
        !stalled.x.empty())
      return {.status = Status::optimal, .x = std::move(stalled.x), .dual = std::move(stalled.dual)};
    if (solution.status != Status::feasible && solution.status != Status::stalled) return solution;
    if (solution.status == Status::stalled || state_.improving_ray.empty()) return stalled;
    return {.status = Status::unbounded, .x = std::move(solution.x), .ray = state_.improving_ray};
  }

 private:
  using Part = Workspace::Part;

  lp::Solution iterate(bool has_iterate) {
    workspace_.load(model_, !state_.seeks_feasibility);
    const int correctors =
        parameters_.correctors.value_or(std::clamp(static_cast<int>(std::log2(workspace_.cost_ratio() + 1)), 1, 6));
    if (!has_iterate) find_start(workspace_);
    Errors errors = workspace_.move({});
    std::array<double, 3> least{lp::infinity, lp::infinity, lp::infinity};
    double best = lp::infinity;
    near_ray_.reset();
    for (int idle = 0; idle < (best < nearly_solved ? patience_when_near : patience); ++idle) {
      if (!std::isfinite(errors.gap())) break;
      const double error = state_.seeks_feasibility ? errors.primal : errors.largest();
      if (error < best) workspace_.keep_best();
      if (error < best && error <= parameters_.tolerance) {
        for (const Part part : {Part::iterate, Part::rounded}) {
          if (lp::Solution solution = point(part); passes(solution)) return solution;
        }
      }
      best = std::min(best, error);
      if (errors.complementarity < exhausted * errors.objective_size() && best < nearly_solved) break;
      const std::array now{errors.primal, errors.dual, errors.gap()};
      for (std::size_t k = 0; k < now.size(); ++k) {
        // An error that is far below the others no longer counts as progress.
        if (now[k] < 0.9 * least[k] && now[k] >= 1e-3 * std::min(best, 1.0))
          std::tie(least[k], idle) = std::pair(now[k], 0);
      }

      if (!run_.proceed()) return point(Part::best, run_.stop_status());
      try {
        errors = workspace_.move(find_step(workspace_, errors, correctors, state_.regularization, effort_));
      } catch (const Stopped&) {
        idle = 0;
        continue;  // The next proceed() ends the run, and saves the state.
      }
      show(errors);
      if (std::optional<lp::Solution> ray = find_ray(errors)) return *std::move(ray);
    }
    if (near_ray_ && best > parameters_.tolerance) return *std::move(near_ray_);
    if (std::isinf(best)) return {.status = Status::numerical_error};
    return best < nearly_solved ? point(Part::best) : point(Part::best, Status::stalled);
  }

  void show(const Errors& errors) {
    const double objective = model_.sign() * errors.objective * workspace_.value_unit() * workspace_.cost_unit();
    run_.progress({{"objective", objective_sign_ * (objective + model_.constant)},
                   {"primal", errors.primal},
                   {"dual", errors.dual},
                   {"gap", errors.gap()}});
  }

  lp::Solution point(Part part, std::optional<Status> status = {}) {
    lp::Solution solution{.status = status.value_or(state_.seeks_feasibility ? Status::feasible : Status::optimal),
                          .x = workspace_.gather(part)};
    if (!state_.seeks_feasibility) solution.dual.assign(solution.x.begin() + model_.columns(), solution.x.end());
    solution.x.resize(model_.columns());
    for (double& value : solution.x) value *= workspace_.value_unit();
    for (double& dual : solution.dual) dual *= model_.sign() * workspace_.cost_unit();
    lp::snap_to_bounds(model_, solution);
    return solution;
  }

  /// With room to spare, since postsolve adds errors of its own.
  bool passes(lp::Solution& solution) {
    return lp::certify(model_, matrix_, solution, std::min(10 * parameters_.tolerance, lp::certificate_tolerance))
        .passed;
  }

  /// Without an optimum the iterates run off along a ray, and the steps point along it more exactly still.
  std::optional<lp::Solution> find_ray(const Errors& errors) {
    const bool may_be_infeasible = errors.primal > parameters_.tolerance && errors.largest_multiplier > diverged;
    const bool may_be_unbounded =
        !state_.seeks_feasibility && errors.dual > parameters_.tolerance && errors.largest_value > diverged;
    if (!may_be_infeasible && !may_be_unbounded) return std::nullopt;
    for (const Part part : {Part::step, Part::iterate}) {
      const std::vector<double> both = workspace_.gather(part);
      const auto middle = both.begin() + model_.columns();
      if (lp::Solution claim{.status = Status::infeasible, .ray = {middle, both.end()}};
          may_be_infeasible && is_ray(claim))
        return claim;
      if (lp::Solution claim{.status = Status::unbounded, .ray = {both.begin(), middle}};
          may_be_unbounded && is_ray(claim))
        return claim;
    }
    return std::nullopt;
  }

  /// One that is only near to passing is kept in case no better one comes. An improving ray has no point yet, so near
  /// is all that the certificate can say of it.
  bool is_ray(lp::Solution& claim) {
    const lp::Verdict verdict = lp::certify_noisy_ray(model_, matrix_, claim);
    if (verdict.has_near_ray && claim.status == Status::infeasible) near_ray_ = claim;
    return claim.status == Status::infeasible ? verdict.passed : verdict.has_near_ray;
  }

  Run& run_;
  const lp::Model& model_;
  lp::LocalOperator matrix_;
  const Parameters& parameters_;
  double objective_sign_;
  Effort& effort_;
  Workspace workspace_;
  State state_;
  std::optional<lp::Solution> near_ray_;
};

}  // namespace

lp::Solution solve(Run& run, const lp::Model& model, const Parameters& parameters, double objective_sign,
                   Effort& effort) {
  return Iteration(run, model, parameters, objective_sign, effort).solve();
}

}  // namespace bsf::ipm
