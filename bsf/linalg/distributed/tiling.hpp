// How a distributed matrix is cut into blocks. A stripe is a fixed number of consecutive rows, and a block is a stripe,
// or in a grid its part in one strip of columns. A matrix that is cut by columns is stored as its transpose.
#pragma once

#include <span>
#include <vector>

#include "bsf/farm/partition.hpp"

namespace bsf::linalg {

/// An entry of a matrix. Rows and columns count from 0.
struct Triplet {
  int row = 0;
  int column = 0;
  double value = 0;
};

namespace detail {

struct Tiling {
  static constexpr Index tallest_stripe = 1024;

  Index rows = 0;
  Index columns = 0;
  int shift = 0;  ///< A stripe has 2^shift rows.
  int strips = 1;
  bool is_grid = false;  ///< The vectors are cut evenly, and not beside the blocks.
  /// The first stripe of each row of the grid, and the end. The list has band after band, in each strip after strip.
  std::vector<Index> bands;
  Partition blocks;

  /// With blocks of about `block_rows` rows' entries. No strips means no grid.
  static Tiling make(Index rows, Index columns, double block_rows, int strips);
  /// Shares the blocks among the lanes. `weights` has an entry for each stripe, or none.
  void place(const Layout& layout, std::span<const double> weights);

  [[nodiscard]] Index stripes() const { return (rows + (Index{1} << shift) - 1) >> shift; }
  [[nodiscard]] Index block_of(const Triplet& entry) const {
    return strips == 1 ? entry.row >> shift : block_in_grid(entry);
  }
  [[nodiscard]] Index block_in_grid(const Triplet& entry) const;

  struct Tile {
    Range rows;
    Range columns;
  };
  [[nodiscard]] Tile tile(Index block) const;
  /// For vectors with an entry for each row: beside the blocks, unless these form a grid.
  [[nodiscard]] Partition row_partition(const Layout& layout) const;
};

/// The number of strips, a divisor of `workers`, at which a worker's rows and columns together are fewest.
int best_strips(Index rows, Index columns, int workers);

}  // namespace detail
}  // namespace bsf::linalg
