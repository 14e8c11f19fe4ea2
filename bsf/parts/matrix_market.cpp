#include "bsf/parts/matrix_market.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "bsf/io/number.hpp"
#include "bsf/io/text.hpp"
#include "bsf/parts/read_text.hpp"

namespace bsf::detail {
namespace {

constexpr Index most_market_size = 1'000'000'000'000'000;

Index take_whole(std::string_view& rest, std::string_view what, Index least, Index most) {
  const std::string_view word = take_word(rest);
  const double number = parse_number(word).value_or(-1);
  if (number < static_cast<double>(least) || number > static_cast<double>(most) || number != std::floor(number)) {
    throw InputError({}, fmt::format("expected {} from {} to {}, found {}", what, least, most, quoted(word)));
  }
  return static_cast<Index>(number);
}

double take_finite(std::string_view& rest) {
  const std::string_view word = take_word(rest);
  std::optional<double> number = parse_number(word);
  if (!number) {
    std::string text(word);
    std::ranges::replace_if(text, [](char letter) { return lower_case(letter) == 'd'; }, 'e');  // Fortran's exponent
    number = parse_number(text);
  }
  if (!number || std::isinf(*number)) throw InputError({}, "expected a finite number, found " + quoted(word));
  return *number;
}

std::size_t take_choice(std::string_view& rest, const std::vector<std::string>& valid) {
  const std::string_view word = take_word(rest);
  for (std::size_t k = 0; k < valid.size(); ++k) {
    if (equal_ignoring_case(word, valid[k])) return k;
  }
  throw InputError({}, fmt::format("cannot read a file of the kind {}; {}", quoted(word), suggest(word, valid)));
}

bool is_market_comment(std::string_view text) {
  text = trim(text);
  return text.empty() || text.front() == '%';
}

void require_line_end(std::string_view rest) {
  if (!is_market_comment(rest)) throw InputError({}, "unexpected " + quoted(trim(rest)));
}

// The row less the column, or 0 if the line does not give them.
double below_diagonal(std::string_view line) {
  const std::optional<double> row = parse_number(take_word(line));
  const std::optional<double> column = parse_number(take_word(line));
  return row && column ? *row - *column : 0;
}

struct MarketFormat {
  using Element = MatrixEntry;

  Index rows = 0;
  Index columns = 0;
  Index announced = 0;
  int mirror = 0;  // The factor from an entry to its mirror image.
  bool dense = false;
  bool pattern = false;
  bool lower = true;  // The triangle that a symmetric file holds.

  void read_banner(std::string_view rest) {
    if (!is_any_of(take_word(rest), {"%%MatrixMarket", "%MatrixMarket"})) {
      throw InputError(
          {}, "a Matrix Market file starts with a line such as `%%MatrixMarket matrix coordinate real general`");
    }
    take_choice(rest, {"matrix"});
    dense = take_choice(rest, {"coordinate", "array"}) == 1;
    std::vector<std::string> fields = {"real", "double", "integer", "unsigned-integer"};
    if (!dense) fields.emplace_back("pattern");
    pattern = fields[take_choice(rest, fields)] == "pattern";
    mirror = std::array{0, 1, 1, -1}[take_choice(rest, {"general", "symmetric", "hermitian", "skew-symmetric"})];
  }

  void read_sizes(std::string_view rest) {
    rows = take_whole(rest, "the number of rows", 1, most_market_size);
    columns = take_whole(rest, "the number of columns", 1, dense ? most_market_size / rows : most_market_size);
    if (mirror != 0 && rows != columns) throw InputError({}, "a symmetric matrix must be square");
    const Index in_array = mirror == 0 ? rows * columns : rows * (rows + mirror) / 2;
    announced = dense ? in_array : take_whole(rest, "the number of entries", 0, most_market_size);
    require_line_end(rest);
  }

  [[nodiscard]] int count(std::string_view line) const {
    if (is_market_comment(line)) return 0;
    // A line of an array does not show whether it is on the diagonal.
    return mirror != 0 && (dense || below_diagonal(line) != 0) ? 2 : 1;
  }

  // An array holds its columns in turn: a symmetric one from the diagonal down, a skew-symmetric one from below it.
  [[nodiscard]] MatrixEntry place_in_array(Index number) const {
    if (mirror == 0) return {number % rows, number / rows};
    // Counted from the end, the columns have 1, 2, 3, ... entries.
    const Index from_end = announced - 1 - number;
    auto shorter = static_cast<Index>((std::sqrt((8 * static_cast<double>(from_end)) + 1) - 1) / 2);
    while (shorter * (shorter + 1) / 2 > from_end) --shorter;
    return {rows - 1 - (from_end - (shorter * (shorter + 1) / 2)), rows - 1 - shorter - (mirror < 0 ? 1 : 0)};
  }

  void parse(const Record& record, MatrixEntry& entry) const {
    if (record.number >= announced) {
      throw InputError({}, fmt::format("there are more entries than the {} announced", announced));
    }
    std::string_view rest = record.text;
    if (dense) {
      entry = place_in_array(record.number);
    } else {
      entry.row = take_whole(rest, "a row", 1, rows) - 1;
      entry.column = take_whole(rest, "a column", 1, columns) - 1;
    }
    entry.value = pattern ? 1 : take_finite(rest);
    require_line_end(rest);
    if (mirror != 0 && entry.value != 0) check_triangle(entry);
    if (record.part == 1) entry = {entry.column, entry.row, entry.row == entry.column ? 0 : mirror * entry.value};
  }

  void check_triangle(const MatrixEntry& entry) const {
    if (entry.row == entry.column) {
      if (mirror < 0) throw InputError({}, "a skew-symmetric matrix has no diagonal");
    } else if (lower != (entry.row > entry.column)) {
      throw InputError({}, "a symmetric file may hold one triangle only");
    }
  }
};

// The first nonzero off the diagonal tells. Errors are left for the lanes to find in their order.
bool holds_lower_triangle(LineReader& lines) {
  try {
    while (auto line = lines.next()) {
      const double below = below_diagonal(*line);
      take_word(*line);
      take_word(*line);
      if (below != 0 && parse_number(take_word(*line)) != 0.0) return below > 0;
    }
  } catch (const InputError&) {
    return true;
  }
  return true;
}

MarketFormat read_market_head(InputFile& file, const Stop& stop) {
  LineReader lines = file.lines(stop);
  MarketFormat format;
  try {
    std::optional<std::string_view> line = lines.next();
    while (line && trim(*line).empty()) line = lines.next();
    format.read_banner(line.value_or(""));
    do {
      line = lines.next();
      if (!line) lines.fail("the file ends before the line with its sizes");
    } while (is_market_comment(*line));
    format.read_sizes(*line);
  } catch (const InputError& error) {
    if (error.where().file.empty()) lines.fail(error.cause());
    throw;
  }
  file.head_lines = lines.line_number();
  format.lower = format.mirror == 0 || format.dense || holds_lower_triangle(lines);
  return format;
}

}  // namespace
}  // namespace bsf::detail

namespace bsf {

MatrixEntries read_matrix_entries(Farm& farm, const std::filesystem::path& file, const Stop& stop) {
  detail::Inputs inputs(file, detail::Inputs::Kind::text, stop);
  if (inputs.files.size() > 1) throw InputError({file.string()}, "a Matrix Market matrix is one file, not a folder");
  detail::InputFile& input = inputs.files.front();
  const detail::MarketFormat format = detail::read_market_head(input, stop);
  auto [entries, end] = detail::read_records(farm, inputs.files, format, stop);
  if (end.records < format.announced) {
    throw InputError({input.identity.name, end.lines},
                     fmt::format("the file ends after {} of its {} entries", end.records, format.announced));
  }
  return {std::move(entries), format.rows, format.columns, {input.identity.name, input.head_lines}};
}

}  // namespace bsf
