// The data schemes. Each is a grid of cells: A is cut by columns, and H by rows.
//
//   column       1 × K     each cell sums its own triangle of H
//   row          K × 1     each holds all of A, and forms a band of H
//   cell         nr × nc   both at once
//   cyclic       nr × nc   narrow bands of one triangle, dealt 1 2 3 4 4 3 2 1 so that the shares are equal
//   matrix_free  1 × K     H is never formed; for its products the active columns may go to a grid of ranks
#pragma once

#include "problems/lp/generators/generator.hpp"
#include "problems/newton/cells/cell.hpp"
#include "problems/newton/parameters.hpp"

namespace bsf::newton {

struct Plan {
  Scheme scheme = Scheme::matrix_free;
  int grid_rows = 1;
  int grid_columns = 1;
  Preconditioner preconditioner = Preconditioner::diagonal;  ///< The one to begin with.
  bool may_factorize = false;                                ///< The preconditioner may change when that pays.
  int product_columns = 0;  ///< Of the grid of ranks that multiplies by the active columns; 0 if the cells do.

  [[nodiscard]] Index cells() const { return Index{grid_rows} * grid_columns; }
  /// Whether the cells keep dense parts of H.
  [[nodiscard]] bool stores_hessian() const {
    return scheme != Scheme::matrix_free && preconditioner == Preconditioner::diagonal;
  }
  /// Over all cells.
  [[nodiscard]] double bytes(const lp::Shape& shape) const;
  /// The rows of H, of `rows` in all, that cell `index` forms. It is in grid row index % grid_rows.
  [[nodiscard]] Bands bands(Index index, int rows) const;
};

/// `auto` takes the scheme of least estimated time among those that fit in memory. There is a cell for each lane, or in
/// a reproducible run a number that follows from the shape alone.
Plan make_plan(const Parameters& parameters, const lp::Shape& shape, const Layout& layout);

inline double density(const lp::Shape& shape) {
  return shape.nonzeros > 0 ? shape.nonzeros / shape.rows / shape.columns : 0;
}

}  // namespace bsf::newton
