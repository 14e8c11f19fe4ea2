// A numbering in which a matrix's entries lie near its diagonal, so that any cut into consecutive rows has few ghosts.
#pragma once

#include <vector>

#include "bsf/linalg/distributed/tiling.hpp"

namespace bsf::linalg::detail {

/// Where an entry lies.
struct Position {
  int row = 0;
  int column = 0;
};

/// The old number of each new row and column.
struct Renumbering {
  std::vector<int> rows;
  std::vector<int> columns;
};

/// METIS counts in 32 bits, and each entry is two of its arcs.
inline constexpr Index most_entries_to_renumber = (Index{1} << 30) - 1;

/// Depends on the set of positions alone. A square matrix gets one numbering for both sides. Throws Stopped.
Renumbering renumber_for_locality(Index rows, Index columns, std::vector<Position> positions);

}  // namespace bsf::linalg::detail
