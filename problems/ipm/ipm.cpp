// The primal-dual interior-point method as a plugin; docs/ipm.md describes it.
#include "problems/ipm/iteration.hpp"
#include "problems/lp/method.hpp"
#include "problems/lp/pipeline.hpp"

namespace bsf::ipm {
namespace {

void record(Run& run, const Effort& effort) {
  const linalg::AugmentedSystem::Size& size = effort.size;
  run.record("ipm.ordering", std::string(size.is_dissected ? "dissection" : "minimum_degree"));
  run.record("ipm.factor_entries", size.entries);
  const auto detail = [&](std::string_view name, Field value) { run.record(name, std::move(value), Shown::json_only); };
  detail("ipm.factor_operations", size.operations);
  detail("ipm.eliminated_first", std::int64_t{size.elements});
  detail("ipm.share_on_master", size.top_cost / std::max(size.cost, 1.0));
  detail("ipm.factorizations", effort.factorizations);
  detail("ipm.solves", effort.solves);
  detail("ipm.correctors", effort.correctors);
  run.record("ipm.seconds.analysis", effort.analysis_seconds);
  run.record("ipm.seconds.factorization", effort.factorization_seconds);
}

class InteriorPoint final : public lp::Method {
 public:
  void declare(Keys& keys) override {
    keys.add("tolerance", parameters_.tolerance, "The relative residuals and gap to aim for")
        .above(0)
        .at_most(lp::certificate_tolerance);
    keys.add("correctors", parameters_.correctors,
             "The most centrality correctors of an iteration; by default more where a factorization costs more")
        .at_least(0)
        .at_most(100);
    keys.add("presolve", parameters_.presolve, "Shrink the model first");
  }

  lp::Solution solve(Run& run, lp::Source& source) override {
    const auto scaling = [](const lp::Model& model, int /*attempt*/) { return lp::Scaling::geometric(model.matrix); };
    Effort effort;
    const auto iterate = [&](const lp::Pass& pass) {
      const lp::Model model = pass.scaled_model();
      lp::Solution answer = ipm::solve(run, model, parameters_, pass.objective_sign, effort);
      // Where the certificate's units are tiny, only a vertex is exact enough.
      if (answer.status == Status::optimal && !answer.certified && !lp::certify(model, answer).passed)
        lp::cross_over(run, model, answer);
      return answer;
    };
    lp::Solution solution =
        lp::run_pipeline(run, source, {.presolve = parameters_.presolve, .scaling = scaling}, iterate);
    record(run, effort);
    return solution;
  }

 private:
  Parameters parameters_;
};

const lp::MethodPlugin<InteriorPoint> plugin("ipm", "Linear programs by a primal-dual interior-point method");

}  // namespace
}  // namespace bsf::ipm
