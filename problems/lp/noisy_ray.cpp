#include "problems/lp/noisy_ray.hpp"

#include <algorithm>
#include <cmath>

namespace bsf::lp {

Verdict certify_noisy_ray(const Frame& frame, Operator& matrix, Solution& solution, std::span<const double> scale) {
  const std::vector<double> ray = solution.ray;
  const auto size = [&](std::size_t i) { return std::abs(ray[i]) / (scale.empty() ? 1 : scale[i]); };
  double largest = 0;
  for (std::size_t i = 0; i < ray.size(); ++i) largest = std::max(largest, size(i));
  Verdict verdict;
  std::size_t tried = 0;
  for (const double noise : {0.0, 1e-12, 1e-9, 1e-6}) {
    solution.ray.assign(ray.size(), 0.0);
    std::size_t entries = 0;
    for (std::size_t i = 0; i < ray.size(); ++i) {
      if (size(i) <= noise * largest) continue;
      solution.ray[i] = ray[i];
      ++entries;
    }
    if (entries == tried) continue;
    tried = entries;
    verdict = certify(frame, matrix, solution);
    if (verdict.has_near_ray) break;
  }
  return verdict;
}

}  // namespace bsf::lp
