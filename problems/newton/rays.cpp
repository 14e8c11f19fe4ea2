#include "problems/newton/rays.hpp"

#include <algorithm>
#include <cmath>

namespace bsf::newton {

bool is_ray(const lp::Frame& frame, Grid& grid, std::span<const double> move, lp::Solution& solution) {
  const bool is_dual = solution.status == Status::infeasible;
  const std::span<const double> scale = is_dual ? grid.row_scale() : std::span<const double>();
  const auto size = [&](std::size_t i) { return std::abs(move[i]) / (is_dual ? scale[i] : 1); };
  double largest = 0;
  for (std::size_t i = 0; i < move.size(); ++i) largest = std::max(largest, size(i));
  std::size_t tried = 0;
  for (const double noise : {0.0, 1e-12, 1e-9, 1e-6}) {
    solution.ray.assign(move.size(), 0.0);
    std::size_t entries = 0;
    for (std::size_t i = 0; i < move.size(); ++i) {
      if (size(i) <= noise * largest) continue;
      solution.ray[i] = move[i];
      ++entries;
    }
    if (entries == tried) continue;
    tried = entries;
    if (certify(frame, grid, solution).has_near_ray) return true;
  }
  return false;
}

}  // namespace bsf::newton
