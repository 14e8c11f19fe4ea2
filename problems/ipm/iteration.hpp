// The interior-point iteration on one model, with its tests for an end.
#pragma once

#include <optional>

#include "problems/ipm/workspace.hpp"
#include "problems/lp/solution.hpp"

namespace bsf::ipm {

struct Parameters {
  double tolerance = 1e-8;
  std::optional<int> correctors;
  bool presolve = true;
};

/// A definite answer has passed the certificate on `model`, or is as near to that as the iteration gets. Any other
/// status comes with the best point seen. `objective_sign` is for the progress lines.
lp::Solution solve(Run& run, const lp::Model& model, const Parameters& parameters, double objective_sign,
                   Effort& effort);

}  // namespace bsf::ipm
