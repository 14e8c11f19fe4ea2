#include "problems/ipm/step.hpp"

#include <cmath>

namespace bsf::ipm {
namespace {

constexpr double dual_regularization = 1e-14;
constexpr double least_regularization = 1e-16;
constexpr double first_raised_regularization = 1e-11;
constexpr double most_regularization = 1e-5;
/// A direction that misses its accuracy by this factor would make the errors grow.
constexpr double useless_direction = 30;
/// A direction may add this share of the errors that it is to remove, and need not be better than `finest`.
constexpr double direction_error = 1e-2;
constexpr double finest_direction = 1e-11;
/// A centrality corrector aims this much further, and is kept if it gains a tenth of that.
constexpr double trial_gain = 0.2;
constexpr double long_enough = 0.95;

double length_for(double inverse) { return 1 / std::max(inverse, 1.0); }

/// The weight of a correction that gives the longest step, and its inverse length. A larger weight is preferred.
std::pair<double, double> best_weight(const std::array<double, TestRatios::weights.size()>& inverses, double to_beat) {
  std::pair best(0.0, to_beat);
  for (std::size_t w = 0; w < inverses.size(); ++w) {
    if (length_for(inverses[w]) > 1.01 * length_for(best.second)) best = {TestRatios::weights[w], inverses[w]};
  }
  return best;
}

class Direction {
 public:
  Direction(Workspace& workspace, const Errors& errors) : workspace_(workspace), errors_(errors) {
    const double floor = std::max(1e-3 * std::min(errors.gap(), 1e-4), finest_direction);
    accuracy_ = {std::max(direction_error * errors.primal, floor), std::max(direction_error * errors.dual, floor)};
  }

  /// Mehrotra's predictor and corrector. Returns their errors over the accuracy, and gives up once that passes `most`.
  double begin(double regularization, double most) {
    // Without a bound there is no barrier, and the step is Newton's for the linear equations.
    workspace_.factorize({regularization, dual_regularization}, errors_.pairs > 0 ? errors_.mu() : 1e-8);
    const double excess = workspace_.solve({Aim::Kind::predictor}, accuracy_);
    if (excess > most) return excess;
    const TestRatios::Result affine = workspace_.step<TestRatios>({});
    workspace_.step<AddDirection>({});
    inverses_ = {affine.primal[0], affine.dual[0]};
    if (errors_.pairs == 0) return excess;

    // The target is σμ, with σ = (μ after the predictor / μ)³.
    const auto [primal, dual] = lengths();
    const double change =
        (primal * affine.primal_slope) + (dual * affine.dual_slope) + (primal * dual * affine.second_order);
    target_ = errors_.mu() * std::clamp(std::pow(1 + (change / errors_.complementarity), 3), 1e-6, 0.9);
    const double second_excess = workspace_.solve({Aim::Kind::second_order, target_}, accuracy_);
    const TestRatios::Result corrected = workspace_.step<TestRatios>({true});
    const auto reach = [&](std::size_t w) { return length_for(corrected.primal[w]) * length_for(corrected.dual[w]); };
    std::size_t chosen = 0;
    for (std::size_t w = 1; w < TestRatios::weights.size(); ++w) chosen = reach(w) > 1.2 * reach(chosen) ? w : chosen;
    workspace_.step<AddDirection>({true, {TestRatios::weights[chosen], TestRatios::weights[chosen]}});
    inverses_ = {corrected.primal[chosen], corrected.dual[chosen]};
    return std::max(excess, second_excess);
  }

  /// One of Gondzio's correctors. Returns whether it gained enough to try another.
  bool centre(Effort& effort) {
    const Lengths before = lengths();
    if (before.least() >= long_enough) return false;
    const auto further = [](double length) { return std::min(1.0, (1.3 * length) + trial_gain); };
    const Aim::Order aim{Aim::Kind::centrality, target_, {further(before.primal), further(before.dual)}};
    if (workspace_.solve(aim, accuracy_) > useless_direction) return false;
    const TestRatios::Result& centred = workspace_.step<TestRatios>({true});
    Lengths weights;
    std::tie(weights.primal, inverses_.primal) = best_weight(centred.primal, inverses_.primal);
    std::tie(weights.dual, inverses_.dual) = best_weight(centred.dual, inverses_.dual);
    if (weights.primal == 0 && weights.dual == 0) return false;
    workspace_.step<AddDirection>({true, weights});
    ++effort.correctors;
    return lengths().primal + lengths().dual >= before.primal + before.dual + (trial_gain / 10);
  }

  /// Of the longest steps that go this `share` of the way to a bound.
  [[nodiscard]] Lengths lengths(double share = 1) const {
    return {length_for(inverses_.primal / share), length_for(inverses_.dual / share)};
  }

 private:
  Workspace& workspace_;
  const Errors& errors_;
  Lengths accuracy_;
  double target_ = 0;
  Lengths inverses_;
};

}  // namespace

Lengths find_step(Workspace& workspace, const Errors& errors, int most_correctors, double& regularization,
                  Effort& effort) {
  Direction direction(workspace, errors);
  regularization = std::max(regularization, least_regularization);
  for (;; regularization = std::max(30 * regularization, first_raised_regularization)) {
    const double most = regularization < most_regularization ? useless_direction : lp::infinity;
    const double excess = direction.begin(regularization, most);
    if (excess <= 1) regularization /= 4;
    if (excess <= most) break;
  }
  for (int corrector = 0; corrector < most_correctors && direction.centre(effort);) ++corrector;
  // The shorter the step, the further it stays from the boundary.
  return direction.lengths(1 - std::clamp(0.1 * (1 - direction.lengths().least()), 1e-4, 0.05));
}

}  // namespace bsf::ipm
