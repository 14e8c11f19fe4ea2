#pragma once

#include "problems/ipm/workspace.hpp"

namespace bsf::ipm {

/// Mehrotra's starting point: the least-squares solutions of the primal and the dual equations, moved well inside their
/// bounds.
void find_start(Workspace& workspace);

}  // namespace bsf::ipm
