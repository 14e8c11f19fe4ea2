#include "problems/simplex/tracker.hpp"

#include "problems/simplex/passes.hpp"

namespace bsf::simplex {
namespace {

constexpr double warm_share = 0.6;
/// About what a cold solve spends on presolve, scaling and the certificate.
constexpr std::int64_t least_warm_iterations = 30;

}  // namespace

Tracker::Tracker(Run& run, const lp::Model& model, const Settings& settings, lp::Basis start)
    : WarmTracker(run, model), settings_(settings), start_(std::move(start)), monitor_(run) {
  // Presolve cannot follow the changes, so the engine works on the original, where the certificate is closer.
  settings_.primal_tolerance = std::min(settings.primal_tolerance, 1e-8);
  settings_.dual_tolerance = std::min(settings.dual_tolerance, 1e-8);
}

void Tracker::amend(const lp::Update& update) {
  if (!scaled_ || !engine_) return;
  for (const auto& [row, column, value] : update.coefficients) {
    engine_->entry_changed(row, column, scaled_->set_entry(row, column, value));
  }
}

lp::Solution Tracker::solve_cold() {
  Monitor cold(run());
  Passes passes(cold, model(), settings_, std::exchange(start_, {}));
  lp::Solution solution = lp::run_pipeline(run(), model(), passes.preparation(), std::ref(passes));
  cold_work_ = cold.work();
  engine_.reset();
  scaled_.emplace(model(), settings_.scale);
  Settings warm = settings_;
  warm.algorithm = Algorithm::automatic;
  engine_.emplace(monitor_, scaled_->form(), warm, statuses_of(solution.basis));
  return solution;
}

lp::Solution Tracker::solve_warm() {
  BSF_ASSERT(scaled_ && engine_);
  scaled_->read_frame();
  monitor_.show_objective_as(scaled_->objective_factor(), model().constant);
  return scaled_->solution(engine_->solve(Start::warm));
}

// A cold solve iterates on the presolved model or on its dual, where an iteration is cheaper.
std::int64_t Tracker::allowance() const {
  return least_warm_iterations +
         static_cast<std::int64_t>(warm_share * static_cast<double>(cold_work_) / (model().rows() + 1));
}

}  // namespace bsf::simplex
