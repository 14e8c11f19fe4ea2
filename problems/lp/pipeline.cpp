#include "problems/lp/pipeline.hpp"

#include "bsf/farm/clock.hpp"
#include "problems/lp/conclusion.hpp"
#include "problems/lp/presolve/presolve.hpp"

namespace bsf::lp {
namespace {

class Passes {
 public:
  Passes(Run& run, const Model& original, const Preparation& preparation, const Iterations& iterate,
         bool wants_vertex = false)
      : run_(run),
        original_(original),
        preparation_(preparation),
        iterate_(iterate),
        wants_vertex_(wants_vertex),
        stage_{preparation.presolve} {}

  Solution run() && {
    const Kept kept = run_.keep("pipeline", stage_);
    if (stage_.is_presolved && solve_presolved()) return std::move(last_);
    // Rays are not postsolved, so a model without an optimum comes here too.
    for (stage_.is_presolved = false;; ++stage_.attempt) {
      last_ = solve(original_);
      if (is_definite(last_.status)) snap_to_bounds(original_, last_);
      if (stage_.attempt + 1 >= preparation_.attempts || is_final()) break;
    }
    last_.is_doubted = last_.is_doubted || (doubts_optimum_ && last_.status == Status::optimal);
    return std::move(last_);
  }

 private:
  struct Stage {
    bool is_presolved = false;
    int attempt = 0;
  };

  /// Returns whether that gave the answer.
  bool solve_presolved() {
    const Presolved presolved(original_, run_.stop());
    run_.log(presolved.summary());
    doubts_optimum_ = presolved.doubts_optimum();
    if (!presolved.is_reduced()) return false;
    last_ = presolved.postsolve(solve(presolved.model()));
    if (is_stopped(last_.status)) return true;
    if (last_.status != Status::optimal) return false;
    snap_to_bounds(original_, last_);
    return is_final() && !preparation_.ends_on_original;
  }

  Solution solve(const Model& model) {
    const Pass pass{.model = &model,
                    .scaling = preparation_.scaling ? preparation_.scaling(model, stage_.attempt) : Scaling{},
                    .is_presolved = stage_.is_presolved,
                    .attempt = stage_.attempt,
                    .objective_sign = stage_.is_presolved ? original_.sign() : 1,
                    .last = std::move(last_)};
    Solution solution = iterate_(pass);
    pass.scaling.unscale(solution);
    if (wants_vertex_ && pass.is_presolved && !preparation_.ends_on_original) cross_over(run_, model, solution);
    return solution;
  }

  /// A vertex that is near to passing is refined more cheaply than by another pass.
  bool is_final() {
    if (!is_definite(last_.status)) return is_stopped(last_.status);
    const Verdict verdict = certify(original_, last_);
    return last_.basis.empty() ? verdict.passed : verdict.is_near;
  }

  Run& run_;
  const Model& original_;
  const Preparation& preparation_;
  const Iterations& iterate_;
  bool wants_vertex_;
  Stage stage_;
  Solution last_;
  bool doubts_optimum_ = false;
};

}  // namespace

Model Pass::scaled_model() const {
  BSF_ASSERT(model != nullptr);
  Model scaled = *model;
  if (std::ssize(scaling.row) == scaled.rows() && std::ssize(scaling.column) == scaled.columns()) scaling.scale(scaled);
  return scaled;
}

Solution run_passes(Run& run, const Model& model, const Preparation& preparation, const Iterations& iterate) {
  return Passes(run, model, preparation, iterate).run();
}

Solution run_pipeline(Run& run, const Model& model, const Preparation& preparation, const Iterations& iterate) {
  const double start = now();
  Solution solution = run_passes(run, model, preparation, iterate);
  conclude(run, model, solution, start);
  return solution;
}

Solution run_pipeline(Run& run, Source& source, const Preparation& preparation, const Iterations& iterate) {
  const double start = now();
  const bool is_on_ranks = preparation.takes_recipe && (source.recipe() != nullptr || source.is_spread());
  Solution solution =
      is_on_ranks ? iterate({}) : Passes(run, source.model(), preparation, iterate, source.requires_vertex()).run();
  conclude(run, source, solution, start);
  return solution;
}

}  // namespace bsf::lp
