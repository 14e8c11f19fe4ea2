#include "bsf/linalg/distributed_matrix.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "bsf/parts/scatter.hpp"
#include "bsf/predict/rehearsal/rehearsal.hpp"
#include "bsf/random.hpp"
#include "tests/support/support.hpp"

namespace bsf::linalg {
namespace {

using Values = std::vector<double>;

/// Small whole numbers, so that every sum is exact. Rows are dense, banded round a ring, scattered or empty, by turns
/// of eight; some entries repeat, and some are zero.
struct MixedRow {
  Index columns = 0;

  template <class Writer>
  void operator()(Index i, Writer& row) const {
    const Index kind = i / 8 % 4;
    for (Index k = 0; k < std::array<Index, 4>{columns, 24, 3, 0}[kind] && columns > 0; ++k) {
      const auto anywhere = static_cast<Index>(uniform(i, k) * static_cast<double>(columns));
      const Index j = std::array{k, (columns - 1 + ((columns - 1) * 9) + (k / 2) + (i % 8)) % columns, anywhere}[kind];
      row.add(j, std::floor(7 * uniform(k, i)) - 3);
    }
  }
};

struct TripletWriter {
  int row = 0;
  std::vector<Triplet> entries;
  void add(Index column, double value) { entries.push_back({row, static_cast<int>(column), value}); }
};

template <class Builder>
std::vector<Triplet> triplets(Index rows, const Builder& builder) {
  TripletWriter writer;
  for (; writer.row < rows; ++writer.row) builder(writer.row, writer);
  return writer.entries;
}

template <class Entry>
List<Entry> on_farm(Farm& farm, const std::vector<Entry>& entries) {
  List<Entry> list = farm.vector(std::ssize(entries), Entry{});
  scatter(entries, list);
  return list;
}

Values whole_numbers(Index size) {
  Values values(size);
  for (Index i = 0; i < size; ++i) values[i] = std::floor(9 * uniform(7, i)) - 4;
  return values;
}

Values product(Farm& farm, DistributedMatrix& a, bool transposes, const Values& x) {
  Axis& to = transposes ? a.columns() : a.rows();
  const List<double> arranged = (transposes ? a.rows() : a.columns()).arrange(on_farm(farm, x));
  List<double> y = to.vector(99);
  (transposes ? a.ref().transposed() : a.ref()).multiply(farm.team(), arranged, y);
  y = to.restore(std::move(y));
  return gather(y);
}

void expect_products(Farm& farm, DistributedMatrix a, const std::vector<Triplet>& entries) {
  const Values x = whole_numbers(a.columns().size());
  const Values y = whole_numbers(a.rows().size());
  Values ax(y.size());
  Values aty(x.size());
  for (const auto [i, j, value] : entries) {
    ax[i] += value * x[j];
    aty[j] += value * y[i];
  }
  EXPECT_EQ(product(farm, a, false, x), ax);
  EXPECT_EQ(product(farm, a, true, y), aty);
}

constexpr std::array all_cuts{MatrixCut::rows, MatrixCut::columns, MatrixCut::grid};

TEST(DistributedMatrix, EveryCutAndSourceGivesTheProducts) {
  for (const Layout layout : {Layout{1, 1}, Layout{6, 2}, Layout{5, 1, true}}) {
    Rehearsal ranks(layout.ranks);
    Farm farm(ranks, {layout.threads, layout.dedicated_master});
    for (const auto& [m, n] : {std::pair<Index, Index>{70, 900}, {150, 150}, {2, 3}, {0, 4}, {3, 0}}) {
      const std::vector<Triplet> entries = triplets(m, MixedRow{n});
      std::vector<Triplet> mirrored = entries;
      for (Triplet& entry : mirrored) std::swap(entry.row, entry.column);
      const double count = 16.0 * static_cast<double>(m);
      for (const MatrixCut cut : all_cuts) {
        SCOPED_TRACE(testing::Message() << layout.ranks << " ranks, " << m << " by " << n << ", cut " << int(cut));
        const MatrixOptions options{cut, Renumber::never, 0, 128};
        expect_products(farm, DistributedMatrix::from_rows(farm, {m, n, count}, MixedRow{n}, options), entries);
        expect_products(farm, DistributedMatrix::from_columns(farm, {n, m, count}, MixedRow{n}, options), mirrored);
        expect_products(
            farm,
            DistributedMatrix::from_entries(farm, {n, m}, on_farm(farm, mirrored), {cut, Renumber::always, 0, 128}),
            mirrored);
      }
    }
  }
}

TEST(DistributedMatrix, ManyEntriesTravelInRounds) {
  Rehearsal ranks(2);
  Farm farm(ranks, {1});
  std::vector<Triplet> entries(140'000);
  for (int k = 0; k < std::ssize(entries); ++k) entries[k] = {k * 7 % 500, k % 499, 1.0 + (k % 3)};
  expect_products(farm, DistributedMatrix::from_entries(farm, {500, 499}, on_farm(farm, entries)), entries);
}

/// A ring, whose nodes' numbers say nothing of their places.
struct ShuffledRing {
  static constexpr Index size = 4001;
  void operator()(Index i, auto& row) const {
    row.add(i, 5);
    for (const Index stride : {1571, 2 * 1571}) {
      row.add((i + stride) % size, 1);
      row.add((i + size - stride) % size, 2);
    }
  }
};

DistributedMatrix ring(Farm& farm, Renumber renumber, double products = 0) {
  constexpr Index n = ShuffledRing::size;
  return DistributedMatrix::from_rows(farm, {n, n, 5.0 * n}, ShuffledRing{}, {MatrixCut::rows, renumber, products, 16});
}

TEST(DistributedMatrix, IsRenumberedWhereThatPays) {
  Rehearsal ranks(4);
  Farm farm(ranks, {1});
  DistributedMatrix brief = ring(farm, Renumber::automatic, 10);
  DistributedMatrix lasting = ring(farm, Renumber::automatic, 1e5);
  EXPECT_FALSE(brief.rows().is_renumbered());
  EXPECT_TRUE(lasting.rows().is_renumbered());
  EXPECT_LT(10 * lasting.ghosts(), brief.ghosts());
  expect_products(farm, std::move(lasting), triplets(ShuffledRing::size, ShuffledRing{}));

  Rehearsal one(1);
  Farm alone(one, {1});
  EXPECT_FALSE(ring(alone, Renumber::automatic, 1e9).rows().is_renumbered());
}

TEST(DistributedMatrix, TheNumberingDependsOnTheDataAlone) {
  const auto numbering = [](int count, int threads) {
    Rehearsal ranks(count);
    Farm farm(ranks, {threads});
    Values numbers(ShuffledRing::size);
    std::iota(numbers.begin(), numbers.end(), 0);
    List<double> arranged = ring(farm, Renumber::always).rows().arrange(on_farm(farm, numbers));
    return gather(arranged);
  };
  const Values first = numbering(1, 1);
  EXPECT_FALSE(std::ranges::is_sorted(first));
  EXPECT_EQ(numbering(3, 2), first);
}

TEST(DistributedMatrix, AReproducibleFarmGivesTheSameBitsOnAnyRanks) {
  constexpr Index n = ShuffledRing::size;
  Values x(n);
  for (Index i = 0; i < n; ++i) x[i] = uniform(3, i);
  const auto products = [&](int count, int threads, MatrixCut cut, Renumber renumber) {
    Rehearsal ranks(count);
    Farm farm(ranks, {.threads = threads, .reproducible = true});
    auto a = DistributedMatrix::from_entries(farm, {n, n}, on_farm(farm, triplets(n, ShuffledRing{})),
                                             {cut, renumber, 1e9, 16});
    return std::pair(product(farm, a, false, x), product(farm, a, true, x));
  };
  for (const MatrixCut cut : all_cuts) {
    const Renumber renumber = cut == MatrixCut::columns ? Renumber::always : Renumber::automatic;
    EXPECT_EQ(products(1, 1, cut, renumber), products(4, 2, cut, renumber));
  }
}

TEST(DistributedMatrix, RefusesWhatDoesNotFit) {
  Rehearsal ranks(2);
  Farm farm(ranks, {1});
  EXPECT_THROW(DistributedMatrix::from_rows(farm, {2, 3}, MixedRow{4}), std::out_of_range);
  EXPECT_THROW(DistributedMatrix::from_entries(farm, {2, 3}, on_farm<Triplet>(farm, {{2, 0, 1}})), std::out_of_range);
  EXPECT_THROW(DistributedMatrix::from_rows(farm, {Index{1} << 31, 3}, MixedRow{3}), std::invalid_argument);
  EXPECT_THROW(DistributedMatrix::from_rows(farm, {2, 3}, MixedRow{3}, {.stop = Stop(0)}), Stopped);
  DistributedMatrix a = DistributedMatrix::from_rows(farm, {2, 3}, MixedRow{3});
  EXPECT_THROW(std::ignore = a.rows().arrange(farm.vector(3, 0.0)), std::invalid_argument);
  EXPECT_THROW(std::ignore = a.diagonal(), std::invalid_argument);
}

struct StoreAndSum {
  using Order = Writes<double>;
  using Result = double;
  static void map(const Order& y, double entry, double& sum, Index i) { sum += y[i] = entry; }
};

/// x ← AᵀA·x
struct PowerStep {
  MatrixRef a;
  ListRef<double> x, y;
  double sum = 0;
  bool operator()(Team team) {
    a.multiply_if<StoreAndSum>(false, team, x, y);
    sum = a.transposed().multiply<StoreAndSum>(team, y, x);
    return false;
  }
};

TEST(DistributedMatrixOnRanks, ADealtMatrixIsScaledAndMultipliedInALoop) {
  // [1 0 2]
  // [0 3 0]
  // [4 0 5]
  const SparseMatrix matrix{.rows = 3, .start = {0, 2, 3, 5}, .index = {2, 0, 1, 0, 2}, .value = {4, 1, 3, 2, 5}};
  for (const MatrixCut cut : all_cuts) {
    Farm farm(test::cluster(), {2, cut == MatrixCut::grid});
    DistributedMatrix a = DistributedMatrix::deal(farm, matrix, {.cut = cut, .block_entries = 1});
    a.scale(a.rows().arrange(on_farm<double>(farm, {1, 1, 2})), a.columns().arrange(on_farm<double>(farm, {1, -1, 1})));
    List<double> diagonal = a.diagonal();
    EXPECT_EQ(gather(diagonal), (Values{1, -3, 10}));
    List<double> x = a.columns().vector(1);
    const List<double> y = a.rows().vector();
    PowerStep step{a.ref(), x, y};
    farm.repeat(step, 2);
    // AᵀA = [65 0 82; 0 9 0; 82 0 104]
    EXPECT_EQ(gather(x), (Values{(65 * 147) + (82 * 186), 81, (82 * 147) + (104 * 186)}));
    EXPECT_EQ(step.sum, (147 * 147) + (186 * 186) + 81);
  }
}

}  // namespace
}  // namespace bsf::linalg
