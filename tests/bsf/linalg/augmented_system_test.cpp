#include "bsf/linalg/augmented_system.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <random>
#include <set>

#include "bsf/linalg/cholesky/symmetric_matrix.hpp"
#include "tests/support/support.hpp"

namespace bsf::linalg {
namespace {

/// Column j has `length` entries among the rows that rows_of(j) gives.
template <class RowsOf>
SparseMatrix drawn_columns(int rows, int columns, int length, const RowsOf& rows_of) {
  std::mt19937 random(1);
  SparseMatrix a{.rows = rows};
  for (int j = 0; j < columns; ++j) {
    const Range range = rows_of(j);
    std::set<Index> chosen;
    while (std::ssize(chosen) < std::min<Index>(length, range.size()))
      chosen.insert(range.begin + static_cast<Index>(random() % range.size()));
    for (const Index i : chosen) a.push(static_cast<int>(i), (static_cast<double>(random() % 2001) / 1000) - 1.0005);
    a.end_column();
  }
  return a;
}

SparseMatrix drawn_columns(int rows, int columns, int length) {
  return drawn_columns(rows, columns, length, [&](int /*j*/) { return Range{0, rows}; });
}

struct Solved {
  AugmentedSystem::Size size;
  int replaced_pivots = 0;
  double residual = 0;
};

/// Solves K v = K·(1, 2, 3, 1, …) once, with E = `regularization`·I.
Solved solve_augmented(const SparseMatrix& a, double regularization = 0.01) {
  Farm farm(test::cluster(), {.threads = 2});
  const SparseMatrix matrix = augmented_matrix(a);
  const int size = matrix.columns();
  const auto diagonal_at = [&](Index k) {
    return k < a.columns() ? -1.0 - static_cast<double>(k % 7) : regularization;
  };
  const auto times = [&](const std::vector<double>& v) {
    std::vector<double> product(size);
    for (int k = 0; k < size; ++k) {
      product[k] += diagonal_at(k) * v[k];
      matrix.add_column_to(product.data(), k, v[k]);
    }
    return product;
  };
  std::vector<double> planted(size);
  for (int k = 0; k < size; ++k) planted[k] = 1 + (k % 3);
  const std::vector<double> wanted = times(planted);

  const List<double> diagonal = farm.deal(size, diagonal_at);
  const List<double> right_side = farm.deal(size, [&](Index k) { return wanted[k]; });
  List<double> solution = farm.vector(size, 0.0);
  AugmentedSystem system(farm, matrix, a.columns(), solution);
  Solved solved{system.size(), system.factorize(diagonal)};
  system.add_solution(right_side, solution);
  const std::vector<double> found = times(gather(solution));
  for (int k = 0; k < size; ++k) {
    const double error = std::abs(found[k] - wanted[k]);
    solved.residual = error <= solved.residual ? solved.residual : error;
  }
  return solved;
}

TEST(EliminationTree, CountsWhatEliminationFills) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 30; ++trial) {
    const Graph graph = augmented_matrix(drawn_columns(1 + trial, 1 + (trial * 7 % 20), trial % 4));
    std::vector<int> positions(graph.columns());
    std::iota(positions.begin(), positions.end(), 0);
    std::ranges::shuffle(positions, random);
    const EliminationTree tree(graph, positions);
    std::vector<std::set<int>> below(graph.columns());
    for (int j = 0; j < graph.columns(); ++j) {
      for (const int vertex : graph.indices(tree.vertex[j])) below[j].insert(tree.position[vertex]);
      std::erase_if(below[j], [&](int i) { return i <= j; });
      ASSERT_EQ(tree.count[j], std::ssize(below[j]) + 1);
      ASSERT_EQ(tree.parent[j], below[j].empty() ? none : *below[j].begin());
      if (!below[j].empty()) below[tree.parent[j]].insert(below[j].begin(), below[j].end());
    }
  }
}

TEST(AugmentedSystemOnRanks, SharesOutBlocksThatAFewColumnsLink) {
  constexpr int links = 3;
  const auto block_of = [](int j) { return Range{Index{j} / 60 * 40, (Index{j} / 60 * 40) + 40}; };
  SparseMatrix a = drawn_columns(40 * 40, 40 * 60, 6, block_of);
  for (int link = 0; link < links; ++link) {
    for (int i = link; i < a.rows; i += 2) a.push(i, 1);
    a.end_column();
  }
  const Solved solved = solve_augmented(a);
  EXPECT_LT(solved.residual, 1e-9);
  EXPECT_EQ(solved.size.elements, a.columns() - links);
  EXPECT_LE(solved.size.entries, 40 * 40 * (20.5 + links) + (links * links));
  EXPECT_GT(solved.size.groups, 1);
  EXPECT_LT(solved.size.top_cost, solved.size.cost / 10);
}

TEST(AugmentedSystemOnRanks, SharesOutFormingTheNormalEquationsOfADenseWideMatrix) {
  const Solved solved = solve_augmented(drawn_columns(50, 2000, 50));
  EXPECT_LT(solved.residual, 1e-8);
  EXPECT_EQ(solved.size.entries, 50 * 51 / 2);
  EXPECT_GT(solved.size.groups, 1);
}

TEST(AugmentedSystemOnRanks, EliminatesTheRowsOfADenseTallMatrixFirst) {
  const Solved solved = solve_augmented(drawn_columns(1500, 30, 1500));
  EXPECT_LT(solved.residual, 1e-8);
  EXPECT_EQ(solved.size.entries, 30 * 31 / 2);
}

TEST(AugmentedSystemOnRanks, FactorizesFrontsOfSeveralTiles) {
  const Solved solved = solve_augmented(drawn_columns(900, 2000, 5));
  EXPECT_LT(solved.residual, 1e-9);
  EXPECT_GT(solved.size.entries, 500 * 500 / 2);
}

TEST(AugmentedSystem, SolvesWithDependentRows) {
  SparseMatrix rows = drawn_columns(30, 10, 8);
  for (int copied = 0; copied < 3; ++copied) {
    for (auto k = rows.start[copied]; k < rows.start[copied + 1]; ++k) rows.push(rows.index[k], 2 * rows.value[k]);
    rows.end_column();
  }
  const Solved solved = solve_augmented(rows.transposed(), 1e-30);
  EXPECT_EQ(solved.replaced_pivots, 3);
  EXPECT_LT(solved.residual, 1e-10);
}

TEST(AugmentedSystem, TakesEmptyLinesAndNoLines) {
  for (const auto& [rows, columns, length] : {std::array{0, 0, 0}, {0, 3, 0}, {3, 0, 0}, {4, 5, 0}, {9, 2, 1}})
    EXPECT_LT(solve_augmented(drawn_columns(rows, columns, length)).residual, 1e-12);
}

}  // namespace
}  // namespace bsf::linalg
