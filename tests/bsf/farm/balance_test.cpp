#include <gmock/gmock.h>

#include <Eigen/Core>
#include <cmath>
#include <numeric>
#include <thread>

#include "bsf/farm/balancer.hpp"
#include "bsf/farm/pattern.hpp"
#include "bsf/predict/rehearsal/rehearsal.hpp"
#include "bsf/random.hpp"
#include "tests/support/support.hpp"

namespace bsf {
namespace {

using testing::HasSubstr;

/// Feeds a balancer the times that `seconds(lane, element, window)` gives, and follows it.
struct GivenTimes {
  Partition cut;
  detail::Balancer balancer{};
  double move_seconds = 0;
  bool keeps_ranks = false;
  int moves = 0;
  double imbalance = 0;

  void run(int windows, const std::function<double(int, Index, int)>& seconds) {
    for (int window = 0; window < windows; ++window) {
      std::vector<double> lanes(cut.bounds.size() - 1);
      for (int lane = 0; lane < std::ssize(lanes); ++lane) {
        for (Index i = cut.bounds[lane]; i < cut.bounds[lane + 1]; ++i) lanes[lane] += seconds(lane, i, window);
      }
      const auto workers = std::span(lanes).subspan(static_cast<std::size_t>(cut.rules.first_worker) * cut.threads);
      imbalance =
          (std::ranges::max(lanes) * static_cast<double>(workers.size()) / std::reduce(lanes.begin(), lanes.end())) - 1;
      if (const std::optional<Partition> next = balancer.propose(cut, lanes, keeps_ranks)) {
        cut = *next;
        balancer.restart(move_seconds);
        ++moves;
      }
    }
  }
};

double heavy_in_the_middle(int /*lane*/, Index i, int /*window*/) { return i > 1500 && i < 2100 ? 30 : 1; }

TEST(Balancer, LevelsUnevenElementsAndSlowLanesInAFewMoves) {
  GivenTimes uneven{Partition::make({.ranks = 16}, 4000, {})};
  uneven.run(30, heavy_in_the_middle);
  EXPECT_LT(uneven.imbalance, 0.05);
  EXPECT_LE(uneven.moves, 6);
  GivenTimes slow{Partition::make({.ranks = 8, .threads = 2}, 4000, {})};
  slow.run(30, [](int lane, Index /*i*/, int /*window*/) { return lane < 4 ? 2.0 : 1.0; });
  EXPECT_LT(slow.imbalance, 0.05);
  EXPECT_LE(slow.moves, 5);
}

TEST(Balancer, LeavesEvenWorkAloneThoughItsTimesAreNoisy) {
  GivenTimes noisy{Partition::make({.ranks = 16}, 800, {})};
  noisy.run(200, [](int lane, Index /*i*/, int window) {
    const bool is_preempted = window % 5 == 0 && lane == window % 16;
    return (is_preempted ? 3 : 1) + (0.1 * uniform(window, lane));
  });
  EXPECT_EQ(noisy.moves, 0);
}

TEST(Balancer, WaitsUntilAMoveWouldHavePaid) {
  GivenTimes costly{Partition::make({.ranks = 2}, 100, {})};
  costly.balancer.restart(240);
  const auto seconds = [](int /*lane*/, Index i, int /*window*/) {
    return i < 50 ? 2.0 : 1.0;
  };  // 24 are lost a window.
  costly.run(10, seconds);
  EXPECT_EQ(costly.moves, 0);
  costly.run(2, seconds);
  EXPECT_EQ(costly.moves, 1);
}

TEST(Balancer, KeepsBlocksADedicatedMasterAndRanksThatCannotTrade) {
  const Layout layout{4, 2, true, true};
  GivenTimes free{Partition::make(layout, 4000, {})};
  free.cut.rules = {block_size(4000), true, 1};
  GivenTimes bound{.cut = free.cut, .keeps_ranks = true};
  const Partition home = free.cut;
  for (GivenTimes* times : {&free, &bound}) {
    times->run(10, heavy_in_the_middle);
    EXPECT_GT(times->moves, 0);
    EXPECT_TRUE(times->cut.keeps_blocks());
    EXPECT_EQ(times->cut.share(0).size(), 0);
  }
  for (int rank = 0; rank < 4; ++rank) EXPECT_EQ(bound.cut.share(rank), home.share(rank));
}

namespace kinds {

struct Plain {
  int number;
  std::vector<std::pair<std::string, double>> named;
  std::array<Range, 2> ranges;
  Eigen::VectorXd values;
};
struct Pointing {
  std::vector<Plain> plain;
  const double* data = nullptr;
};
struct Derived : Plain {
  int more = 0;
};
struct Bits {
  std::vector<int> items;
  unsigned flag : 1;
};
struct Either {
  int kind = 0;
  union {
    int whole;
    double real;
  };
};
struct Recursive {
  std::vector<Recursive> children;
};
struct Viewing {
  std::span<const double> values;
};
struct Undefaulted {
  int number = 0;
  std::reference_wrapper<const int> most = std::cref(detail::most_fields);
};
template <bool sends_cache>
struct Wired {
  int number = 0;
  std::vector<double> cache;
  template <class Wire>
  void wire(Wire& wire) {
    wire(number);
    if (sends_cache) wire(cache);
  }
};

}  // namespace kinds

TEST(WholeWire, AnyElementCompilesAndOnlyWholeOnesTravel) {
  using namespace kinds;
  const auto travels = []<class... Types>(detail::TypeList<Types...>) {
    return std::vector<bool>{Registry<ListCode>::all()[detail::list_code<Types>].travels()...};
  };
  EXPECT_THAT(travels(detail::TypeList<double, Nothing, Plain, std::vector<Wired<true>>>{}), testing::Each(true));
  EXPECT_THAT(travels(detail::TypeList<Pointing, Derived, Bits, Either, Recursive, Viewing, Undefaulted, Stop,
                                       std::unique_ptr<int>, std::vector<Wired<false>>>{}),
              testing::Each(false));
}

// The tests below make loans likely, by sleeping. They hold whether there are any or not.

struct Tally {
  Index number = 0;
  std::vector<int> visits;
};
struct MakeTally {
  Tally operator()(Index i) const { return {i, {}}; }
};

/// It cannot travel, so it is rebuilt.
struct Boxed {
  std::unique_ptr<Index> number;
};
struct MakeBoxed {
  std::span<const Index> numbers;
  Boxed operator()(Index i) const { return {std::make_unique<Index>(numbers[i])}; }
};

void take_long_at_first(Index number) {
  if (number < 20) std::this_thread::sleep_for(std::chrono::microseconds(500));
}

struct CountVisit {
  using Order = Index;
  using Result = Concatenation<Index>;
  static void map(Index failing_from, Tally& tally, Result& all) {
    take_long_at_first(tally.number);
    if (tally.number >= failing_from) throw InputError({"data", tally.number + 1}, "bad element");
    tally.visits.push_back(1);
    all.items.push_back(tally.number);
  }
};

struct SumRoots {
  using Order = Nothing;
  using Result = double;
  static void map(const Order& /*order*/, const Boxed& boxed, double& sum) {
    take_long_at_first(*boxed.number);
    sum += std::sqrt(static_cast<double>(*boxed.number));
  }
};

struct Increment {
  using Order = Nothing;
  using Result = Index;
  static void map(const Order& /*order*/, Boxed& boxed, Index& sum) { sum += ++*boxed.number; }
};

struct NumberBeside {
  using Order = Writes<Index>;
  using Result = Nothing;
  static void map(const Order& beside, const Tally& tally, Result& /*result*/, Index i) { beside[i] += tally.number; }
};

struct SumAgain {
  ListRef<Boxed> list;
  double sum = 0;
  bool operator()(Team team) {
    sum = team.step<SumRoots>(list);
    return true;
  }
};

constexpr Index tallies = 600;

std::vector<Index> first_numbers() {
  std::vector<Index> all(tallies);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

struct BalanceOnRanks : testing::TestWithParam<FarmSettings> {
  /// Gives the first lanes, or the last ones, most of the list.
  void skew(const ListHandle& list, double exponent) const {
    std::vector<double> weights;
    for (Index i = 1; i <= list.size(); ++i) weights.push_back(std::pow(i, exponent));
    test::cluster().recut(list.number(), Partition::make(farm.layout(), list.size(), weights));
  }

  Farm farm{test::cluster(), GetParam()};
  const std::vector<Index> numbers = first_numbers();
};

TEST_P(BalanceOnRanks, EachElementIsMappedOnceInListOrderWhereverItIs) {
  List<Tally> list = farm.build(tallies, MakeTally{});
  List<Index> beside = farm.vector<Index>(list.partition(), 0);
  for (const double exponent : {3, -2}) {
    EXPECT_EQ(list.step<CountVisit>(tallies).items, numbers);
    skew(list, exponent);
    EXPECT_THAT(list.visit<CountVisit>(300, tallies).items, testing::ElementsAre(300));
  }
  EXPECT_EQ(list.step<CountVisit>(tallies).items, numbers);
  for (const Tally& tally : gather(list)) EXPECT_EQ(tally.visits.size(), tally.number == 300 ? 5 : 3);
  skew(beside, 2);
  list.step<NumberBeside>(beside);
  EXPECT_EQ(gather(beside), numbers);
}

TEST_P(BalanceOnRanks, AVisitOfAWholeShareFindsIt) {
  List<Tally> list = farm.build(tallies, MakeTally{});
  skew(list, -2);
  const Range share = list.partition().share(farm.layout().first_worker());
  EXPECT_THAT(list.visit<CountVisit>(share, tallies).items, testing::ElementsAreArray(numbers.data(), share.size()));
}

TEST_P(BalanceOnRanks, TheFirstFailureInListOrderEndsTheStep) {
  List<Tally> list = farm.build(tallies, MakeTally{});
  EXPECT_THAT([&] { list.step<CountVisit>(15); }, testing::ThrowsMessage<InputError>(HasSubstr("data:16")));
  EXPECT_EQ(list.step<CountVisit>(tallies).items, numbers);
}

TEST_P(BalanceOnRanks, ElementsThatCannotTravelAreRebuiltUntilAJobChangesThem) {
  Rehearsal alone(1);
  Farm fixed(alone, {.reproducible = true});
  const double wanted = fixed.build(tallies, MakeBoxed{numbers}).step<SumRoots>();
  const double tolerance = farm.is_reproducible() ? 0 : 1e-9;
  test::cluster().start_profile(false);
  List<Boxed> list = farm.build(tallies, MakeBoxed{numbers});
  EXPECT_NEAR(list.step<SumRoots>(), wanted, tolerance);
  skew(list, 3);
  EXPECT_NEAR(list.step<SumRoots>(), wanted, tolerance);
  EXPECT_THAT(test::cluster().take_notes(), testing::IsEmpty());
  for (const Index added : {1, 2}) EXPECT_EQ(list.step<Increment>(), (tallies * (tallies - 1) / 2) + (added * tallies));
  const std::vector<std::string> notes = test::cluster().take_notes();
  ASSERT_EQ(notes.size(), farm.workers() > 1 ? 1 : 0);
  EXPECT_THAT(notes, testing::Each(HasSubstr("job Increment cannot move")));

  List<Boxed> looped = farm.build(tallies, MakeBoxed{numbers});
  skew(looped, -1);
  SumAgain body{looped};
  farm.repeat(body, 1);
  EXPECT_NEAR(body.sum, wanted, tolerance);
}

INSTANTIATE_TEST_SUITE_P(Layouts, BalanceOnRanks,
                         testing::Values(FarmSettings{1, false, false, true}, FarmSettings{3, true, true, true}));

}  // namespace
}  // namespace bsf
