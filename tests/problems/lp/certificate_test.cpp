#include "problems/lp/certificate.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "bsf/random.hpp"
#include "problems/lp/certificate/survey.hpp"
#include "problems/lp/method.hpp"
#include "problems/lp/scaling.hpp"
#include "tests/problems/lp/small_model.hpp"

namespace bsf::lp {
namespace {

bool passes(const Model& model, Solution solution) { return certify(model, solution).passed; }

TEST(Certificate, AcceptsAnOptimumAndFillsItIn) {
  Solution solution{Status::optimal, {0.5, 1.5}, {1.5, -0.5}};
  EXPECT_TRUE(certify(small_model(), solution).passed);
  EXPECT_EQ(solution.objective, 4.5);
  EXPECT_EQ(solution.activity, (std::vector<double>{2, -1}));
  EXPECT_EQ(solution.reduced_cost, (std::vector<double>{0, 0}));
}

TEST(Certificate, RefusesEachKindOfFalseOptimum) {
  const Model model = small_model();
  EXPECT_FALSE(passes(model, {Status::optimal, {0.5, 1.50001}, {1.5, -0.5}})) << "infeasible";
  EXPECT_FALSE(passes(model, {Status::optimal, {1, 1}, {1.5, -0.5}})) << "a gap";
  EXPECT_FALSE(passes(model, {Status::optimal, {2, 0}, {1, 0}})) << "an improving column";
  EXPECT_FALSE(passes(model, {Status::optimal, {0.5, 1.5}, {}})) << "no duals";
  EXPECT_FALSE(passes(model, {Status::optimal, {0.5, NAN}, {1.5, -0.5}})) << "not a number";
}

TEST(Certificate, NamesTheWorstRow) {
  Solution solution{Status::feasible, {0, 1.5}};
  EXPECT_EQ(certify(small_model(), solution).worst_primal, 1);
}

TEST(Certificate, ChecksARayOfInfeasibility) {
  Model model = small_model();
  EXPECT_FALSE(passes(model, {.status = Status::infeasible, .ray = {-1, 1}}));
  model.row_lower[1] = 3;
  EXPECT_TRUE(passes(model, {.status = Status::infeasible, .ray = {-1, 1}}));
  EXPECT_FALSE(passes(model, {.status = Status::infeasible, .ray = {0, 1}})) << "x has no upper bound";
  EXPECT_FALSE(passes(model, {.status = Status::infeasible, .ray = {0, 0}}));
}

TEST(Certificate, ATinyCoefficientIsNoLeak) {
  Model model = small_model();  // 1e-14 x - y >= 3 holds for a large x.
  model.row_upper[0] = infinity;
  model.row_lower[1] = 3;
  model.matrix.set(1, 0, 1e-14);
  EXPECT_FALSE(passes(model, {.status = Status::infeasible, .ray = {0, 1}}));
}

TEST(Certificate, ChecksARayOfUnboundednessAndItsPoint) {
  Model model = small_model();
  EXPECT_FALSE(passes(model, {Status::unbounded, {0, 0}, {}, {1, 1}}));
  model.row_upper[0] = infinity;
  EXPECT_TRUE(passes(model, {Status::unbounded, {0, 0}, {}, {1, 1}}));
  EXPECT_FALSE(passes(model, {Status::unbounded, {0, 5}, {}, {1, 1}})) << "the point is infeasible";
  model.sense = Sense::minimize;
  EXPECT_FALSE(passes(model, {Status::unbounded, {0, 0}, {}, {1, 1}})) << "the ray does not improve";
}

TEST(Certificate, ResidualsDoNotDependOnUnits) {
  const Solution inexact{Status::optimal, {0.5, 1.5001}, {1.4999, -0.5}};
  Solution plain = inexact;
  certify(small_model(), plain);
  ASSERT_GT(std::min({plain.residuals.primal, plain.residuals.dual, plain.residuals.gap}), certificate_tolerance);
  for (const double factor : {1e-8, 1e8}) {
    Model model = small_model();
    const Scaling scaling{{factor, 1 / factor}, {1, factor}};
    scaling.scale(model);
    for (double& cost : model.cost) cost *= factor;
    Solution scaled{Status::optimal, {0.5, 1.5001 / factor}, {1.4999, -0.5 * factor * factor}};
    EXPECT_FALSE(certify(model, scaled).passed);
    EXPECT_NEAR(scaled.residuals.primal / plain.residuals.primal, 1, 1e-6);
    EXPECT_NEAR(scaled.residuals.dual / plain.residuals.dual, 1, 1e-6);
    EXPECT_NEAR(scaled.residuals.gap / plain.residuals.gap, 1, 1e-6);
  }
}

TEST(Certificate, TheQuickSurveyFindsWhatTheSearchDoes) {
  for (int seed = 0; seed < 40; ++seed) {
    Index draws = 0;
    const auto size = [&] { return std::pow(10, (seed % 5) * (uniform(seed, draws++) - 0.5)); };
    SparseMatrix matrix{.rows = 3 + (2 * seed)};
    std::vector<double> upper;
    for (int j = 0; j < 6; ++j) {
      for (int i = 0; i < matrix.rows && j > 0; i += j) matrix.push(i, -size());
      matrix.end_column();
      upper.push_back(j == 3 ? 0 : j % 2 == 0 ? size() : infinity);
    }
    std::vector<double> sizes(matrix.rows);
    std::ranges::generate(sizes, size);
    const std::vector<double> lower(upper.size());
    const SparseMatrix rows = matrix.transposed();
    const auto expect_same = [&](const Survey& quick, const Survey& searched) {
      EXPECT_EQ(quick.variables, searched.variables) << seed;
      EXPECT_EQ(quick.strictness, searched.strictness) << seed;
    };
    const VariableBounds bounds{lower, upper};
    const Survey searched = survey(matrix, rows, sizes, bounds);
    expect_same(SizedSurvey(matrix, sizes, bounds).by_variables(matrix), searched);
    for (const SparseMatrix& entries : {matrix, sample_of_rows(rows).value()}) {
      expect_same(SizedSurvey(entries, sizes, bounds).by_constraints(rows, largest_entries(rows)), searched);
    }
  }
}

TEST(Certificate, ATinyCostCountsIfItsColumnCanGoFar) {
  Model model = small_model();
  model.cost.push_back(1e-9);
  model.column_lower.push_back(0);
  model.column_upper.push_back(infinity);
  model.matrix.end_column();
  EXPECT_FALSE(passes(model, {Status::optimal, {0.5, 1.5, 0}, {1.5, -0.5}}));
  EXPECT_TRUE(passes(model, {Status::unbounded, {0.5, 1.5, 0}, {}, {0, 0, 1}}));
}

TEST(Certificate, HugeValuesBuyNoTolerance) {
  Model model = small_model();
  model.row_upper[0] = infinity;
  EXPECT_TRUE(passes(model, {Status::feasible, {1e15, 1e15 + 1}}));
  EXPECT_FALSE(passes(model, {Status::feasible, {1e15, 1e15 + 1.125}}));
}

TEST(Certificate, NeverPassesBothAPointAndARayAgainstIt) {
  int feasible = 0;
  int infeasible = 0;
  for (int step = 0; step < 160; ++step) {
    const double miss = 1e-12 * std::pow(1.2, step);
    Model model = small_model();
    model.row_lower[1] = 2 + miss;  // x - y >= 2 + miss, against x + y <= 2
    const bool has_point = passes(model, {Status::feasible, {2 + (miss / 2), 0}});
    const bool has_ray = passes(model, {.status = Status::infeasible, .ray = {-1, 1}});
    EXPECT_FALSE(has_point && has_ray) << miss;
    feasible += has_point ? 1 : 0;
    infeasible += has_ray ? 1 : 0;
  }
  EXPECT_GT(std::min(feasible, infeasible), 60);
}

TEST(Certificate, AnUnearnedStatusIsTakenAway) {
  const Model model = small_model();
  LocalOperator matrix(model.matrix);
  Solution wrong{Status::optimal, {1, 1}, {1.5, -0.5}};
  settle(model, matrix, wrong);
  EXPECT_EQ(wrong.status, Status::stalled);
  Solution broken{Status::optimal, {1, NAN}, {1.5, -0.5}};
  settle(model, matrix, broken);
  EXPECT_EQ(broken.status, Status::numerical_error);
}

}  // namespace
}  // namespace bsf::lp
