#pragma once

#include "problems/ipm/workspace.hpp"

namespace bsf::ipm {

/// One factorization, Mehrotra's predictor and corrector, and up to `most_correctors` of Gondzio's. It leaves the
/// direction in the workspace, and returns how far to go along it. `regularization` is ρ, which rises when a direction
/// cannot be made accurate, and falls again while it can.
Lengths find_step(Workspace& workspace, const Errors& errors, int most_correctors, double& regularization,
                  Effort& effort);

}  // namespace bsf::ipm
