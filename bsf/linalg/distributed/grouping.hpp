// Takes the entries of a matrix to the lanes that hold their blocks: a stable counting sort over all ranks. The master
// learns only how many go from which lane to which.
#pragma once

#include "bsf/farm/farm.hpp"
#include "bsf/linalg/distributed/tiling.hpp"
#include "bsf/stop.hpp"

namespace bsf::linalg::detail {

struct GroupedEntries {
  List<Triplet> entries;  ///< Block after block, and in each in the order that they had.
  List<Range> places;     ///< Of each block's entries, which lie on its lane. It is cut like the blocks.
};

/// Throws Stopped.
GroupedEntries group_by_block(Farm& farm, List<Triplet> entries, const Tiling& tiling, const Stop& stop);

}  // namespace bsf::linalg::detail
