// The syntax of one line of an MPS file. A data line has up to six fields:
//
//   field    code  name  entry name  entry number  entry name  entry number
//   columns  2-3   5-12  15-22       25-36         40-47       50-61
//
// Fixed format finds them by these columns, so names may hold blanks or be left out. Free format splits at blanks.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace bsf::lp {

enum class MpsSection : std::uint8_t { name, sense, objective, rows, columns, rhs, ranges, bounds, nonlinear, end };

struct MpsHeader {
  MpsSection section;
  std::string_view keyword;
  std::string_view content;  ///< Of a nonlinear section, for the refusal.
};

/// The section that `word` opens, in any case.
std::optional<MpsHeader> mps_section(std::string_view word);

/// The first words of a line: one more than any record has.
struct MpsWords {
  std::array<std::string_view, 7> word;
  std::size_t count = 0;
};

/// `line` comes from a LineReader, whose padding this reads.
void split_words(std::string_view line, MpsWords& words);

/// The same, and whether the line is neither empty nor a comment.
inline bool split_statement(std::string_view line, MpsWords& words) {
  if (line.starts_with('*')) return false;
  split_words(line, words);
  return words.count > 0 && words.word[0] != "*" && words.word[0] != "$";
}

struct MpsEntry {
  std::string_view name;
  std::string_view number;
};

/// Absent fields are empty.
struct MpsRecord {
  std::string_view code;
  std::string_view name;
  std::array<MpsEntry, 2> entries;
};

/// Nothing if the line does not keep to the fixed columns. These count bytes or, failing that, characters. A number
/// may run past its field, and columns 73 to 80 may number the lines.
std::optional<MpsRecord> fixed_record(std::string_view line);

/// Also takes Fortran's exponents, as in 1D+3.
std::optional<double> parse_mps_number(std::string_view text);

/// The far bound of a ranged row: rhs + |range| if `upward`, else rhs - |range|. Not every pair of bounds is a double
/// apart, so a range of more than 17 digits is added in extended precision. `range` is a valid number.
double range_bound(double rhs, std::string_view range, bool upward);

}  // namespace bsf::lp
