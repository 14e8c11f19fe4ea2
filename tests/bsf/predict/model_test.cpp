#include <gtest/gtest.h>

#include <cmath>

#include "bsf/farm/tree.hpp"
#include "bsf/predict/fit/least_squares.hpp"
#include "bsf/predict/model/farm_model.hpp"
#include "bsf/predict/model/tree_cost.hpp"

namespace bsf::predict {
namespace {

constexpr BsfCosts worked{.map = 6.23e-3, .reduce = 1.89e-6, .length = 1500, .master = 1e-5, .latency = 3.6e-5};

TEST(Published, TreeModelHasTheWorkedPeak) {
  EXPECT_NEAR(tree_peak(worked), 47.0, 0.05);
  EXPECT_EQ(search_scaling([](int workers) { return Estimate::exact(tree_time(worked, workers)); }).best.ranks, 47);
  EXPECT_NEAR(tree_time(worked, 8).total(), 7 * 1.89e-6 + 1e-5 + 4 * 7.2e-5 + (6.23e-3 + 1492 * 1.89e-6) / 8, 1e-15);
}

TEST(Published, LinearModelIsLeastAtItsPeak) {
  EXPECT_NEAR(linear_time(worked, 8).total(), 8 * (7.2e-5 + 1.89e-6) + worked.work() / 8 - 1.89e-6 + 1e-5, 1e-15);
  const double peak = linear_peak(worked);
  EXPECT_LT(linear_time(worked, peak).total(), linear_time(worked, peak * 1.001).total());
  EXPECT_LT(linear_time(worked, peak).total(), linear_time(worked, peak / 1.001).total());
}

TEST(Published, NewtonBoundsAreThePapers) {
  EXPECT_NEAR(newton_column_bound(4, 0.05), 3.5, 1e-12);
  EXPECT_NEAR(newton_column_bound(6, 0.05), 4.85, 0.005);
  EXPECT_NEAR(newton_row_bound(8, 0.1), 5.05, 0.005);
  EXPECT_NEAR(newton_cell_bound(8, 8, 0.1, 0.05), 30.3, 0.05);
  EXPECT_GE(best_newton_cell_bound(64, 0.1, 0.05), newton_cell_bound(8, 8, 0.1, 0.05));
}

TEST(Published, NewtonBoundsFollowThePapersTimes) {
  EXPECT_NEAR(newton_column_bound(64, 121.88 / (1439.32 - 121.88)), 10.1, 0.05);
  double processors = 1;
  for (const double seconds : {406.66, 242.78, 121.32, 62.02, 32.13, 18.43, 15.49}) {
    EXPECT_NEAR(newton_row_bound(processors, 0.02) / (406.66 / seconds), 1, 0.2) << processors;
    processors *= 2;
  }
}

Machine cluster() {
  return {.node = {.cores = 4, .thread_overhead = 0},
          .network = {.latency = 20e-6, .overhead = 2e-6, .eager_limit = 10000, .bandwidths = {{1, 1e9}}},
          .shared_memory = {.latency = 1e-6, .overhead = 2e-7, .eager_limit = 4000, .bandwidths = {{1, 5e9}}}};
}

TEST(Link, InterpolatesTimesBetweenSizes) {
  const Link link{.latency = 1, .bandwidths = {{100, 10}, {300, 20}}};
  EXPECT_DOUBLE_EQ(link.one_way(0), 1);
  EXPECT_DOUBLE_EQ(link.transfer(50), 5);
  EXPECT_DOUBLE_EQ(link.transfer(200), 12.5);
  EXPECT_DOUBLE_EQ(link.transfer(600), 30);
}

TEST(Link, ShortMessagesShareItAtItsPeak) {
  const Link link{.eager_limit = 200, .bandwidths = {{100, 10}, {300, 20}, {900, 15}}};
  EXPECT_DOUBLE_EQ(link.shared_transfer(100, 1), 10);
  EXPECT_DOUBLE_EQ(link.shared_transfer(100, 4), 10 + (3 * 5));
  EXPECT_DOUBLE_EQ(link.shared_transfer(900, 4), 4 * 60);
}

// Every rank's clock, message by message. Returns when `rank` has its subtree's result.
double play(const StepShape& step, const Machine& machine, int rank, double clock) {
  const TreeNode node{rank, step.ranks};
  const auto link = [&](int child) { return rank / 4 == child / 4 ? machine.shared_memory : machine.network; };
  std::vector<double> ready(node.children());
  for (int number = node.children() - 1; number >= 0; --number) {
    const Link down = link(node.child(number));
    ready[number] = play(step, machine, node.child(number), clock + down.one_way(step.order_bytes));
    clock += down.sending(step.order_bytes);
  }
  for (int number = 0; number < node.children(); ++number) {
    const Link up = link(node.child(number));
    const double way = up.one_way(step.leaf_bytes);
    const bool eager = step.leaf_bytes < up.eager_limit;
    clock = eager ? std::max(clock + up.overhead, ready[number] + way) : std::max(clock, ready[number]) + way;
    clock += step.leaf_merge;
  }
  return clock;
}

TEST(TreeCost, EqualsPlayingEveryMessage) {
  for (const double bytes : {8.0, 5000.0, 30'000.0}) {
    for (int ranks = 1; ranks <= 70; ++ranks) {
      const StepShape step{ranks, bytes, 0, bytes, 1e-6, bytes, 1e-6};
      EXPECT_NEAR(tree_cost(step, cluster(), 4).path.total(), play(step, cluster(), 0, 0), 1e-12) << ranks;
    }
  }
}

TEST(TreeCost, LargeOrdersAndPlainResultsCostTwiceTheirSizeOnAnyRanks) {
  Machine machine = cluster();
  machine.network = {.latency = 0, .eager_limit = 0, .bandwidths = {{1, 1}}};
  constexpr double bytes = 1 << 24;
  for (const int ranks : {16, 256}) {
    const auto sizes = [&](StepShape step) { return tree_cost(step, machine, 1).path.total() / bytes; };
    EXPECT_DOUBLE_EQ(sizes({.ranks = ranks, .order_bytes = bytes}), 2 - (2.0 / ranks));
    EXPECT_DOUBLE_EQ(sizes({.ranks = ranks, .leaf_bytes = bytes, .top_bytes = bytes, .is_plain = true}),
                     2 - (2.0 / ranks));
    EXPECT_DOUBLE_EQ(sizes({.ranks = ranks, .leaf_bytes = bytes, .top_bytes = bytes}), std::log2(ranks));
  }
}

TEST(TreeCost, GatheredResultsGrowOnTheWayUp) {
  Machine machine = cluster();
  machine.network = {.latency = 0, .eager_limit = 0, .bandwidths = {{1, 1}}};
  EXPECT_DOUBLE_EQ(tree_cost({.ranks = 16, .leaf_bytes = 1, .top_bytes = 8}, machine, 1).path.total(), 1 + 2 + 4 + 8);
}

// 100 calls of one job whose map takes `seconds` on one rank, rehearsed on 1, 4 and 16 ranks.
Measurement even_job(double seconds, double footprint = 0) {
  Measurement measurement{.iterations = 100};
  for (const int ranks : {1, 4, 16}) {
    const double trips = ranks > 1 ? 100 : 0;
    measurement.rehearsals.push_back({ranks,
                                      {{.name = "Sum",
                                        .calls = 100,
                                        .master = 0.01,
                                        .work = 100 * seconds,
                                        .mappers = 100.0 * ranks,
                                        .footprint = 100 * footprint,
                                        .trips = trips,
                                        .order_bytes = 8 * trips,
                                        .leaf_bytes = 8 * trips,
                                        .top_bytes = 8 * trips}}});
  }
  return measurement;
}

TEST(FarmModel, SplitsTheMapBetweenAndBeyondRehearsals) {
  for (const int ranks : {1, 4, 8, 1000}) {
    const Estimate estimate = farm_time(even_job(0.01), cluster(), ranks);
    EXPECT_NEAR(estimate.phases.map, 1.0 / ranks, 1e-12);
    EXPECT_NEAR(estimate.phases.master, 0.01, 1e-12);
  }
  const Estimate far = farm_time(even_job(0.01), cluster(), 1000);
  EXPECT_LT(far.low, far.phases.total());
  EXPECT_GT(far.high, far.phases.total());
}

TEST(FarmModel, ASlowerNetworkLowersThePeakAndIsNamed) {
  Machine slow = cluster();
  slow.network.latency *= 10;
  const auto scaling_on = [](const Machine& machine) {
    return search_scaling([&](int ranks) { return farm_time(even_job(0.01), machine, ranks); });
  };
  const Scaling scaling = scaling_on(slow);
  EXPECT_LT(scaling.best.ranks, scaling_on(cluster()).best.ranks);
  EXPECT_TRUE(scaling.has_peak());
  EXPECT_LT(scaling.efficient_ranks, scaling.best.ranks);
  EXPECT_TRUE(scaling.bottleneck.starts_with("The bottleneck is communication, mostly in job Sum"))
      << scaling.bottleneck;
}

TEST(FarmModel, WaitsForTheSlowestRank) {
  Measurement measurement = even_job(0.01);
  measurement.rehearsals[1].jobs[0].imbalance = 0.5;
  EXPECT_NEAR(farm_time(measurement, cluster(), 4).phases.imbalance, 0.5, 1e-3);
}

TEST(FarmModel, StreamingRanksShareTheNodesMemory) {
  Machine machine = cluster();
  machine.node = {.cores = 4, .memory_bandwidth = 2e10, .core_bandwidth = 1e10, .cache = 1e6, .cache_bandwidth = 5e10};
  const auto mapping = [&](const Measurement& measurement, int ranks) {
    const Phases phases = farm_time(measurement, machine, ranks).phases;
    return phases.map + phases.memory;
  };
  const Measurement streaming = even_job(0.1, 1e9);
  EXPECT_NEAR(mapping(streaming, 1) / mapping(streaming, 4), 2, 0.05);
  EXPECT_NEAR(mapping(streaming, 1) / mapping(streaming, 16), 8, 0.6);
  EXPECT_NEAR(mapping(streaming, 1) / mapping(streaming, 2000), 5 * 2000, 100);  // The blocks fit in cache.
  const Measurement computing = even_job(10, 1e9);
  EXPECT_NEAR(mapping(computing, 1) / mapping(computing, 4), 4, 0.01);
}

TEST(Extrapolation, FindsThePowerOfTheSize) {
  const std::vector<double> sizes{100, 200, 400};
  for (const double power : {1, 2, 3}) {
    std::vector<Measurement> measurements;
    for (const double size : sizes) measurements.push_back(even_job(1e-3 + 1e-2 * std::pow(size / 100, power)));
    const Measurement large = extrapolate(measurements, sizes, 10000);
    const JobCosts job = large.at(4).front();
    EXPECT_NEAR(job.work / (0.1 + std::pow(100, power)), 1, 1e-6);
    EXPECT_NEAR(job.calls, 100, 1e-9);
    EXPECT_NEAR(job.order_bytes, 800, 1e-6);
    EXPECT_GT(large.uncertainty, measurements.back().uncertainty);
  }
}

TEST(LeastSquares, KeepsCoefficientsFromGoingNegative) {
  const std::vector<std::vector<double>> terms{{1, 1, 1}, {1, 2, 3}};
  const RelativeFit rising = fit_relative(terms, std::vector{5.0, 7.0, 9.0});
  EXPECT_NEAR(rising.coefficients[0], 3, 1e-12);
  EXPECT_NEAR(rising.coefficients[1], 2, 1e-12);
  const RelativeFit falling = fit_relative(terms, std::vector{4.0, 2.0, 1.0});
  EXPECT_NEAR(falling.coefficients[0], (0.25 + 0.5 + 1) / (0.0625 + 0.25 + 1), 1e-12);
  EXPECT_EQ(falling.coefficients[1], 0);
}

}  // namespace
}  // namespace bsf::predict
