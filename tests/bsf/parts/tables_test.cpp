#include "bsf/io/replace.hpp"
#include "bsf/parts/csv_rows.hpp"
#include "bsf/parts/matrix_market.hpp"
#include "tests/bsf/parts/lists.hpp"

namespace bsf::test {
namespace {

using Rows = std::vector<std::vector<double>>;

Rows csv_rows_in(const std::string& text, const std::vector<std::string>& columns = {}) {
  const ScratchFolder folder;
  Farm farm(cluster(), {.threads = 2});
  auto list = read_csv_rows<std::vector<double>>(farm, folder.write("t", text), columns);
  return gathered(list);
}

TEST(CsvRowsOnRanks, WhatSpreadsheetsSaveGivesTheSameRows) {
  for (const char* text : {"1,0.5\n-2,3e2", "x,y\n1,0.5\n\n# a note\n-2,300\n,\n", "Title\n\nx;y;\n1;0,5;\n-2;300;\n",
                           "sep=|\nx|y\n1|0.5\n-2|300\n", "\"x\",\"y\nin m\"\r\n\"1\",\"0,5\"\r\n-2 , 300\r\n",
                           "# x y\n 1  0.5 \n-2 300\n", "x\ty\n1\t0.5\n-2\t300\n"}) {
    EXPECT_EQ(csv_rows_in(text), (Rows{{1, 0.5}, {-2, 300}})) << text;
  }
  EXPECT_EQ(csv_rows_in(replaced(std::string(200, '\n'), "\n", "#key=value\n") + "1,2\n"), (Rows{{1, 2}}));
  EXPECT_EQ(csv_rows_in(""), Rows{});
  EXPECT_EQ(csv_rows_in("x,y\n"), Rows{});
}

TEST(CsvRowsOnRanks, OtherColumnsMayHoldAnyText) {
  // Inside the quotes are lines that look like rows, and blocks begin there.
  std::string text = "name,y,note,x\n";
  Rows rows;
  for (int k = 0; k < 150; ++k) {
    const char* note = k % 3 == 0 ? "5\" disk" : "\"a\nb,7,c,8\n\"\"d\"\",7,\"\"e,8\n\"";
    text += fmt::format("#{},{},{},{}\n", k, 2 * k, note, k);
    rows.push_back({1.0 * k, 2.0 * k});
  }
  EXPECT_EQ(csv_rows_in(text, {"x", "Y"}), rows);
  EXPECT_EQ(refusal([&] { csv_rows_in(replaced(text, "#120,240", "#120,n/a"), {"y"}); }),
            "t:362: 'n/a' is not a number");
  EXPECT_EQ(refusal([&] { csv_rows_in(text + "a,1,\"open,2\nb,3,c,4\n", {"x"}); }),
            "t:452: a quotation mark is not closed");
}

TEST(CsvRowsOnRanks, FaultsAreNamed) {
  const auto error = [](const char* text, const std::vector<std::string>& columns = {}) {
    return refusal([&] { csv_rows_in(text, columns); });
  };
  EXPECT_EQ(error("1,x\n2,3\n"), "t:1: 'x' is not a number");
  EXPECT_EQ(error("1,2\n#3,4\n"), "t:2: '#3' is not a number");
  EXPECT_EQ(error("a,b\nc,d\n"), "t:2: 'c' is not a number");
  EXPECT_EQ(error("1,2\n3\n4,5\n"), "t:2: cell 2 is empty, but needs a number");
  EXPECT_THAT(error("x,y\n1,5,2\n"), testing::StartsWith("t:2: '2' stands beyond the table's 2 columns"));
  EXPECT_THAT(error("x,y\n1,\"1,234\"\n"), testing::StartsWith("t:2: the comma in '1,234' may mark"));
  EXPECT_THAT(error("mass,y\n1,2\n", {"y", "mas"}), testing::StartsWith("t:1: no column 'mas'; did you mean 'mass'?"));
  EXPECT_EQ(error("x,x\n1,2\n", {"x"}), "t:1: two columns are called 'x'");
}

TEST(CsvRowsOnRanks, EachFileOfASetHasItsHeading) {
  using Point = std::array<double, 2>;
  const ScratchFolder folder;
  Farm farm(cluster());
  std::vector files = {folder.write("a", "x,y\n1,2\n"), folder.write("b", ""), folder.write("c", "T\nx,y\n3,4\n")};
  auto points = read_csv_rows<Point>(farm, files);
  EXPECT_EQ(gathered(points), (std::vector<Point>{{1, 2}, {3, 4}}));
  EXPECT_EQ(refusal([&] { read_csv_rows<double>(farm, files); }), "a:1: 2 columns are here, but 1 are needed");
  files.push_back(folder.write("d", "y,x\n5,6\n"));
  EXPECT_THAT(refusal([&] { read_csv_rows<Point>(farm, files); }), testing::StartsWith("d:1: the columns"));
}

Rows market_entries_in(const std::string& text) {
  const ScratchFolder folder;
  Farm farm(cluster(), {.threads = 3});
  MatrixEntries matrix = read_matrix_entries(farm, folder.write("m", "%%MatrixMarket matrix " + text));
  Rows rows = {{1.0 * matrix.rows, 1.0 * matrix.columns}};
  for (const auto [row, column, value] : gathered(matrix.entries)) rows.push_back({1.0 * row, 1.0 * column, value});
  return rows;
}

TEST(MatrixMarketOnRanks, EachKindGivesItsEntries) {
  EXPECT_EQ(market_entries_in("coordinate real general\n% c\n\n2 3 2\n1 3 1.5D1\n% c\n2 1 0 % c"),
            (Rows{{2, 3}, {0, 2, 15}, {1, 0, 0}}));
  EXPECT_EQ(market_entries_in("coordinate pattern symmetric\n3 3 3\n1 1\n1 2\n2 3\n"),
            (Rows{{3, 3}, {0, 0, 1}, {0, 1, 1}, {1, 0, 1}, {1, 2, 1}, {2, 1, 1}}));
  EXPECT_EQ(market_entries_in("Coordinate Integer Skew-Symmetric\n2 2 1\n2 1 4\n"),
            (Rows{{2, 2}, {1, 0, 4}, {0, 1, -4}}));
  EXPECT_EQ(market_entries_in("array real general\n2 2\n1\n2\n3\n4\n"),
            (Rows{{2, 2}, {0, 0, 1}, {1, 0, 2}, {0, 1, 3}, {1, 1, 4}}));
  EXPECT_EQ(market_entries_in("array real symmetric\n2 2\n1\n2\n3\n"),
            (Rows{{2, 2}, {0, 0, 1}, {0, 0, 0}, {1, 0, 2}, {0, 1, 2}, {1, 1, 3}, {1, 1, 0}}));
  EXPECT_EQ(market_entries_in("array real skew-symmetric\n3 3\n1\n2\n3\n"),
            (Rows{{3, 3}, {1, 0, 1}, {0, 1, -1}, {2, 0, 2}, {0, 2, -2}, {2, 1, 3}, {1, 2, -3}}));
  EXPECT_EQ(market_entries_in("coordinate real general\n2 2 0\n"), (Rows{{2, 2}}));
}

TEST(MatrixMarketOnRanks, FaultsAreNamed) {
  const auto error = [](const char* text) { return refusal([&] { market_entries_in(text); }); };
  EXPECT_EQ(error("coordinate real general\n2 2 3\n1 1 1\n2 2 1\n"), "m:4: the file ends after 2 of its 3 entries");
  EXPECT_EQ(error("coordinate real general\n2 2 1\n1 1 1\n%\n2 2 1\n"),
            "m:5: there are more entries than the 1 announced");
  EXPECT_EQ(error("coordinate real general\n2 2 1\n3 1 1\n"), "m:3: expected a row from 1 to 2, found '3'");
  EXPECT_EQ(error("coordinate real general\n2 2 1\n1 1 inf\n"), "m:3: expected a finite number, found 'inf'");
  EXPECT_EQ(error("coordinate real general\n2 2 1\n1 1 1 2\n"), "m:3: unexpected '2'");
  EXPECT_EQ(error("coordinate real symmetric\n2 2 2\n2 1 1\n1 2 1\n"),
            "m:4: a symmetric file may hold one triangle only");
  EXPECT_EQ(error("coordinate real skew-symmetric\n2 2 1\n1 1 1\n"), "m:3: a skew-symmetric matrix has no diagonal");
  EXPECT_EQ(error("coordinate real symmetric\n2 3 1\n"), "m:2: a symmetric matrix must be square");
  EXPECT_THAT(error("coordinate complex general\n"), testing::StartsWith("m:1: cannot read a file of the kind"));
}

}  // namespace
}  // namespace bsf::test
