#pragma once

#include <span>

#include "problems/lp/certificate.hpp"

namespace bsf::lp {

/// An iterative method's ray has small entries where a true one has zeros. This certifies the solution's ray as it is,
/// and then without ever larger ones, until it is at least near to passing. An entry's size is taken over its `scale`,
/// if those are given.
Verdict certify_noisy_ray(const Frame& frame, Operator& matrix, Solution& solution, std::span<const double> scale = {});

}  // namespace bsf::lp
