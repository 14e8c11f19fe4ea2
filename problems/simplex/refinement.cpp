// The pipeline's refinement. The simplex method goes on from an answer's basis: in higher precision, and in doubles
// with other tolerances and scales.
#include <algorithm>
#include <array>
#include <optional>

#include "problems/lp/certificate.hpp"
#include "problems/lp/conclusion.hpp"
#include "problems/simplex/crossover.hpp"
#include "problems/simplex/elastic.hpp"
#include "problems/simplex/engine.hpp"
#include "problems/simplex/passes.hpp"
#include "problems/simplex/precise/precise_simplex.hpp"
#include "problems/simplex/scaled_form.hpp"
#include "problems/simplex/solve.hpp"

namespace bsf::simplex {
namespace {

/// A run in doubles, which brings the basis within a few precise pivots of the end.
struct Attempt {
  double tolerance = 1e-9;
  bool scaled = true;
  bool elastic = false;  ///< feasibility is decided first
  bool cold = false;
};

constexpr std::array attempts = {Attempt{},
                                 Attempt{.scaled = false},
                                 Attempt{.elastic = true},
                                 Attempt{.tolerance = 1e-11},
                                 Attempt{.tolerance = 1e-7, .scaled = false},
                                 Attempt{.tolerance = 1e-6},
                                 Attempt{.tolerance = 1e-12, .scaled = false},
                                 Attempt{.elastic = true, .cold = true},
                                 Attempt{.scaled = false, .elastic = true, .cold = true}};
/// An attempt is repeated while the precise pivots after it still move the working model, up to so often in all.
constexpr int most_repeats = 20;

// The work that a run of precise pivots may take, in entries and lines of the model: at first, and after an attempt.
constexpr double first_work = 2e5;
constexpr double later_work = 2e7;
constexpr double most_precise_pivots = 2000;

class Refinement {
 public:
  Refinement(Run& run, const lp::Model& model)
      : monitor_(run, Monitor::Counting::apart), model_(model), matrix_(model.matrix), working_(model, matrix_) {}

  /// An approximate point gives a basis to start from; a ray alone does not.
  lp::Solution refine(lp::Solution answer, lp::Effort effort) {
    const bool is_vertex = !answer.basis.empty();
    const bool has_point = answer.status != Status::infeasible && std::ssize(answer.x) == model_.columns();
    if (!is_vertex && has_point) answer.basis = basis_near(model_, answer);
    if (effort == lp::Effort::confirm) return confirm(std::move(answer));
    if (!is_vertex) {
      const Settings settings;
      Passes passes(monitor_, model_, settings, answer.basis);
      answer = lp::run_passes(monitor_.run(), model_, passes.preparation(), std::ref(passes));
    }
    if (is_stopped(answer.status)) return answer;
    return judge(answer).passed ? confirm(std::move(answer)) : mend(std::move(answer));
  }

 private:
  /// For an answer that has passed: the same or a better one, for little work.
  lp::Solution confirm(lp::Solution passed) {
    last_ = passed;
    try {
      if (pivot_precisely(first_work)) return std::move(last_);
    } catch (const Stopped&) {  // NOLINT(bugprone-empty-catch): the answer stands.
    }
    return passed;
  }

  lp::Solution mend(lp::Solution failed) {
    last_ = std::move(failed);
    try {
      if (pivot_precisely(first_work)) return std::move(last_);
      int repeats = 0;
      for (std::size_t next = 0; next < attempts.size(); ++next) {
        const int moves = working_.moves();
        last_ = retry(attempts.at(next));
        if (is_stopped(last_.status)) return std::move(last_);
        std::optional<lp::Solution> passable;
        if (judge(last_).passed) passable = last_;
        if (pivot_precisely(passable ? first_work : later_work)) return std::move(last_);
        if (passable) return *std::move(passable);
        if (working_.moves() > moves && ++repeats <= most_repeats) --next;
      }
      if (finds_point_for_ray()) return std::move(last_);
      last_.status = Status::stalled;
    } catch (const Stopped& stopped) {
      last_.status = stopped.status;
    }
    last_.ray.clear();
    return std::move(last_);
  }

  lp::Verdict judge(lp::Solution& solution) {
    if (!is_definite(solution.status)) return {};
    lp::snap_to_bounds(model_, solution);
    solution.is_widened = working_.moves() > 0;
    const lp::Verdict verdict = lp::certify(model_, matrix_, solution);
    if (solution.status == Status::unbounded && verdict.has_near_ray) ray_ = solution.ray;
    return verdict;
  }

  /// The costs may have led to a point too far out to pass, and for an unbounded model any feasible one will do.
  bool finds_point_for_ray() {
    if (ray_.empty()) return false;
    lp::Solution point = lp::refine(monitor_.run(), model_, {.status = Status::feasible}, lp::Effort::mend);
    point.status = Status::unbounded;
    point.ray = ray_;
    if (!judge(point).passed) return false;
    last_ = std::move(point);
    return true;
  }

  /// Goes on from the last basis. A small model is solved from the logicals too if that gives no answer, or a far
  /// one: its basis may hold rows that differ only by the rounding of their entries.
  bool pivot_precisely(double work) {
    const double size = static_cast<double>(model_.matrix.nonzeros()) + working_.variables() + 1;
    const auto pivots = static_cast<int>(std::clamp(work / size, 2.0, most_precise_pivots));
    const Stop& stop = monitor_.run().stop();
    lp::Solution precise = solve_precisely(working_, last_, pivots, stop);
    const lp::Verdict verdict = judge(precise);
    if ((!verdict.passed || verdict.is_far) && pivots > 2 * model_.rows()) {
      lp::Solution cold = solve_precisely(working_, {}, pivots, stop);
      const lp::Verdict second = judge(cold);
      if (second.passed && (!verdict.passed || !second.is_far)) precise = std::move(cold);
    }
    if (precise.status == Status::numerical_error) return false;
    last_ = std::move(precise);
    return last_.certified;
  }

  lp::Solution retry(const Attempt& attempt) {
    const ScaledForm scaled(working_.model(), attempt.scaled);
    monitor_.show_objective_as(scaled.objective_factor(), model_.constant);
    const Settings settings{.primal_tolerance = attempt.tolerance, .dual_tolerance = attempt.tolerance};
    Statuses start = attempt.cold || last_.basis.empty() ? scaled.form().logical_basis() : statuses_of(last_.basis);
    if (attempt.elastic) {
      Answer answer = minimize_violation(monitor_, scaled.form(), settings, start);
      if (answer.status != Status::feasible) return scaled.solution(std::move(answer));
      start = std::move(answer.statuses);
    }
    return scaled.solution(Engine(monitor_, scaled.form(), settings, std::move(start)).solve(Start::warm));
  }

  Monitor monitor_;
  const lp::Model& model_;
  lp::LocalOperator matrix_;
  WorkingModel working_;
  lp::Solution last_;
  std::vector<double> ray_;  ///< The last that seemed to show unboundedness.
};

lp::Solution refine_answer(Run& run, const lp::Model& model, const lp::Solution& answer, lp::Effort effort) {
  if (effort == lp::Effort::cross_over) return cross_over(run, model, answer);
  return Refinement(run, model).refine(answer, effort);
}

const lp::RefinerPlugin refiner("simplex", refine_answer);

}  // namespace
}  // namespace bsf::simplex
