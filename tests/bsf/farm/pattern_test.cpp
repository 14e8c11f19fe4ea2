#include "bsf/farm/pattern.hpp"

#include <gmock/gmock.h>

#include "bsf/predict/rehearsal/rehearsal.hpp"
#include "bsf/random.hpp"
#include "tests/support/support.hpp"

namespace bsf {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

struct Arc {
  Index from = 0;
  std::vector<int> to;
};

/// Arcs to within `reach` of their place in the list; every `far`-th also goes anywhere.
struct MakeArc {
  Index arcs = 0;
  Index nodes = 0;
  Index reach = 0;
  Index far = 0;

  Arc operator()(Index k) const {
    const auto draw = [&](int stream, Index count) {
      return static_cast<Index>(uniform(stream, k) * static_cast<double>(count));
    };
    const auto near = [&](int stream) { return ((k * nodes / arcs) + draw(stream, reach)) % nodes; };
    return {near(1), {static_cast<int>(near(2)), static_cast<int>(k % far == 0 ? draw(3, nodes) : near(3))}};
  }
};

struct Square {
  double operator()(Index i) const { return 1 / static_cast<double>(1 + (i % 7)); }
};

struct Flow {
  struct Order {
    Reads<double> x;
    struct {
      Adds<double> sums;
      Index failing = -1;
    } nested;
  };
  using Result = Nothing;
  static void map(const Order& order, const Arc& arc, Result& /*result*/, Index index) {
    if (index == order.nested.failing) throw std::runtime_error("broken arc");
    for (const int to : arc.to) order.nested.sums[to] += order.x[arc.from];
  }
};

struct Graph {
  Graph(Farm& farm, const MakeArc& make)
      : arcs(farm.build(make.arcs, make)),
        x(farm.build(make.nodes, Square{})),
        sums(farm.vector(make.nodes, 1.0)),
        sources(pattern_of<&Arc::from>(farm, arcs, x)),
        targets(pattern_of<&Arc::to>(farm, arcs, x)) {}
  void flow(Index failing = -1) { arcs.step<Flow>({{x, sources}, {{sums, targets}, failing}}); }

  List<Arc> arcs;
  List<double> x;
  List<double> sums;
  Pattern sources;
  Pattern targets;
};

std::vector<double> sums_after_two_steps(Engine& engine, const FarmSettings& settings, const MakeArc& make) {
  Farm farm(engine, settings);
  Graph graph(farm, make);
  graph.flow();
  graph.flow();
  return gather(graph.sums);
}

void expect_sums(const std::vector<double>& sums, const MakeArc& make) {
  std::vector<double> wanted(make.nodes, 1.0);
  for (Index k = 0; k < make.arcs; ++k) {
    const Arc arc = make(k);
    for (const int to : arc.to) wanted[to] += 2 * Square{}(arc.from);
  }
  ASSERT_EQ(sums.size(), wanted.size());
  for (std::size_t i = 0; i < sums.size(); ++i) ASSERT_NEAR(sums[i], wanted[i], 1e-9) << i;
}

// Banded, banded with far entries, scattered, dense, few elements, few entries, and none.
constexpr std::array graphs{MakeArc{3000, 20'000, 30, 9999},
                            MakeArc{3000, 20'000, 30, 5},
                            MakeArc{200, 50'000, 50'000, 1},
                            MakeArc{3000, 300, 300, 1},
                            MakeArc{2, 100, 100, 1},
                            MakeArc{50, 2, 2, 1},
                            MakeArc{0, 5, 1, 1}};

TEST(PatternOnRanks, ReadsAndSumsAreThoseOfOneProcessAndTheBitsThoseOfARehearsal) {
  for (const MakeArc& make : graphs) {
    for (const FarmSettings settings : {FarmSettings{1, false}, {3, false}, {2, true}}) {
      const std::vector<double> sums = sums_after_two_steps(test::cluster(), settings, make);
      expect_sums(sums, make);
      Rehearsal rehearsal(test::cluster().ranks());
      EXPECT_EQ(sums, sums_after_two_steps(rehearsal, settings, make));
    }
  }
}

TEST(Pattern, ManyRanksExchangeTheBoundaryOrEverything) {
  for (const int ranks : {7, 16, 23, 37}) {
    Rehearsal rehearsal(ranks);
    for (const MakeArc& make : graphs) expect_sums(sums_after_two_steps(rehearsal, {1, ranks == 16}, make), make);
    Farm farm(rehearsal);
    const Graph banded(farm, graphs[0]);
    EXPECT_FALSE(banded.targets.is_dense());
    EXPECT_LT(banded.targets.ghosts(), 30 * ranks);
    EXPECT_TRUE(Graph(farm, graphs[3]).targets.is_dense());
  }
}

TEST(PatternOnRanks, StepsFollowTheirVectorsWhenTheyChangeOrMove) {
  Farm farm(test::cluster(), {.threads = 2});
  const MakeArc& make = graphs[0];
  Graph graph(farm, make);
  std::vector<List<double>> sums(10);
  for (List<double>& one : sums) one = farm.vector(make.nodes, 1.0);
  List<Arc> scattered = farm.build(graphs[2].arcs, MakeArc{graphs[2].arcs, make.nodes, make.nodes, 1});
  const Pattern anywhere = pattern_of<&Arc::from>(farm, scattered, graph.x);
  const Pattern to_anywhere = pattern_of<&Arc::to>(farm, scattered, graph.x);
  for (List<double>& one : sums) graph.arcs.step<Flow>({{graph.x, graph.sources}, {{one, graph.targets}}});
  scattered.step<Flow>({{graph.x, anywhere}, {{graph.sums, to_anywhere}}});  // It widens x.
  for (List<double>& one : sums | std::views::reverse)
    graph.arcs.step<Flow>({{graph.x, graph.sources}, {{one, graph.targets}}});
  for (List<double>& one : sums) expect_sums(gather(one), make);
}

struct Window {
  static Range of(const Range& range) { return range; }
  using Order = Reads<Index>;
  using Result = Index;
  static void map(const Order& x, Range range, Index& sum) {
    for (const Index entry : x[range]) sum += entry;
  }
};

struct Identity {
  Index operator()(Index i) const { return i; }
};

TEST(Pattern, ARangeIsOneSpanWhoeverOwnsItsEntries) {
  constexpr Index size = 200'000;
  Rehearsal rehearsal(40);
  Farm farm(rehearsal);
  List<Index> x = farm.build(size, Identity{});
  Index wanted = 0;
  List<Range> windows = farm.deal(80, [&](Index k) {
    const auto begin = static_cast<Index>(uniform(4, k) * (size - 12'000));
    const Index length = k % 3 == 0 ? 12'000 : 50;
    wanted += length * ((2 * begin) + length - 1) / 2;
    return Range{begin, begin + length};
  });
  const Pattern pattern = pattern_of<&Window::of>(farm, windows, x);
  EXPECT_FALSE(pattern.is_dense());
  EXPECT_EQ(windows.step<Window>({x, pattern}), wanted);
}

struct Double {
  using Order = Writes<double>;
  using Result = Nothing;
  static void map(const Order& y, double x, Result& /*result*/, Index i) { y[i] += 2 * x; }
};

TEST(PatternOnRanks, EntriesBesideTheElementsNeedNone) {
  Farm farm(test::cluster(), {.threads = 2});
  List<double> x = farm.vector(11, 1.5);
  List<double> y = farm.vector(x.partition(), 1.0);
  x.step<Double>(y);
  x.visit<Double>(10, y);
  std::vector<double> wanted(11, 4);
  wanted.back() = 7;
  EXPECT_EQ(gather(y), wanted);
}

TEST(PatternOnRanks, AFailedMapLeavesNoRankWaiting) {
  Farm farm(test::cluster());
  Graph graph(farm, graphs[1]);
  for (const Index failing : {0, 1500, 2999}) {
    EXPECT_THAT([&] { graph.flow(failing); }, ThrowsMessage<std::runtime_error>(HasSubstr("broken arc")));
  }
  EXPECT_EQ(gather(graph.x).size(), graphs[1].nodes);
}

TEST(PatternOnRanks, MistakesAreNamed) {
  Farm farm(test::cluster());
  Graph graph(farm, graphs[0]);
  Graph other(farm, graphs[0]);
  List<double> small = farm.vector(3, 0.0);
  const auto says = [](const char* text) { return ThrowsMessage<std::exception>(HasSubstr(text)); };
  const auto flow = [&](Reads<double> x, Adds<double> sums) {
    return [&, x, sums] { graph.arcs.step<Flow>({x, {sums}}); };
  };
  const Adds<double> sums{graph.sums, graph.targets};
  EXPECT_THAT(flow({}, sums), says("names no vector"));
  EXPECT_THAT(flow({graph.x, other.sources}, sums), says("belongs to another list"));
  EXPECT_THAT(flow({small, graph.sources}, sums), says("another size or cut"));
  EXPECT_THAT(flow({graph.sums, graph.sources}, sums), says("use a second vector"));
  EXPECT_THAT(flow(small, sums), says("the job Flow uses entry"));
  EXPECT_THAT([&] { graph.arcs.visit<Flow>(0, {graph.x, {sums}}); }, says("a visit"));
  EXPECT_THAT([&] { pattern_of<&Arc::from>(farm, graph.arcs, small); }, says("of a vector of 3"));
  EXPECT_THAT([&] { return sums[0]; }, says("only in a map"));
}

}  // namespace
}  // namespace bsf
