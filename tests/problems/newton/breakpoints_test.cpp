#include "problems/newton/cells/breakpoints.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace bsf::newton {
namespace {

TEST(Bins, PutALengthBesideAnEdgeWhereTheNextBracketWill) {
  for (const auto& [low, high] : {std::pair(0.0, 2.0), {0.1, 0.7}, {1.0, 1.0 + 1e-12}, {0.0, 1e-50}}) {
    const Bins bins = Bins::between(low, high);
    EXPECT_FALSE(bins.contains(low));
    for (int k = 0; k < Bins::count; ++k) {
      EXPECT_EQ(bins.of(std::nextafter(bins.edges[k], 3.0)), k);
      EXPECT_EQ(bins.of(bins.edges[k + 1]), k);
    }
  }
}

TEST(Histogram, GivesTheLossOfSlopeAtEveryEdge) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> draw(-1, 3);
  const Bins bins = Bins::between(0, 2);
  std::vector<Breakpoint> points(1000);
  std::array<Histogram, 2> parts;
  for (Breakpoint& point : points) {
    point = {draw(random), draw(random)};
    EXPECT_EQ(parts[random() % 2].add(point, bins), point.length > 0 && point.length <= 2);
  }
  parts[0].merge(parts[1]);
  double curvature = 0;
  double loss = 0;
  for (int k = 0; k < Bins::count; ++k) {
    loss += (curvature * (bins.edges[k + 1] - bins.edges[k])) + parts[0].bins[k].slope_loss;
    curvature += parts[0].bins[k].curvature;
    double expected = 0;
    for (const auto [length, change] : points)
      expected += length > 0 ? change * std::max(bins.edges[k + 1] - length, 0.0) : 0;
    EXPECT_NEAR(loss, expected, 1e-9);
  }
}

TEST(Histogram, ListsAllItsPointsOrNone) {
  const Bins bins = Bins::between(0, 1);
  Histogram histogram;
  while (histogram.count < Histogram::most_listed) histogram.add({0.5, 1}, bins);
  EXPECT_EQ(std::ssize(histogram.listed), Histogram::most_listed);
  Histogram doubled = histogram;
  doubled.merge(histogram);
  histogram.add({0.5, 1}, bins);
  for (const Histogram& full : {histogram, doubled}) EXPECT_TRUE(!full.lists_all() && full.listed.empty());
}

}  // namespace
}  // namespace bsf::newton
