#include "problems/lp/method.hpp"

#include "bsf/farm/clock.hpp"
#include "problems/lp/summary.hpp"

namespace bsf::lp {

std::unique_ptr<Method> make_method(std::string_view name, const Location& where) {
  return Registry<MethodEntry>::find(name, "method", where).make();
}

Solution solve(Method& method, Run& run, Source& source) {
  const double start = now();
  // Generators make no crossed bounds, and asking one for its frame may cost a pass over its matrix.
  const bool crossed = source.recipe() == nullptr && has_crossed_bounds(source.frame());
  Solution solution = crossed ? Solution{Status::infeasible} : method.solve(run, source);
  conclude(run, source, solution, start);
  if (solution.certified) {
    if (const std::string remark = remark_on_closeness(source.row_frame(), solution); !remark.empty()) run.log(remark);
  }
  return solution;
}

}  // namespace bsf::lp
