// The counterpart of gather(): an array of the master's goes into a distributed vector, each rank's part to it alone.
#pragma once

#include <algorithm>
#include <span>

#include "bsf/farm/farm.hpp"

namespace bsf {
namespace detail {

template <class Entry>
struct Scatter {
  static constexpr bool sets_up = true;
  struct Order {
    Index first = 0;
    std::span<const Entry> entries;
  };
  using Result = Nothing;
  static void map_range(const Order& order, std::span<Entry> entries, Result& /*result*/, Range range) {
    std::ranges::copy(order.entries.subspan(range.begin - order.first, range.size()), entries.begin());
  }
};

}  // namespace detail

template <class Entry>
void scatter(std::span<const std::type_identity_t<Entry>> entries, List<Entry>& vector) {
  BSF_ASSERT(std::ssize(entries) == vector.size());
  for (int rank = 0; rank < vector.partition().ranks(); ++rank) {
    const Range share = vector.partition().share(rank);
    if (share.size() == 0) continue;
    vector.template visit<detail::Scatter<Entry>>(share, {share.begin, entries.subspan(share.begin, share.size())});
  }
}

}  // namespace bsf
