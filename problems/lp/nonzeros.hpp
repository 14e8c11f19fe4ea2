// A sparse vector, as its nonzeros by rising index.
#pragma once

#include <span>
#include <vector>

#include "bsf/farm/partition.hpp"

namespace bsf::lp {

struct Nonzero {
  Index index = 0;
  double value = 0;
};

std::vector<Nonzero> to_nonzeros(std::span<const double> vector);
/// The first `size` entries.
std::vector<double> to_vector(std::span<const Nonzero> nonzeros, int size);
/// Those whose indices lie in first + range.
std::span<const Nonzero> within(std::span<const Nonzero> nonzeros, Index first, Range range);

}  // namespace bsf::lp
