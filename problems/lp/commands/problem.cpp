// Makes a Method a problem of the framework: load the model, solve, report.
#include "problems/lp/commands/known_objective.hpp"
#include "problems/lp/commands/model_section.hpp"
#include "problems/lp/formats/solution_file.hpp"
#include "problems/lp/method.hpp"
#include "problems/lp/spread_columns.hpp"
#include "problems/lp/summary.hpp"

namespace bsf::lp {
namespace {

class LinearProblem final : public Problem {
 public:
  explicit LinearProblem(std::unique_ptr<Method> method) : method_(std::move(method)) {}

  void declare(Keys& config) override {
    model_.declare(config);
    method_->declare_config(config);
    method_->declare(parameters_of(config));
    parameters_of(config).add("vertex", wants_vertex_, "Take an optimum to a vertex with a basis, by crossover");
  }

  Outcome solve(Run& run) override {
    Source source = model_.load(run);
    const KnownObjective known_objective(run, source);
    source.allow_spread_answer();
    if (wants_vertex_) source.require_vertex();
    Solution solution = lp::solve(*method_, run, source);
    Outcome outcome{solution.status};
    const SpreadColumns::Contents contents = contents_of(solution);
    const bool has_point = contents.has_values || solution.certified;  // A model may have no columns.
    if (has_point && solution.status != Status::infeasible && solution.status != Status::unbounded) {
      outcome.objective = solution.objective;
      run.record("residuals.primal", solution.residuals.primal);
      if (contents.has_reduced_costs) {
        run.record("residuals.dual", solution.residuals.dual);
        run.record("residuals.gap", solution.residuals.gap);
      }
    }
    run.solved();
    known_objective.record_if_put_off();
    if (solution.status == Status::infeasible) run.log(explain_infeasibility(source, solution));
    if (model_.relax) run.record("relaxed", true);
    if (!run.options().solution.empty()) {
      const bool stays_spread = solution.spread && solution.status != Status::unbounded;
      const Frame& frame = stays_spread ? source.row_frame() : source.frame();
      if (!stays_spread) gather(solution);
      run.deliver([&] { write_solution(frame, solution, run.options().solution); });
    }
    return outcome;
  }

 private:
  std::unique_ptr<Method> method_;
  ModelSection model_;
  bool wants_vertex_ = false;
};

}  // namespace

void register_method(const MethodEntry& entry, std::string_view summary) {
  Registry<MethodEntry>::add(entry);
  Registry<ProblemEntry>::add({entry.name, summary, [entry] { return std::make_unique<LinearProblem>(entry.make()); }});
}

}  // namespace bsf::lp
