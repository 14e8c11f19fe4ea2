#pragma once

#include <bit>
#include <cstdint>
#include <span>

namespace bsf::lp {

/// A sum of mixed words, each with its place. Unlike the checkpoints' Hash, it vectorizes.
inline std::uint64_t digest_of(std::span<const double> values) {
  std::uint64_t sum = values.size();
  for (std::uint64_t k = 0; k < values.size(); ++k) {
    const std::uint64_t word = std::bit_cast<std::uint64_t>(values[k]) + (k * 0x9E3779B97F4A7C15U);
    const std::uint64_t mixed = (word ^ (word >> 32U)) * 0xD6E8FEB86659FD93U;
    sum += mixed ^ (mixed >> 32U);
  }
  return sum;
}

}  // namespace bsf::lp
