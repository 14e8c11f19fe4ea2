// A linear system from Matrix Market files, which the workers read in parts.
#pragma once

#include "problems/jacobi/system.hpp"

namespace bsf::jacobi {

/// Ties the run's checkpoints to the data. If `right_side` is empty, the solution is all ones.
System read_system(Run& run, const std::filesystem::path& file, const std::filesystem::path& right_side,
                   const linalg::MatrixOptions& options);

}  // namespace bsf::jacobi
