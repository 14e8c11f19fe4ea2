#include <gmock/gmock.h>

#include <cmath>

#include "bsf/farm/pattern.hpp"
#include "bsf/predict/rehearsal/rehearsal.hpp"
#include "bsf/random.hpp"
#include "tests/support/support.hpp"

namespace bsf {
namespace {

/// Of many magnitudes, so that any other bracketing shows.
struct Ragged {
  double operator()(Index i) const { return std::ldexp(uniform(11, i) - 0.5, static_cast<int>(i * 7 % 30)); }
};

/// It composes the maps y → a·y + b, which is associative and does not commute.
struct Compose {
  using Order = double;
  struct Result {
    double a = 1;
    double b = 0;
  };
  static void reduce(Result& left, const Result& right) { left = {right.a * left.a, (right.a * left.b) + right.b}; }
  static void map(double shift, double x, Result& all) { reduce(all, {1 - (1e-4 * std::sin(x)), x + shift}); }
};

struct ComposeTwice {
  ListRef<double> list;
  double b = 0;
  bool operator()(Team team) {
    b = team.step<Compose>(list, b / 1000).b;
    return false;
  }
};

/// Compares `compute(farm)` on the real ranks, and on rehearsed ones, with one thread. Returns that.
template <class Compute>
std::vector<double> expect_same_bits(const Compute& compute) {
  const auto on = [&](Engine& engine, int threads, bool is_dedicated) {
    Farm farm(engine, {threads, is_dedicated, true});
    return std::vector<double>(compute(farm));
  };
  Rehearsal alone(1);
  const std::vector<double> wanted = on(alone, 1, false);
  EXPECT_TRUE(on(test::cluster(), 1, false) == wanted);
  EXPECT_TRUE(on(test::cluster(), 3, true) == wanted);
  for (const int ranks : test::cluster().ranks() == 1 ? std::vector{2, 7, 24} : std::vector<int>()) {
    Rehearsal rehearsal(ranks);
    EXPECT_TRUE(on(rehearsal, 1 + (ranks % 2), ranks == 7) == wanted) << ranks;
  }
  return wanted;
}

TEST(ReproducibleOnRanks, AnyReduceGivesTheSameBitsInStepsAndLoops) {
  for (const Index size : {0, 1, 3, 100, 513, 9001}) {
    std::vector<double> weights;
    Compose::Result in_turn;
    for (Index i = 0; i < size; ++i) {
      weights.push_back(static_cast<double>(i * i));
      Compose::map(0, Ragged{}(i), in_turn);
    }
    const std::vector<double> results = expect_same_bits([&](Farm& farm) {
      List<double> list = farm.build(size, Ragged{}, farm.layout().threads == 1 ? std::vector<double>() : weights);
      ComposeTwice body{list};
      farm.repeat(body, 2);
      return std::vector{list.step<Compose>(0).b, body.b, size > 0 ? list.visit<Compose>(size / 2, 0).b : 0};
    });
    EXPECT_NEAR(results[0], in_turn.b, 1e-11 * std::abs(in_turn.b)) << size;
  }
}

struct Spread {
  Range run;
  std::vector<Index> singles;
};

/// Each element has a run of `length` near its place, and entries anywhere if it is a `far`-th.
struct MakeSpread {
  Index elements = 0;
  Index entries = 0;
  Index length = 0;
  Index reach = 0;
  Index far = 0;

  Spread operator()(Index k) const {
    const auto draw = [&](int stream, Index count) {
      return static_cast<Index>(uniform(stream, k) * static_cast<double>(count));
    };
    const Index begin = ((k * entries / elements) + draw(1, reach)) % (entries - length + 1);
    return {{begin, begin + length},
            k % far == 1 ? std::vector{draw(2, entries), draw(3, entries)} : std::vector<Index>()};
  }
};

struct AddSpread {
  struct Order {
    Reads<double> x;
    Adds<double> sum;
    Index failing = -1;
  };
  using Result = double;
  static void map(const Order& order, const Spread& spread, double& total, Index k) {
    const double factor = Ragged{}(k);
    const std::span<double> sums = order.sum[spread.run];
    for (Index i = 0; i < spread.run.size(); ++i) sums[i] += factor * order.x[spread.run.begin + i];
    for (const Index single : spread.singles) order.sum[single] += factor;
    if (k == order.failing) throw std::runtime_error("broken element");
    total += factor;
  }
};

struct AddAgain {
  ListRef<Spread> list;
  AddSpread::Order order;
  bool operator()(Team team) const { return team.step_if<AddSpread>(false, list, order).has_value(); }
};

TEST(ReproducibleOnRanks, SumsIntoAVectorHaveTheSameBits) {
  // Banded, with far entries, scattered; one, a few and many heavy cells; long runs in a long list; and no element.
  for (const MakeSpread make : {MakeSpread{3000, 5000, 1, 40, 1},
                                {3000, 9000, 2, 40, 50},
                                {700, 4000, 0, 1, 2},
                                {1, 300, 300, 1, 1},
                                {5, 300, 300, 1, 1},
                                {100, 1500, 400, 700, 1},
                                {1100, 600, 100, 600, 90},
                                {0, 5, 1, 1, 1}}) {
    const std::vector<double> sums = expect_same_bits([&](Farm& farm) {
      List<Spread> list = farm.build(make.elements, make);
      List<double> x = farm.build(make.entries, Ragged{});
      List<double> sum = farm.vector(make.entries, 0.0);
      const Pattern named = pattern_of<&Spread::run, &Spread::singles>(farm, list, x);
      AddAgain body{list, {{x, named}, {sum, named}}};
      if (make.elements > 0) {
        EXPECT_ANY_THROW(list.step<AddSpread>({{x, named}, {sum, named}, make.elements / 2}));
      }
      sum.step<detail::Fill<double>>(0.1);
      const double total = list.step<AddSpread>(body.order);
      farm.repeat(body, 1);
      std::vector<double> all = gather(sum);
      all.push_back(total);
      return all;
    });
    std::vector<double> wanted(make.entries, 0.1);
    std::vector<double> scale(make.entries, 0.1);
    const auto add = [&](Index i, double term) {
      wanted[i] += 2 * term;
      scale[i] += std::abs(term);
    };
    for (Index k = 0; k < make.elements; ++k) {
      const Spread spread = make(k);
      for (Index i = spread.run.begin; i < spread.run.end; ++i) add(i, Ragged{}(k)*Ragged{}(i));
      for (const Index single : spread.singles) add(single, Ragged{}(k));
    }
    for (Index i = 0; i < make.entries; ++i) ASSERT_NEAR(sums[i], wanted[i], 1e-13 * scale[i]) << make.elements;
  }
}

TEST(Reproducible, AVectorBesideStripesOfItsEntriesKeepsItsBlocks) {
  for (const Index entries : {1000, 70'001, 5'000'000, 40'000'003}) {
    for (const int shift : {0, 3, 10}) {
      Partition partition =
          Partition::make({.ranks = 7, .threads = 3, .reproducible = true}, ((entries - 1) >> shift) + 1, {});
      for (Index& bound : partition.bounds) bound = std::min(bound << shift, entries);
      EXPECT_TRUE(partition.keeps_blocks()) << entries << " " << shift;
    }
  }
}

TEST(Reproducible, AListThatIsCutWithinBlocksStillGivesRightSums) {
  Rehearsal rehearsal(3);
  Farm farm(rehearsal, {.threads = 2, .reproducible = true});
  const MakeSpread make{4000, 100, 100, 1, 1};
  List<Spread> list = farm.open<Spread>({2, {0, 1, 3, 3, 1001, 1003, 4000}});
  list.step<detail::Build<MakeSpread>>(make);
  List<double> x = farm.vector(100, 1.0);
  List<double> sum = farm.vector(100, 0.0);
  const Pattern named = pattern_of<&Spread::run>(farm, list, x);
  double wanted = 0;
  for (Index k = 0; k < make.elements; ++k) wanted += Ragged{}(k);
  EXPECT_NEAR(list.step<AddSpread>({{x, named}, {sum, named}}), wanted, 1e-3);
  EXPECT_THAT(gather(sum), testing::Each(testing::DoubleNear(wanted, 1e-3)));
}

}  // namespace
}  // namespace bsf
