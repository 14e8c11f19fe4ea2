#include "problems/lp/method.hpp"

#include "bsf/farm/clock.hpp"
#include "problems/lp/pieces/panel_list.hpp"
#include "problems/lp/summary.hpp"

namespace bsf::lp {
namespace {

// Generators make no crossed bounds, and asking one for its frame may cost a pass over its matrix.
bool bounds_cross(Source& source) {
  if (source.recipe() != nullptr) return false;
  return has_crossed_bounds(source.row_frame()) ||
         (source.parts() && source.parts()->first_crossed_column().columns() > 0);
}

Solution answer_to_crossed_bounds(Run& run, Source& source) {
  Solution solution{Status::infeasible};
  if (source.can_spread())
    solution.spread = PanelList<Panel>::spread(run, source, Storage::plain, run.farm().lanes(), 1);
  return solution;
}

}  // namespace

std::unique_ptr<Method> make_method(std::string_view name, const Location& where) {
  return Registry<MethodEntry>::find(name, "method", where).make();
}

Solution solve(Method& method, Run& run, Source& source) {
  const double start = now();
  Solution solution = bounds_cross(source) ? answer_to_crossed_bounds(run, source) : method.solve(run, source);
  if (source.requires_vertex() && solution.status == Status::optimal && solution.basis.empty() && !source.has_moved()) {
    const Model& model = source.model();
    gather(solution);
    cross_over(run, model, solution);
  }
  conclude(run, source, solution, start);
  if (solution.certified) {
    if (const std::string remark = remark_on_closeness(source.row_frame(), solution); !remark.empty()) run.log(remark);
  }
  return solution;
}

}  // namespace bsf::lp
