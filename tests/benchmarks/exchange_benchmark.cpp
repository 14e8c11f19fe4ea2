// The exchanges of distributed vectors against bare MPI, on 2 ranks; and, alone, a vector against a plain array.
#include <benchmark/benchmark.h>
#include <mpi.h>

#include "bsf/farm/pattern.hpp"
#include "bsf/random.hpp"
#include "tests/support/support.hpp"

namespace {

using bsf::Index;
using bsf::Range;

constexpr std::int64_t batch = 200;
constexpr Index slice = 1'000'000;

/// Like the bare exchanges, these jobs compute nothing.
template <class Entries>
struct Touch {
  using Order = Entries;
  using Result = bsf::Nothing;
  static void map(const Order& /*order*/, Range /*named*/, Result& /*result*/) {}
};

struct Exchanges {
  bsf::ListRef<Range> list;
  bsf::ListRef<double> vector;
  bsf::PatternRef pattern;
  bool adds = false;

  bool operator()(bsf::Team team) const {
    if (adds) team.step<Touch<bsf::Adds<double>>>(list, {vector, pattern});
    team.step<Touch<bsf::Reads<double>>>(list, {vector, pattern});
    return false;
  }
};

Range itself(Range range) { return range; }

template <class Named>
void run_exchanges(benchmark::State& state, Index size, bool adds, const Named& named) {
  bsf::Farm farm(bsf::test::cluster(), {.threads = 1});
  auto list = farm.deal(farm.workers(), named);
  auto vector = farm.vector(size, 0.0);
  const bsf::Pattern pattern = bsf::pattern_of<itself>(farm, list, vector);
  Exchanges body{list, vector, pattern, adds};
  farm.repeat(body, 1);  // The vector makes room for its ghosts.
  while (state.KeepRunningBatch(batch)) farm.repeat(body, batch);
}

/// A sum into all entries and a read of all: an all-reduce.
void dense_exchange(benchmark::State& state) {
  run_exchanges(state, state.range(0), true, [&](Index) { return Range{0, state.range(0)}; });
}

void sparse_exchange(benchmark::State& state) {
  const Index width = state.range(0);
  run_exchanges(state, 2 * slice, false,
                [&](Index rank) { return rank == 0 ? Range{0, slice + width} : Range{slice - width, 2 * slice}; });
}

struct BareExchanges {
  struct Order {
    int numbers = 0;
    bool is_dense = false;
  };
  using Result = bsf::Nothing;
  static void map(const Order& order, std::vector<double>& data, Result& /*result*/, Index rank) {
    data.resize(2 * static_cast<std::size_t>(order.numbers));
    const int peer = 1 - static_cast<int>(rank);
    for (std::int64_t repeat = 0; repeat < batch; ++repeat) {
      if (order.is_dense) {
        MPI_Allreduce(MPI_IN_PLACE, data.data(), order.numbers, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
      } else {
        MPI_Sendrecv(data.data(), order.numbers, MPI_DOUBLE, peer, 99, &data[order.numbers], order.numbers, MPI_DOUBLE,
                     peer, 99, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
      }
    }
  }
};

void bare(benchmark::State& state, bool is_dense) {
  bsf::Farm farm(bsf::test::cluster(), {.threads = 1});
  if (farm.workers() != 2) return state.SkipWithError("needs mpirun -np 2");
  auto list = farm.vector(2, std::vector<double>());
  while (state.KeepRunningBatch(batch)) list.step<BareExchanges>({static_cast<int>(state.range(0)), is_dense});
}
void bare_dense(benchmark::State& state) { bare(state, true); }
void bare_sparse(benchmark::State& state) { bare(state, false); }

struct Link {
  Index from = 0;
  Index to = 0;
};

struct MakeLink {
  Link operator()(Index k) const {
    return {k / 10, ((k / 10) + static_cast<Index>(1000 * bsf::uniform(1, k))) % slice};
  }
};

struct Follow {
  struct Order {
    bsf::Reads<double> x;
    bsf::Adds<double> y;
  };
  using Result = bsf::Nothing;
  static void map(const Order& order, const Link& link, Result& /*result*/) { order.y[link.to] += order.x[link.from]; }
};

void links_on_vectors(benchmark::State& state) {
  bsf::Farm farm(bsf::test::cluster(), {.threads = 1});
  auto links = farm.build(10 * slice, MakeLink{});
  auto x = farm.vector(slice, 1.0);
  auto y = farm.vector(slice, 0.0);
  const bsf::Pattern sources = bsf::pattern_of<&Link::from>(farm, links, x);
  const bsf::Pattern targets = bsf::pattern_of<&Link::to>(farm, links, y);
  for ([[maybe_unused]] auto repeat : state) links.step<Follow>({{x, sources}, {y, targets}});
}

void links_on_arrays(benchmark::State& state) {
  std::vector<Link> links(10 * slice);
  for (Index k = 0; k < std::ssize(links); ++k) links[k] = MakeLink{}(k);
  const std::vector<double> x(slice, 1.0);
  std::vector<double> y(slice);
  for ([[maybe_unused]] auto repeat : state) {
    for (const Link& link : links) y[link.to] += x[link.from];
    benchmark::DoNotOptimize(y.data());
  }
}

BENCHMARK(dense_exchange)->Arg(10'000)->Arg(1'000'000)->UseRealTime();
BENCHMARK(bare_dense)->Arg(10'000)->Arg(1'000'000)->UseRealTime();
BENCHMARK(sparse_exchange)->Arg(100)->Arg(10'000)->UseRealTime();
BENCHMARK(bare_sparse)->Arg(100)->Arg(10'000)->UseRealTime();
BENCHMARK(links_on_vectors)->UseRealTime();
BENCHMARK(links_on_arrays)->UseRealTime();

}  // namespace
