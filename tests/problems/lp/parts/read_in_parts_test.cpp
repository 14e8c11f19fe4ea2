#include "problems/lp/parts/read_in_parts.hpp"

#include <gtest/gtest.h>

#include <cstdlib>

#include "bsf/predict/rehearsal/rehearsal.hpp"
#include "problems/lp/parts/part_digest.hpp"
#include "problems/lp/scaling.hpp"
#include "tests/problems/lp/parts/mps_texts.hpp"
#include "tests/support/scratch_folder.hpp"

namespace bsf::lp {
namespace {

int seeds(int usually) {
  const char* given = std::getenv("BSF_SEEDS");
  return given != nullptr ? std::stoi(given) : usually;
}

void expect_same_model(const Model& got, const Model& wanted) {
  EXPECT_EQ(model_digest(got), model_digest(wanted));
  EXPECT_EQ(std::tie(got.name, got.objective_name, got.matrix.rows),
            std::tie(wanted.name, wanted.objective_name, wanted.matrix.rows));
  for (const auto names : {&Frame::row_names, &Frame::column_names}) {
    EXPECT_EQ((got.*names).text, (wanted.*names).text);
    EXPECT_EQ((got.*names).start, (wanted.*names).start);
  }
}

/// Returns whether the file was read in parts, and expects that to have been as in one process.
bool reads_in_parts(const std::filesystem::path& file, int ranks, ReadOptions options = {.relax = true}) {
  std::vector<std::string> remarks;
  options.note = [&](const std::string& remark) { remarks.push_back(remark); };
  Rehearsal engine(ranks);
  Farm farm(engine, {.threads = 1});
  const auto parts = read_in_parts(farm, file, options);
  const std::vector<std::string> remarks_of_parts = std::exchange(remarks, {});
  if (!parts) {
    EXPECT_TRUE(remarks_of_parts.empty());
    return false;
  }
  Model whole;
  EXPECT_NO_THROW(whole = read_model(file, options));
  EXPECT_EQ(remarks_of_parts, remarks);
  expect_same_model(parts->gather({}), whole);
  EXPECT_EQ(parts->digest(), model_digest(whole));
  return true;
}

TEST(ReadInParts, ReadsUsualFilesAsOneProcessDoes) {
  const ScratchFolder folder;
  for (int seed = 0; seed < seeds(150); ++seed) {
    SCOPED_TRACE(seed);
    EXPECT_TRUE(reads_in_parts(folder.write("model", MpsText(seed).text()), 2 + (seed % 6)));
  }
}

TEST(ReadInParts, AcceptsNothingElseOfDamagedFiles) {
  const ScratchFolder folder;
  int accepted = 0;
  for (int seed = 0; seed < seeds(300); ++seed) {
    SCOPED_TRACE(seed);
    MpsText text(seed);
    for (int count = 0; count <= seed % 2; ++count) text.damage();
    accepted += reads_in_parts(folder.write("model", text.text()), 2 + (seed % 5), {.relax = seed % 7 != 0}) ? 1 : 0;
  }
  EXPECT_GT(accepted, seeds(300) / 10);
}

TEST(ReadInParts, ReadsTheDialectsAndNoneOfTheRefusedFiles) {
  const char* given = std::getenv("BSF_MODELS");
  const std::filesystem::path models = given != nullptr ? given : "../shared/models";
  if (!std::filesystem::is_directory(models / "dialects"))
    GTEST_SKIP() << "needs the test models `dialects` and `refused`";
  for (const int ranks : {2, 3, 8}) {
    for (const auto& file : std::filesystem::directory_iterator(models / "dialects")) {
      SCOPED_TRACE(file.path());
      EXPECT_EQ(reads_in_parts(file, ranks, {}), file.path().extension() == ".mps");
    }
    for (const auto& file : std::filesystem::directory_iterator(models / "refused")) {
      EXPECT_FALSE(reads_in_parts(file, ranks, {})) << file.path();
    }
  }
}

/// Columns x0 to x39, with `late` after them and then `rest`.
std::string forty_columns(std::string_view late, std::string_view rest = "") {
  std::string text = "ROWS\n N cost\n L r\n L s\nCOLUMNS\n";
  for (int j = 0; j < 40; ++j) text += fmt::format(" x{} cost 1 r 2\n", j);
  return fmt::format("{}{}RHS\n RHS r 1\n{}ENDATA\n", text, late, rest);
}

TEST(ReadInParts, LeavesWhatIsUnusualToTheMaster) {
  const ScratchFolder folder;
  ASSERT_TRUE(reads_in_parts(folder.write("model", forty_columns(" x38 s 1\n", "BOUNDS\n UP B x1 4\n")), 3));
  for (const std::string& text :
       {forty_columns(" x0 s 1\n"), forty_columns(" $x s 1\n"), forty_columns(" caf\xE9 s 1\n"),
        forty_columns("", "COLUMNS\n y s 1\n"), forty_columns("", "ROWS\n L late\n"),
        forty_columns("", "BOUNDS\n UP B x1 4\nBOUNDS\n LO B x1 1\n"),
        "*SENSE:Minimize\n" + forty_columns("", "BOUNDS\n UP B undeclared 4\n"), std::string("min x\nend\n")}) {
    const auto file = folder.write("model", text);
    EXPECT_NO_THROW(read_model(file)) << text;
    EXPECT_FALSE(reads_in_parts(file, 3)) << text;
  }
}

TEST(ReadInParts, LeavesAFileThatIsMostlyRowsToTheMaster) {
  const ScratchFolder folder;
  std::string text = forty_columns("");
  for (int i = 0; i < 3000; ++i) text.insert(text.find("COLUMNS"), fmt::format(" L row{}\n", i));
  EXPECT_TRUE(reads_in_parts(folder.write("model", text), 1));
  EXPECT_FALSE(reads_in_parts(folder / "model", 2));
}

TEST(ReadInParts, HoldsAllPartsTogetherToTheLimits) {
  const ScratchFolder folder;
  const auto file = folder.write("model", forty_columns(""));
  EXPECT_TRUE(reads_in_parts(file, 4, {.limits = {.rows = 2, .columns = 40, .nonzeros = 40}}));
  EXPECT_FALSE(reads_in_parts(file, 4, {.limits = {.rows = 1}}));
  EXPECT_FALSE(reads_in_parts(file, 4, {.limits = {.columns = 39}}));
  EXPECT_FALSE(reads_in_parts(file, 4, {.limits = {.nonzeros = 39}}));
  EXPECT_THROW(reads_in_parts(file, 4, {.stop = Stop(0)}), Stopped);
}

TEST(PartedModel, TellsOfItsColumnsWhatTheWholeModelDoes) {
  const ScratchFolder folder;
  for (int seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    const auto file = folder.write("model", MpsText(seed).text());
    Rehearsal engine(3);
    Farm farm(engine, {.threads = 1});
    const auto parts = read_in_parts(farm, file, {.relax = true});
    const Model whole = read_model(file, {.relax = true});

    std::vector<double> factors = parts->geometric_row_factors();
    if (factors.empty()) factors.assign(whole.rows(), 1.0);
    EXPECT_EQ(factors, Scaling::geometric(whole.matrix).row);
    std::vector<double> sample;
    sample_entries(whole.matrix, 0, 7, sample);
    EXPECT_EQ(parts->sample_entries(7), sample);
    EXPECT_EQ(parts->line_lengths().rows, LineLengths::of(whole).rows);
    EXPECT_EQ(parts->line_lengths().short_or_fixed_columns, LineLengths::of(whole).short_or_fixed_columns);
  }
}

}  // namespace
}  // namespace bsf::lp
