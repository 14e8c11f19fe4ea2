#include "problems/lp/nonzeros.hpp"

#include <algorithm>

namespace bsf::lp {

std::vector<Nonzero> to_nonzeros(std::span<const double> vector) {
  std::vector<Nonzero> nonzeros;
  for (Index j = 0; j < std::ssize(vector); ++j) {
    if (vector[j] != 0) nonzeros.push_back({j, vector[j]});
  }
  return nonzeros;
}

std::vector<double> to_vector(std::span<const Nonzero> nonzeros, int size) {
  std::vector<double> vector(size);
  for (const auto [index, value] : nonzeros) {
    if (index < size) vector[index] = value;
  }
  return vector;
}

std::span<const Nonzero> within(std::span<const Nonzero> nonzeros, Index first, Range range) {
  return {std::ranges::lower_bound(nonzeros, first + range.begin, {}, &Nonzero::index),
          std::ranges::lower_bound(nonzeros, first + range.end, {}, &Nonzero::index)};
}

}  // namespace bsf::lp
