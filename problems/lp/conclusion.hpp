// What happens to every method's answer before anyone sees it: the certificate, and refinement if that fails or
// leaves doubt.
#pragma once

#include <string_view>

#include "bsf/registry.hpp"
#include "problems/lp/source.hpp"

namespace bsf::lp {

/// Certifies a solution, unless its seal shows that it has been. A definite status that is not earned becomes
/// `stalled`, or `numerical_error` if the point is not finite.
void settle(const Frame& frame, Operator& matrix, Solution& solution);

/// Refines an answer that needs it, and settles it. A seal from before the time `since` of bsf::now() counts for
/// nothing.
void conclude(Run& run, Source& source, Solution& solution, double since);
void conclude(Run& run, const Model& model, Solution& solution, double since);

enum class Effort : std::uint8_t {
  confirm,     ///< A few pivots, for an answer that has passed.
  mend,        ///< Whatever it takes.
  cross_over,  ///< From an approximate optimum to a vertex, which is not yet certified.
};

/// The model's answer as it is found from `answer` in higher precision, or `answer` itself. It may have any status,
/// and is certified if that is definite. For a `feasible` answer the objective is ignored.
Solution refine(Run& run, const Model& model, const Solution& answer, Effort effort);

/// Takes an optimum that has no basis to a vertex.
void cross_over(Run& run, const Model& model, Solution& solution);

/// Whether two certified answers have the same status and, if that is `optimal`, the same objective.
bool agree(const Model& model, const Solution& first, const Solution& second, double tolerance);

/// Refinement takes a simplex method, which registers itself here so that this folder depends on no method.
struct RefinerEntry {
  std::string_view name;
  Solution (*refine)(Run& run, const Model& model, const Solution& answer, Effort effort);
};
struct RefinerPlugin {
  RefinerPlugin(std::string_view name, decltype(RefinerEntry::refine) refine) {
    Registry<RefinerEntry>::add({name, refine});
  }
};

}  // namespace bsf::lp
