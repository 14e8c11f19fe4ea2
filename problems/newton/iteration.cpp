#include "problems/newton/iteration.hpp"

#include <algorithm>
#include <cmath>

#include "problems/newton/rays.hpp"

namespace bsf::newton {
namespace {

constexpr double longest_step = 2;
/// After a short step the line search looks less far, which lets more columns sleep.
constexpr double step_growth = 1e9;
constexpr double least_longest_step = 1e-3;
/// Of conjugate gradients, while the active set still changes much and once it has settled.
constexpr double coarse_accuracy = 3e-2;
constexpr double fine_accuracy = 3e-3;
constexpr double inner_tolerance = 1;
/// With more active columns than this for each row, β is far too small.
constexpr double crowded = 4;
/// An error below this that no longer falls may be mere rounding, so the certificate is asked.
constexpr double nearly_solved = 1e-3;
/// Outer iterations that do not halve the error, before a point that passes is accepted, or all is given up.
constexpr int patience_when_solved = 3;
constexpr int patience = 80;
/// The error of a point that is solved in the iteration's own terms and fails the certificate. After so many such
/// outer iterations it is handed on, to be refined.
constexpr double unproven = 2 * lp::certificate_tolerance;
constexpr int patience_when_unproven = 8;

double largest(const lp::Residuals& residuals) { return std::max({residuals.primal, residuals.dual, residuals.gap}); }

}  // namespace

void Iterate::fetch(Grid& grid) {
  List<Row>& rows = grid.slices().rows;
  centre = std::move(grid.cells().step<Fetch>(Part::centre).items);
  for (const auto [i, value] : lp::to_nonzeros(rows.step<FetchRows>(FetchRows::Order::centre).items))
    centre.push_back({grid.columns() + i, value});
  dual = gather(grid.slices().dual);
  dual_move = std::move(rows.step<FetchRows>(FetchRows::Order::dual_move).items);
}

Iteration::Iteration(Run& run, const Parameters& parameters, Grid& grid, NewtonSystem& system, const lp::Frame& frame,
                     Goal goal, Iterate& iterate)
    : run_(run), parameters_(parameters), grid_(grid), system_(system), frame_(frame), goal_(goal), at_(iterate) {}

lp::Solution Iteration::solve() {
  if (at_.penalties.beta == 0) {
    at_.penalties = Penalties::initial(grid_);
    if (parameters_.beta)
      at_.penalties = {*parameters_.beta, *parameters_.beta * at_.penalties.delta / at_.penalties.beta};
  }
  Slices& slices = grid_.slices();
  grid_.cells().step<Place>(at_.centre);
  slices.rows.step<PlaceRows>({grid_.columns(), at_.centre, at_.dual, at_.dual_move, slices.dual});
  restart(at_.dual.empty());
  const Status status = iterate();
  if (is_definite(status)) return std::move(answer_);
  return solution_at(largest(residuals_) < best_error_ || std::isinf(best_error_) ? Part::value : Part::best, status);
}

Status Iteration::iterate() {
  for (std::int64_t steps = 0;; ++steps) {
    if (!std::isfinite(gradient_square_ + primal_move_ + dual_move_)) return Status::numerical_error;
    const bool seems_solved = largest(residuals_) <= parameters_.tolerance;
    if (seems_solved && check(Part::value) <= lp::certificate_tolerance) return answer_.status;
    if (seems_solved || is_maximized()) {
      if (const auto status = end_outer_iteration()) return *status;
      recentre();
    }
    if (steps == parameters_.most_steps) return Status::stalled;
    tighten_if_crowded();
    if (!run_.proceed()) return run_.stop_status();
    if (seems_solved) restart(false);  // The updated reduced costs have drifted from the true ones.
    try {
      step();
    } catch (const Stopped&) {
      continue;  // The next proceed() ends the run, and saves the state.
    }
    run_.progress({{"objective", frame_.sign() * objective_ + frame_.constant},
                   {"primal", residuals_.primal},
                   {"dual", residuals_.dual},
                   {"gap", residuals_.gap},
                   {"active", census_.columns}});
  }
}

void Iteration::restart(bool is_dual_zero) {
  Slices& slices = grid_.slices();
  const bool clips = goal_ != Goal::nearest_point;
  grid_.cells().step<Restart>({at_.penalties.beta, clips, is_dual_zero, {slices.dual, grid_.pattern()}});
  slices.rows.step<RestartRows>({at_.penalties.beta, clips, slices.dual});
  path_length_ = 0;
  evaluate({});
}

/// Moves the variables and u as `advance` says, and finds the gradient and the residuals there.
Advance Iteration::evaluate(Advance advance) {
  const auto [beta, delta] = advance.penalties = at_.penalties;
  advance.grid = grid_.ref();
  advance.is_anchored = goal_ == Goal::nearest_point;
  advance.with_diagonal = system_.needs_diagonal();
  run_.farm().repeat(advance, 1);

  const RowGradient::Result& rows = advance.sums;
  const Measures& measures = rows.measures;
  census_ = rows.census;
  gradient_square_ = rows.gradient_square;
  primal_move_ = measures.move_square / beta;
  dual_move_ = delta * rows.dual_move_square;
  objective_ = measures.objective;
  residuals_ = {.primal = rows.primal_error};
  if (goal_ != Goal::feasible_point) {
    residuals_.dual = measures.dual_error;
    residuals_.gap = measures.gap / (1 + std::abs(objective_));
  }
  return advance;
}

/// The gradient is small against the move that the outer iteration is about to make:
/// ‖R g‖² ≤ δ (‖x − x̂‖²/β + δ‖u − û‖²).
bool Iteration::is_maximized() const {
  if (at_.inner_steps == 0) return false;
  return at_.inner_steps >= most_inner_steps || last_length_ == 0 ||
         gradient_square_ <= inner_tolerance * at_.penalties.delta * (primal_move_ + dual_move_);
}

void Iteration::step() {
  const auto [beta, delta] = at_.penalties;
  // (H + (δ/β) R⁻²) d = g
  system_.solve(census_, delta / beta, largest(residuals_) < 1 ? fine_accuracy : coarse_accuracy);
  const double longest = std::clamp(step_growth * last_length_, least_longest_step, longest_step);
  const Advance done = evaluate({.longest = longest, .path_length = path_length_});
  last_length_ = done.move.length;
  path_length_ = done.path_length;
  ++at_.inner_steps;
  is_smooth_ = is_smooth_ && last_length_ >= 0.5 && system_.needs_diagonal();
}

/// Ends an outer iteration: keeps the best point, and says whether there is any use in going on.
std::optional<Status> Iteration::end_outer_iteration() {
  ++at_.outer_iterations;
  double error = largest(residuals_);
  const bool needs_check = error <= parameters_.tolerance || (error <= nearly_solved && idle_outer_iterations_ > 0);
  if (needs_check) {
    const double checked =
        std::max(check(Part::value), goal_ == Goal::nearest_point ? std::max(residuals_.dual, residuals_.gap) : 0);
    if (checked <= parameters_.tolerance) return answer_.status;
    error = std::min(checked, std::max(error, unproven));
  }
  if (error < best_error_) {
    best_error_ = error;
    grid_.cells().step<KeepPoint>();
    grid_.slices().rows.step<KeepDual>(grid_.slices().dual);
  }
  idle_outer_iterations_ = error < error_to_halve_ / 2 ? 0 : idle_outer_iterations_ + 1;
  if (idle_outer_iterations_ == 0) error_to_halve_ = error;
  if (idle_outer_iterations_ >= patience_when_solved && best_error_ <= unproven) {
    const double checked = check(Part::best);
    if (checked <= lp::certificate_tolerance || idle_outer_iterations_ >= patience_when_unproven) return answer_.status;
    best_error_ = unproven;
  }
  if (finds_ray()) return answer_.status;
  last_outer_ = residuals_;
  return idle_outer_iterations_ < patience ? std::nullopt : std::optional(Status::stalled);
}

/// A residual that has stopped falling is the sign of a ray.
bool Iteration::finds_ray() {
  const auto stagnates = [](double now, double before) { return before > 0 && now > before / 2; };
  if (goal_ != Goal::nearest_point && stagnates(residuals_.primal, last_outer_.primal)) {
    answer_ = grid_.answer(Status::infeasible, std::nullopt);
    if (is_ray(frame_, grid_, grid_.slices().rows.step<FetchRows>(FetchRows::Order::dual_move).items, answer_))
      return true;
  }
  if (goal_ != Goal::optimum || !stagnates(residuals_.dual, last_outer_.dual)) return false;
  answer_ = grid_.answer(Status::unbounded, Part::value);
  return is_ray(frame_, grid_, lp::to_vector(grid_.cells().step<Fetch>(Part::move).items, grid_.columns()), answer_);
}

/// The proximal step:  x̂ ← x,  ŝ ← s,  û ← u,  with new β and δ.
void Iteration::recentre() {
  const double beta = at_.penalties.beta;
  at_.penalties.adapt(at_.inner_steps, is_smooth_, primal_move_, dual_move_, is_beta_fixed());
  at_.inner_steps = 0;
  is_smooth_ = true;
  evaluate({.move = {.beta_growth = at_.penalties.beta / beta, .recentres = true}, .recentres_dual = true});
}

/// With far more active columns than rows, β is too small: steps read many columns and gain little, so β jumps. x̂
/// stays, since an x̂ with many nonzeros would keep their columns awake.
void Iteration::tighten_if_crowded() {
  if (!is_smooth_ || at_.inner_steps == 0 || is_beta_fixed() || census_.columns <= crowded * grid_.rows()) return;
  const double beta = at_.penalties.beta;
  if (!at_.penalties.tighten_fully()) return;
  evaluate({.move = {.beta_growth = at_.penalties.beta / beta}, .recentres_dual = true});
}

lp::Solution Iteration::solution_at(Part point, Status status) {
  lp::Solution solution = grid_.answer(status, point);
  if (goal_ != Goal::optimum) return solution;
  Slices& slices = grid_.slices();
  solution.dual =
      point == Part::best ? slices.rows.step<FetchRows>(FetchRows::Order::best_dual).items : gather(slices.dual);
  for (double& dual : solution.dual) dual *= frame_.sign();
  return solution;
}

/// Makes the point the answer, and returns its error by the certificate.
double Iteration::check(Part point) {
  answer_ = solution_at(point, goal_ == Goal::optimum ? Status::optimal : Status::feasible);
  lp::snap_to_bounds(frame_, answer_);
  const bool passed = certify(frame_, grid_, answer_).passed;
  return std::max(largest(answer_.residuals), passed ? 0 : unproven);
}

}  // namespace bsf::newton
