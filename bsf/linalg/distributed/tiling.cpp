#include "bsf/linalg/distributed/tiling.hpp"

#include <algorithm>
#include <cmath>

namespace bsf::linalg::detail {
namespace {

Index strip_width(const Tiling& tiling) { return (tiling.columns + tiling.strips - 1) / tiling.strips; }

Range band_of(const Tiling& tiling, Index stripe) {
  const auto end = std::ranges::upper_bound(tiling.bands, stripe);
  return {end[-1], *end};
}

}  // namespace

Tiling Tiling::make(Index rows, Index columns, double block_rows, int strips) {
  const double height = std::clamp(block_rows * std::max(strips, 1), 1.0, static_cast<double>(tallest_stripe));
  return {rows, columns, static_cast<int>(std::lround(std::log2(height))), std::max(strips, 1), strips > 0};
}

void Tiling::place(const Layout& layout, std::span<const double> weights) {
  if (strips == 1) {
    bands = {0, stripes()};
    blocks = Partition::make(layout, stripes(), weights);
    return;
  }
  const int count = layout.workers() / strips;
  bands = {0};
  blocks = {layout.threads, std::vector<Index>((layout.first_worker() * layout.threads) + 1)};
  for (const Range band : weights.empty() ? split_evenly(stripes(), count) : split_by_weight(weights, count)) {
    bands.push_back(band.end);
    for (int strip = 0; strip < strips; ++strip) {
      for (const Range lane : split_evenly(band.size(), layout.threads))
        blocks.bounds.push_back(blocks.bounds.back() + lane.size());
    }
  }
}

Index Tiling::block_in_grid(const Triplet& entry) const {
  const Index stripe = entry.row >> shift;
  const Range band = band_of(*this, stripe);
  return (band.begin * strips) + (entry.column / strip_width(*this) * band.size()) + (stripe - band.begin);
}

Tiling::Tile Tiling::tile(Index block) const {
  const Range band = band_of(*this, block / strips);
  const Index within = block - (band.begin * strips);
  const Index stripe = band.begin + (within % band.size());
  const Index first_column = within / band.size() * strip_width(*this);
  return {{stripe << shift, std::min((stripe + 1) << shift, rows)}, {first_column, first_column + strip_width(*this)}};
}

Partition Tiling::row_partition(const Layout& layout) const {
  if (is_grid) return Partition::make(layout, rows, {});
  Partition partition = blocks;
  for (Index& bound : partition.bounds) bound = std::min(bound << shift, rows);
  return partition;
}

int best_strips(Index rows, Index columns, int workers) {
  const auto sides = [&](int strips) {
    return (static_cast<double>(rows) * strips / workers) + (static_cast<double>(columns) / strips);
  };
  int best = 1;
  for (int strips = 2; strips <= workers; ++strips) {
    if (workers % strips == 0 && sides(strips) < sides(best)) best = strips;
  }
  return best;
}

}  // namespace bsf::linalg::detail
