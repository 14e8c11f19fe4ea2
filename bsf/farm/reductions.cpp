#include "bsf/farm/reductions.hpp"

#include <fmt/format.h>

#include <stdexcept>

namespace bsf::detail {

void refuse_to_sum(Index left_size, Index right_size) {
  throw std::invalid_argument(fmt::format(
      "results of {} and {} numbers cannot be summed; to join them, use bsf::Concatenation", left_size, right_size));
}

}  // namespace bsf::detail
