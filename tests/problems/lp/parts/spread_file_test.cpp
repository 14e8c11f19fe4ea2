// A file that is read in parts and spread over panels, beside the same file in one process.
#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>

#include "bsf/io/input.hpp"
#include "bsf/predict/rehearsal/rehearsal.hpp"
#include "problems/lp/formats/solution_file.hpp"
#include "problems/lp/parts/read_in_parts.hpp"
#include "problems/lp/pieces/panel_list.hpp"
#include "problems/lp/summary.hpp"
#include "tests/problems/lp/parts/mps_texts.hpp"
#include "tests/support/scratch_folder.hpp"

namespace bsf::lp {
namespace {

struct GatherColumnUnits {
  using Order = Nothing;
  using Result = Concatenation<std::array<double, 3>>;
  static void map(const Order& /*order*/, const Panel& panel, Result& all) {
    for (Index j = panel.own.begin; j < panel.own.end; ++j) {
      all.items.push_back(
          {panel.units.of_column[j], panel.units.of_reduced_cost[j], panel.units.typical_price_term[j]});
    }
  }
};

struct SetValues {
  using Order = std::span<const double>;
  using Result = Nothing;
  static void map(const Order& x, Panel& panel, Result& /*result*/) {
    panel.x.assign(x.begin() + panel.range.begin, x.begin() + panel.range.end);
  }
};

/// The seed also chooses the ranks, and whether the panels lie beside the parts, in a grid, or anyhow.
struct SpreadFile {
  SpreadFile(const std::string& text, int seed)
      : file(folder.write("model", text)),
        whole(read_model(file, {.relax = true})),
        engine(seed % 2 == 0 ? 4 : 6),
        run(engine),
        source(read_in_parts(run.farm(), file, {.relax = true}), run) {
    const int ranks = engine.ranks();
    const auto [count, copies] = std::array{std::pair(ranks, 1), std::pair(ranks / 2, 2), std::pair(7, 1)}[seed % 3];
    panels = PanelList<Panel>::spread(run, source, Storage::narrow, count, copies);
  }

  /// Any numbers will do for a check of the measures.
  [[nodiscard]] Solution some_answer() const {
    Solution solution{Status::optimal};
    for (int j = 0; j < whole.columns(); ++j) solution.x.push_back(j % 3 == 0 ? -1e-9 : std::sin(j));
    for (int i = 0; i < whole.rows(); ++i) solution.dual.push_back(std::cos(i));
    return solution;
  }

  Solution spread(Solution solution) {
    panels->step<SetValues>(std::exchange(solution.x, {}));
    solution.spread = panels;
    return solution;
  }

  ScratchFolder folder;
  std::filesystem::path file;
  Model whole;
  Rehearsal engine;
  Run run;
  Source source;
  std::shared_ptr<PanelList<Panel>> panels;
};

TEST(SpreadFile, HasTheUnitsOfTheWholeModelToTheBit) {
  const char* seeds = std::getenv("BSF_SEEDS");
  for (int seed = 0; seed < (seeds != nullptr ? std::stoi(seeds) : 150); ++seed) {
    SCOPED_TRACE(seed);
    SpreadFile both(MpsText(seed).text(), seed);
    const Model& whole = both.whole;
    Units wanted(whole);
    Units got(both.source.row_frame(), both.source, both.panels->row_units());
    const auto of_row = [&](Units& units, int i) {
      const double bound = std::isinf(whole.row_lower[i]) ? whole.row_upper[i] : whole.row_lower[i];
      return std::array{units.of_row(i, bound), units.of_dual(i), units.typical_row_term(i)};
    };
    for (int i = 0; i < whole.rows(); ++i) ASSERT_EQ(of_row(got, i), of_row(wanted, i)) << i;
    EXPECT_EQ(got.of_objective(), wanted.of_objective());
    const auto columns = both.panels->step<GatherColumnUnits>().items;
    for (int j = 0; j < whole.columns(); ++j) {
      ASSERT_EQ(columns[j], (std::array{wanted.of_column(j), wanted.of_reduced_cost(j), wanted.typical_price_term(j)}));
    }
  }
}

TEST(SpreadFile, GetsTheVerdictAndTheSummaryOfTheWholeModel) {
  for (int seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    SpreadFile both(MpsText(seed).text(), seed);
    Solution held = both.some_answer();
    Solution spread = both.spread(held);
    const Verdict wanted = certify(both.whole, held);
    const Verdict got = certify(both.source.row_frame(), both.source, spread);
    EXPECT_EQ(std::tie(got.passed, got.is_near, got.is_far), std::tie(wanted.passed, wanted.is_near, wanted.is_far));
    for (const auto residual : {&Residuals::primal, &Residuals::dual, &Residuals::gap}) {
      EXPECT_NEAR(spread.residuals.*residual, held.residuals.*residual, 1e-12 * held.residuals.*residual);
    }
    Source whole(both.whole);
    EXPECT_EQ(summarize(both.source), summarize(whole));
    EXPECT_EQ(explain_infeasibility(both.source, {}), explain_infeasibility(whole, {}));
    EXPECT_EQ(both.source.digest(), whole.digest());
    EXPECT_EQ(both.source.entries(), nullptr);
    EXPECT_EQ(both.source.row_frame().columns(), 0);
  }
}

TEST(SpreadFile, AChangedValueBreaksTheSeal) {
  SpreadFile both("ROWS\n N cost\n G r\nCOLUMNS\n x r 1\n y r 1\nRHS\n B r 1\nENDATA\n", 0);
  Solution solution = both.spread({Status::feasible, {0, 1}});
  EXPECT_TRUE(certify(both.source.row_frame(), both.source, solution).passed);
  EXPECT_TRUE(certify_once(both.source.row_frame(), both.source, solution).passed);
  both.spread({Status::feasible, {0, 0.5}});
  EXPECT_FALSE(certify_once(both.source.row_frame(), both.source, solution).passed);
}

std::string bytes_of(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  return {std::istreambuf_iterator<char>(stream), {}};
}

void expect_files_as_from_the_master(SpreadFile& both, Status status, std::initializer_list<const char*> names) {
  Solution spread = both.spread(both.some_answer());
  certify(both.source.row_frame(), both.source, spread);
  spread.status = status;
  spread.ray = spread.dual;
  Solution held = spread;
  gather(held);
  for (const char* name : names) {
    write_solution(both.whole, held, both.folder / name);
    const std::string wanted = bytes_of(both.folder / name);
    write_solution(both.source.row_frame(), spread, both.folder / name);
    EXPECT_TRUE(bytes_of(both.folder / name) == wanted) << name;
  }
}

TEST(SpreadFile, WritesTheSolutionByteForByteAsTheMasterDoes) {
  for (int seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    SpreadFile both(MpsText(seed).text(), seed);
    for (const Status status : {Status::optimal, Status::infeasible}) {
      expect_files_as_from_the_master(both, status, {"s.json", "s.csv", "s.sol", "s.csv.gz"});
    }
  }
}

TEST(SpreadFile, PassesOnAndWritesMoreThanABatch) {
  std::string text = "ROWS\n N cost\n L r\nCOLUMNS\n #größe\"=, r 1\n";
  for (int j = 0; j < 70'000; ++j) text += fmt::format(" column_with_a_long_name_{} r 3\n", j);
  SpreadFile both(text + "ENDATA\n", 4);
  expect_files_as_from_the_master(both, Status::optimal, {"s.csv"});
  EXPECT_EQ(both.source.model().column_names.text, both.whole.column_names.text);
}

}  // namespace
}  // namespace bsf::lp
