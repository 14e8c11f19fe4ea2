// Sets of a vector's entries.
#pragma once

#include <span>
#include <vector>

#include "bsf/farm/partition.hpp"

namespace bsf::detail {

/// Sorted ranges that do not touch.
using Runs = std::vector<Range>;

/// `run` begins no earlier than the last one does. A gap up to `widest_gap` between them is filled.
void append(Runs& runs, Range run, Index widest_gap = 0);
Runs united(const Runs& one, const Runs& other);
Runs within(const Runs& runs, Range range);
Runs without(const Runs& runs, const Runs& left_out);
Index count_entries(const Runs& runs);

}  // namespace bsf::detail
