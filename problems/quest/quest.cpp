#include "problems/quest/quest.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bsf::quest {
namespace {

constexpr double most_projection_bytes = 2e9;
// The automatic rule expects the sum of squared distances to fall a hundredfold in 12 steps.
constexpr std::int64_t fast_window = 12;
constexpr double fast_factor = 0.01;
// Any rule has stalled when it falls by less than a millionth in 10,000.
constexpr std::int64_t stall_window = 10000;
constexpr double stall_factor = 1 - 1e-6;

}  // namespace

void Settings::declare(Keys& parameters) {
  parameters.choice("rule", rule,
                    {{"auto", Rule::automatic},
                     {"paper", Rule::paper},
                     {"violated", Rule::violated},
                     {"extrapolated", Rule::extrapolated},
                     {"projection", Rule::projection}},
                    "Quest's step: lambda/m (paper), lambda/(rows violated), extrapolated, the exact projection, or "
                    "extrapolated and then exact (auto)");
  parameters.add("relaxation", relaxation, "Quest's lambda").above(0).below(2);
}

Quest::Quest(const Settings& settings, lp::RowList& rows, Projector& projector, std::span<const double> start)
    : settings_(settings), rows_(&rows), projector_(&projector) {
  restart(start);
}

void Quest::restart(std::span<const double> start) {
  state_ = {.point = {start.begin(), start.end()}, .projecting = settings_.rule == Rule::projection};
  state_.best = state_.point;
  version_ = 0;
  is_distributed_ = false;
}

void Quest::delay_projection() {
  // A projection on k active rows costs about k passes over its factorization.
  const double bytes = projector_->most_bytes();
  const auto active = static_cast<double>(std::min(rows_->columns(), rows_->long_rows()));
  const double step_work = rows_->nonzeros() + 8 * static_cast<double>(rows_->rows() + rows_->columns() + 1);
  steps_before_projection_ = bytes > most_projection_bytes ? lp::infinity : 0.01 * bytes * active / step_work;
}

void Quest::fetch_points() {
  if (!is_distributed_) return;
  state_.point = distributed_->point();
  state_.best = distributed_->best();
}

void Quest::measure(double length) {
  // The projection is the master's work, and needs the point there.
  if (!is_distributed_ && !state_.projecting && lp::DistributedPoint::pays(*rows_)) {
    if (!distributed_) distributed_ = std::make_unique<lp::DistributedPoint>(*rows_);
    distributed_->assign(state_.point, state_.best);
    is_distributed_ = true;
  }
  if (is_distributed_) {
    sums_ = distributed_->move_and_measure(length);
  } else {
    if (length != 0) lp::add_scaled(state_.point, length, sums_.sum);
    sums_ = lp::cimmino_sums(*rows_, state_.point);
  }
  const bool stale = version_ != 0 && version_ != rows_->version();
  version_ = rows_->version();
  if (stale || sums_.squares < state_.best_squares || sums_.violation <= settings_.tolerance) {
    if (is_distributed_) {
      distributed_->mark_best();
    } else {
      state_.best = state_.point;
    }
    state_.best_squares = sums_.squares;
    state_.best_violation = sums_.violation;
  }
  // Only the automatic rule judges progress across changes of the data: the others go on chasing.
  if (stale && settings_.rule != Rule::automatic) state_.marked_squares = lp::infinity;
}

// L = 1 / m,  1 / (rows violated),  or  Σ ‖ρᵢ‖² / ‖Σ ρᵢ‖²
double Quest::length() const {
  if (settings_.rule == Rule::paper) return 1 / static_cast<double>(rows_->inequalities());
  if (settings_.rule == Rule::violated) return 1 / static_cast<double>(sums_.count);
  return sums_.squares / sums_.square;
}

bool Quest::is_slow(std::int64_t window, double factor) {
  if (state_.steps % window != 0) return false;
  return state_.best_squares > factor * std::exchange(state_.marked_squares, state_.best_squares);
}

std::optional<lp::Solution> Quest::relax() {
  // Moves that cancel each other show an infeasible system, though they prove nothing.
  const bool cancelled = !(sums_.square > 1e-24 * sums_.squares);
  const bool may_project = settings_.rule == Rule::automatic && std::isfinite(steps_before_projection_);
  const bool is_projection_due = may_project && static_cast<double>(state_.steps) >= steps_before_projection_;
  if (cancelled || (is_projection_due ? is_slow(fast_window, fast_factor) : is_slow(stall_window, stall_factor))) {
    if (!may_project) return lp::Solution{.status = Status::stalled};
    fetch_points();
    is_distributed_ = false;
    state_.projecting = true;
    return std::nullopt;
  }
  // x ← x + λ L Σ ρᵢ
  ++state_.steps;
  measure(settings_.relaxation * length());
  return std::nullopt;
}

// x ← argmin ‖x − best‖ over the polytope, in as many calls as the projector needs rounds.
std::optional<lp::Solution> Quest::project() {
  Projector::Round round = projector_->advance({state_.best, {}, 0});
  if (!round.inside) return std::move(round.answer);
  projector_->forget_distant();
  state_.point = state_.best = projector_->point();
  state_.best_squares = lp::infinity;
  measure();
  // The projection is as exact as rounding allows, which is for the certificate to judge.
  return lp::Solution{.status = Status::feasible};
}

std::optional<lp::Solution> Quest::step() {
  if (version_ != rows_->version()) measure();
  if (sums_.violation > settings_.tolerance) {
    if (auto answer = state_.projecting ? project() : relax()) return answer;
    if (sums_.violation > settings_.tolerance) return std::nullopt;
  }
  state_.steps = 0;
  state_.marked_squares = lp::infinity;
  return lp::Solution{.status = sums_.violation <= lp::certificate_tolerance ? Status::feasible : Status::converged};
}

lp::Stepper::Standing Quest::standing() const {
  return {is_distributed_ ? lp::PointView(*distributed_) : state_.best, false, state_.best_violation};
}

void Quest::keep(Run& run, std::vector<Kept>& guards) {
  guards.push_back(run.keep("quest", state_, [this] { fetch_points(); }));
}

}  // namespace bsf::quest
