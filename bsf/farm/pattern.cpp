#include "bsf/farm/pattern.hpp"

#include <fmt/format.h>

#include <bit>
#include <stdexcept>

namespace bsf {
namespace detail {

void Marks::add_range(Range range, Index element) {
  // Dense rows all name the same range.
  if (range.size() <= 0 || std::exchange(last_range_, range) == range) return;
  if (range.begin < 0 || range.end > size_) refuse(range.begin < 0 ? range.begin : range.end - 1, element);
  hull_ = {std::min(hull_.begin, range.begin), std::max(hull_.end, range.end)};
  for (Index index = range.begin; index < range.end;) {
    const Index count = std::min(64 - (index % 64), range.end - index);
    words_[index / 64] |= (~std::uint64_t{0} >> (64 - count)) << (index % 64);
    index += count;
  }
}

void Marks::refuse(Index index, Index element) const {
  throw std::out_of_range(fmt::format("element {} names entry {} of a vector of {}", element, index, size_));
}

Runs Marks::take_runs() {
  Runs runs;
  std::uint64_t is_inside = 0;
  for (Index word = hull_.begin / 64; word <= hull_.end / 64; ++word) {
    const std::uint64_t marks = std::exchange(words_[word], 0);
    for (std::uint64_t edges = marks ^ ((marks << 1U) | is_inside); edges != 0; edges &= edges - 1) {
      const Index index = (64 * word) + std::countr_zero(edges);
      if (is_inside == 0) runs.push_back({index, index});
      runs.back().end = index;
      is_inside ^= 1U;
    }
  }
  hull_ = {size_, 0};
  last_range_ = {};
  return runs;
}

void name_lane(Halo::Lane& lane, Index size, Range range, Index block, const std::function<void(Marks&, Range)>& name) {
  // Adding the zeros of a gap this short costs less than going round it.
  constexpr Index widest_gap_added = 8;
  Marks marks(size);
  if (block == 0) name(marks, range);
  for (; block > 0 && range.size() > 0; range.begin = lane.blocks.back().elements.end) {
    Term& term = lane.blocks.emplace_back(Term{first_block(range, block)});
    name(marks, term.elements);
    for (const Range run : marks.take_runs()) append(term.entries, run, widest_gap_added);
  }
  for (const Term& term : lane.blocks) marks.add(term.entries, term.elements.begin);
  lane.named = marks.take_runs();
}

namespace {

// These jobs map the list of halos, whose element r is on rank r.

struct FindGhosts {
  static constexpr bool sets_up = true;
  using Order = Partition;
  using Result = std::array<Index, 2>;  // ghosts, messages
  static void map(const Order& vector, Halo& halo, Result& counts, Index rank) {
    counts[0] += halo.find_ghosts(vector, static_cast<int>(rank));
    counts[1] += std::ssize(halo.asked);
  }
};

struct PlanDense {
  static constexpr bool sets_up = true;
  using Order = Partition;
  using Result = Nothing;
  static void map(const Order& vector, Halo& halo, Result& /*result*/) { halo.plan_dense(vector); }
};

struct ListDemands {
  static constexpr bool sets_up = true;
  using Order = Nothing;
  using Result = Concatenation<Halo::Demand>;
  static void map(const Order& /*order*/, const Halo& halo, Result& demands, Index rank) {
    for (const auto& [owner, runs] : halo.asked)
      demands.items.push_back({static_cast<int>(rank), owner, std::ssize(runs)});
  }
};

struct SendRequests {
  static constexpr bool sets_up = true;
  struct Order {
    std::span<const Halo::Demand> demands;
    HaloAccessor<Access::connects> halo;
  };
  using Result = Nothing;
  static void map(const Order& order, Halo& halo, Result& /*result*/) { halo.expect(order.demands); }
};

struct PlanSparse {
  static constexpr bool sets_up = true;
  using Order = Nothing;
  using Result = Nothing;
  static void map(const Order& /*order*/, Halo& halo, Result& /*result*/) { halo.plan_sparse(); }
};

struct MeasureTerms {
  static constexpr bool sets_up = true;
  using Order = Nothing;
  using Result = std::array<Index, 2>;  // entries, runs
  static void map(const Order& /*order*/, const Halo& halo, Result& counts) {
    for (const Halo::Lane& lane : halo.lanes) {
      for (const Term& term : lane.blocks) {
        counts[0] += count_entries(term.entries);
        counts[1] += std::ssize(term.entries);
      }
    }
  }
};

struct SumsOrder {
  Partition vector;
  Index list_size = 0;
  bool by_tree = false;
};

struct AnnounceTerms {
  static constexpr bool sets_up = true;
  using Order = SumsOrder;
  using Result = Nothing;
  static void map(const Order& order, Halo& halo, Result& /*result*/) {
    announce_terms(halo, order.vector, order.list_size, order.by_tree);
  }
};

struct PlanSums {
  static constexpr bool sets_up = true;
  using Order = SumsOrder;
  using Result = Nothing;
  static void map(const Order& order, Halo& halo, Result& /*result*/) {
    halo.sums = plan_sums(halo, order.vector, order.list_size, order.by_tree);
  }
};

void exchange_requests(List<Halo>& halos) {
  const std::vector<Halo::Demand> demands = std::move(halos.step<ListDemands>().items);
  halos.step<SendRequests>({demands, HaloAccessor<Access::connects>(halos.number())});
}

/// A tree moves a term once for each level, which pays only for long runs that many blocks share.
void plan_reproducible_sums(List<Halo>& halos, const Partition& vector, Index list_size) {
  constexpr Index fewest_terms = 8;
  constexpr Index shortest_runs = 32;
  const auto [entries, runs] = halos.step<MeasureTerms>();
  const SumsOrder order{
      vector, list_size,
      entries >= fewest_terms * vector.size() && entries >= std::min(shortest_runs, vector.size()) * runs};
  halos.step<AnnounceTerms>(order);
  exchange_requests(halos);
  halos.step<PlanSums>(order);
}

Partition one_for_each_rank(const Layout& layout) {
  Partition partition{layout.threads, {0}};
  for (int rank = 0; rank < layout.ranks; ++rank)
    partition.bounds.insert(partition.bounds.end(), layout.threads, rank + 1);
  return partition;
}

/// An all-gather moves every entry, but in few messages. One message costs about as much as a thousand entries.
bool suits_all_gather(Index ghosts, Index messages, Index size, int ranks) {
  constexpr double entries_per_message = 1000;
  const double rounds = std::bit_width(static_cast<unsigned>(ranks - 1));
  const double all = static_cast<double>(size) * (ranks - 1);
  const auto named = static_cast<double>(ghosts);
  // Scattered entries must be packed and unpacked, which about doubles their cost.
  return ghosts > 0 && all + (entries_per_message * rounds * ranks) <
                           (2 * named) + (entries_per_message * static_cast<double>(messages));
}

}  // namespace
}  // namespace detail

Pattern::Pattern(Farm& farm, const ListHandle& list, const Partition& vector, const std::function<void(int)>& name) {
  using namespace detail;
  List<Halo> halos = farm.open<Halo>(one_for_each_rank(farm.layout()));
  ref_ = {halos.number(), list.number(), vector.digest()};
  name(halos.number());
  const auto [ghosts, messages] = halos.step<FindGhosts>(vector);
  ghosts_ = ghosts;
  is_dense_ = suits_all_gather(ghosts, messages, vector.size(), vector.ranks());
  if (is_dense_) {
    halos.step<PlanDense>(vector);
  } else {
    exchange_requests(halos);
    halos.step<PlanSparse>();
  }
  if (farm.is_reproducible()) plan_reproducible_sums(halos, vector, list.size());
  halos_ = std::move(halos);
}

}  // namespace bsf
