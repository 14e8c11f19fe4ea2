// The generalized Newton method as a plugin; docs/newton.md describes it.
#include <optional>

#include "bsf/farm/clock.hpp"
#include "problems/lp/method.hpp"
#include "problems/lp/pipeline.hpp"
#include "problems/newton/report.hpp"
#include "problems/newton/tracker.hpp"

namespace bsf::newton {
namespace {

/// One solve from a source, with its checkpoints.
class Passes {
 public:
  Passes(Run& run, const Parameters& parameters, lp::Source& source)
      : run_(run), parameters_(parameters), source_(source) {}

  lp::Solution solve() {
    // Presolve and a projection need the model on the master, but a generated one is never presolved. The cells of a
    // file in parts follow the ranks, which a reproducible run's must not.
    const bool is_generated = source_.recipe() != nullptr;
    has_long_lines_ = !is_generated && has_long_lines(source_);
    if (!is_generated && parameters_.presolve && !has_long_lines_) state_.stage = Stage::presolved;
    const bool is_on_ranks = is_generated || (source_.can_spread() && state_.stage != Stage::presolved &&
                                              !parameters_.projects() && !run_.farm().is_reproducible());
    if (is_on_ranks) {
      solver_.emplace(run_, parameters_, effort_, source_, has_long_lines_);
    } else {
      source_.model();
    }
    point_ = point_to_project(run_, parameters_, source_.row_frame());
    run_.loaded();
    const double start = now();
    const Kept kept = run_.keep("newton", state_, [this] { solver_->refresh(state_); });

    const lp::Preparation preparation{.presolve = state_.stage == Stage::presolved,
                                      .ends_on_original = parameters_.projects(),
                                      .takes_recipe = is_on_ranks};
    lp::Solution solution =
        lp::run_pipeline(run_, source_, preparation, [this](const auto& pass) { return iterate(pass); });
    record_residuals(run_, source_.row_frame(), solver_->grid(), solution);
    record_effort(run_, *solver_, state_, effort_, now() - start);
    return solution;
  }

 private:
  lp::Solution iterate(const lp::Pass& pass) {
    const bool long_lines = pass.is_presolved ? has_long_lines(*pass.model) : has_long_lines_;
    if (pass.model != nullptr) solver_.emplace(run_, parameters_, effort_, *pass.model, long_lines);
    if (pass.is_presolved) return solver_->solve(*pass.model, {}, state_);
    if (state_.stage == Stage::presolved) start_from(pass.last);
    lp::Solution solution = solver_->solve(source_.row_frame(), point_, state_);
    // The cells multiply a generated matrix sooner than its source can build it again.
    lp::certify_once(source_.row_frame(), solver_->grid(), solution);
    return solution;
  }

  void start_from(const lp::Solution& postsolved) {
    if (postsolved.status != Status::optimal) return state_.enter(Stage::optimum);
    if (postsolved.certified) return state_.start_projection(postsolved);
    state_.start_near(source_.frame(), postsolved, parameters_.beta.has_value());
  }

  Run& run_;
  const Parameters& parameters_;
  lp::Source& source_;
  std::vector<double> point_;
  LinearEffort effort_;
  std::optional<Solver> solver_;
  State state_;
  bool has_long_lines_ = false;  ///< Of the original model.
};

class Newton final : public lp::Method {
 public:
  void declare(Keys& keys) override { parameters_.declare(keys); }
  lp::Solution solve(Run& run, lp::Source& source) override { return Passes(run, parameters_, source).solve(); }
  std::unique_ptr<lp::Tracker> track(Run& run, const lp::Model& model) override {
    return std::make_unique<Tracker>(run, parameters_, model);
  }

 private:
  Parameters parameters_;
};

const lp::MethodPlugin<Newton> newton(
    "newton", "Linear programs by the generalized Newton method; best with many more columns than rows");

}  // namespace
}  // namespace bsf::newton
