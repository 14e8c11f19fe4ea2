#include "bsf/linalg/distributed/grouping.hpp"

#include <algorithm>
#include <numeric>

#include "bsf/farm/pattern.hpp"

namespace bsf::linalg::detail {
namespace {

// A rank's ghosts may come to span a whole vector, so the entries travel through a short one, in rounds.
constexpr Index most_rounds = 16;
constexpr Index least_entries_per_round = 1 << 16;

/// The entries that go from one lane to another in one round.
struct Parcel {
  int round = 0;
  int from = 0;
  int to = 0;
  Index count = 0;
  Index departure = 0;  ///< Where they wait, in the round's vector.
  Index arrival = 0;    ///< Where they go, among all entries.
};

/// The jobs below map a list with one of these on each lane.
struct Depot {
  std::vector<Parcel> awaited;
};

std::vector<Range> departures(const Depot& depot) {
  std::vector<Range> ranges;
  for (const Parcel& parcel : depot.awaited) ranges.push_back({parcel.departure, parcel.departure + parcel.count});
  return ranges;
}

Range lane_range(const Partition& partition, Index lane) {
  return {partition.bounds[lane], partition.bounds[lane + 1]};
}

struct Departures {
  Reads<Triplet> entries;
  Partition partition;
  Tiling tiling;
  int rounds = 1;

  /// Calls visit(entry, the lane that it goes to) for the entries that leave `lane` in a round.
  template <class Visit>
  void for_each(Index lane, int round, Visit visit) const {
    const Range all = lane_range(partition, lane);
    const std::vector<Index>& bounds = tiling.blocks.bounds;
    Index to = 0;
    for (const Triplet& entry :
         entries[Range{all.begin + (all.size() * round / rounds), all.begin + (all.size() * (round + 1) / rounds)}]) {
      const Index block = tiling.block_of(entry);
      if (!lane_range(tiling.blocks, to).contains(block))
        to = std::ranges::upper_bound(bounds, block) - bounds.begin() - 1;
      visit(entry, to);
    }
  }
};

struct CountParcels {
  static constexpr bool sets_up = true;
  using Order = Departures;
  using Result = Concatenation<Parcel>;
  static void map(const Order& order, const Depot& /*depot*/, Result& parcels, Index lane) {
    for (int round = 0; round < order.rounds; ++round) {
      std::vector<Index> counts(order.partition.bounds.size() - 1);
      order.for_each(lane, round, [&](const Triplet& /*entry*/, Index to) { ++counts[to]; });
      for (int to = 0; to < std::ssize(counts); ++to) {
        if (counts[to] > 0) parcels.items.push_back({round, static_cast<int>(lane), to, counts[to]});
      }
    }
  }
};

struct PackParcels {
  static constexpr bool sets_up = true;
  struct Order {
    Departures departures;
    int round = 0;
    std::span<const Parcel> parcels;
    Writes<Triplet> waiting;
  };
  using Result = Nothing;
  static void map(const Order& order, Depot& depot, Result& /*result*/, Index lane) {
    std::vector<Index> next(order.departures.partition.bounds.size() - 1);
    depot.awaited.clear();
    for (const Parcel& parcel : order.parcels) {
      if (parcel.from == lane) next[parcel.to] = parcel.departure;
      if (parcel.to == lane) depot.awaited.push_back(parcel);
    }
    order.departures.for_each(lane, order.round,
                              [&](const Triplet& entry, Index to) { order.waiting[next[to]++] = entry; });
  }
};

struct UnpackParcels {
  static constexpr bool sets_up = true;
  struct Order {
    Reads<Triplet> waiting;
    Writes<Triplet> arrived;
  };
  using Result = Nothing;
  static void map(const Order& order, const Depot& depot, Result& /*result*/) {
    for (const Parcel& parcel : depot.awaited) {
      std::ranges::copy(order.waiting[Range{parcel.departure, parcel.departure + parcel.count}],
                        order.arrived[Range{parcel.arrival, parcel.arrival + parcel.count}].begin());
    }
  }
};

struct SortByBlock {
  static constexpr bool sets_up = true;
  struct Order {
    Reads<Triplet> entries;
    Partition partition;
    Tiling tiling;
    Writes<Triplet> sorted;
    Writes<Range> places;
  };
  using Result = Nothing;
  static void map(const Order& order, const Depot& /*depot*/, Result& /*result*/, Index lane) {
    const Range own = lane_range(order.partition, lane);
    const Range blocks = lane_range(order.tiling.blocks, lane);
    const std::span<Range> places = order.places[blocks];
    const auto place_of = [&](const Triplet& entry) -> Range& {
      return places[order.tiling.block_of(entry) - blocks.begin];
    };
    for (const Triplet& entry : order.entries[own]) ++place_of(entry).end;
    Index next = own.begin;
    for (Range& place : places) next += std::exchange(place, {next, next}).size();
    for (const Triplet& entry : order.entries[own]) order.sorted[place_of(entry).end++] = entry;
  }
};

/// Lays the parcels out lane by lane, within a lane in their order, and returns the cut of that vector.
Partition lay_out(std::span<Parcel> parcels, int Parcel::* lane, Index Parcel::* place, Partition partition) {
  std::ranges::fill(partition.bounds, 0);
  for (const Parcel& parcel : parcels) partition.bounds[parcel.*lane + 1] += parcel.count;
  std::partial_sum(partition.bounds.begin(), partition.bounds.end(), partition.bounds.begin());
  std::vector<Index> next = partition.bounds;
  for (Parcel& parcel : parcels) {
    parcel.*place = next[parcel.*lane];
    next[parcel.*lane] += parcel.count;
  }
  return partition;
}

List<Triplet> send_to_lanes(Farm& farm, List<Depot>& depots, List<Triplet> entries, const Tiling& tiling,
                            const Stop& stop) {
  const Index rounds = std::min(1 + (entries.size() / farm.lanes() / least_entries_per_round), most_rounds);
  const Departures leaving{entries, entries.partition(), tiling, static_cast<int>(rounds)};
  std::vector<Parcel> parcels = std::move(depots.step<CountParcels>(leaving).items);
  if (std::ranges::all_of(parcels, [](const Parcel& parcel) { return parcel.from == parcel.to; })) return entries;

  List<Triplet> arrived = farm.open<Triplet>(lay_out(parcels, &Parcel::to, &Parcel::arrival, entries.partition()));
  std::ranges::stable_sort(parcels, {}, &Parcel::round);
  for (int round = 0; round < rounds; ++round) {
    stop.check();
    const std::span<Parcel> due = std::ranges::equal_range(parcels, round, {}, &Parcel::round);
    List<Triplet> waiting = farm.open<Triplet>(lay_out(due, &Parcel::from, &Parcel::departure, entries.partition()));
    depots.step<PackParcels>({leaving, round, due, waiting});
    const Pattern pattern = pattern_of<departures>(farm, depots, waiting);
    depots.step<UnpackParcels>({{waiting, pattern}, arrived});
  }
  return arrived;
}

}  // namespace

GroupedEntries group_by_block(Farm& farm, List<Triplet> entries, const Tiling& tiling, const Stop& stop) {
  Partition one_each = tiling.blocks;
  std::iota(one_each.bounds.begin(), one_each.bounds.end(), 0);
  List<Depot> depots = farm.open<Depot>(one_each);
  const List<Triplet> arrived = send_to_lanes(farm, depots, std::move(entries), tiling, stop);
  stop.check();
  GroupedEntries grouped{farm.open<Triplet>(arrived.partition()), farm.open<Range>(tiling.blocks)};
  depots.step<SortByBlock>({arrived, arrived.partition(), tiling, grouped.entries, grouped.places});
  return grouped;
}

}  // namespace bsf::linalg::detail
