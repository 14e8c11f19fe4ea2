#include "bsf/linalg/distributed_cg.hpp"

#include <gtest/gtest.h>

#include "bsf/farm/pattern.hpp"
#include "tests/support/support.hpp"

namespace bsf::linalg {
namespace {

constexpr Index rod_points = 12;

Range rod_neighbours(const CgRow& /*row*/, Index i) { return overlap({i - 1, i + 2}, {0, rod_points}); }

/// sign · (−xᵢ₋₁ + 2xᵢ − xᵢ₊₁) = heat, with the diagonal as the shift.
struct Rod {
  struct Fill {
    using Order = std::array<double, 2>;
    using Result = Nothing;
    static void map(const Order& order, CgRow& row, Result& /*result*/) { row = {order[1], 2 * order[0], 0.5}; }
  };
  struct Couple {
    struct Order {
      double sign = 1;
      Reads<double> p;
      Writes<double> q;
    };
    using Result = Nothing;
    static void map(const Order& order, const CgRow& /*row*/, Result& /*result*/, Index i) {
      order.q[i] -= order.sign * ((i > 0 ? order.p[i - 1] : 0) + (i + 1 < rod_points ? order.p[i + 1] : 0));
    }
  };

  ListRef<CgRow> rows;
  double heat = 0;
  Couple::Order couple;

  void prepare(Team team) const { team.step<Fill>(rows, {couple.sign, heat}); }
  void multiply(Team team) const { team.step<Couple>(rows, couple); }
};

class DistributedCgOnRanks : public testing::Test {
 protected:
  int solve(double heat, double sign, int most_steps) {
    return cg_.solve(Rod{rows_, heat, {sign, {cg_.p(), pattern_}, cg_.q()}}, 1e-12, most_steps, Stop());
  }

  Farm farm_{test::cluster(), {.threads = 2}};
  List<double> x_ = farm_.vector(rod_points, 7.0);
  List<CgRow> rows_ = farm_.open<CgRow>(x_.partition());
  DistributedCg<double> cg_{farm_, rows_, x_};
  Pattern pattern_ = pattern_of<rod_neighbours>(farm_, rows_, x_);
};

TEST_F(DistributedCgOnRanks, SolvesInAsManyStepsAsTheRightSideHasEigenvectors) {
  // The rod is symmetric, so half of them. One more step may be needed to see a residual as small as rounding.
  EXPECT_LE(solve(1, 1, 100), (rod_points / 2) + 1);
  const std::vector<double> x = gather(x_);
  for (Index i = 0; i < rod_points; ++i) EXPECT_NEAR(x[i], static_cast<double>((i + 1) * (rod_points - i)) / 2, 1e-10);
}

TEST_F(DistributedCgOnRanks, HeedsItsStepLimit) { EXPECT_EQ(solve(1, 1, 3), 3); }

TEST_F(DistributedCgOnRanks, StaysAtZeroWithoutARightSideOrWithNegativeCurvature) {
  EXPECT_EQ(solve(0, 1, 100), 0);
  EXPECT_EQ(gather(x_), std::vector<double>(rod_points));
  EXPECT_EQ(solve(1, -1, 100), 0);
  EXPECT_EQ(gather(x_), std::vector<double>(rod_points));
}

}  // namespace
}  // namespace bsf::linalg
