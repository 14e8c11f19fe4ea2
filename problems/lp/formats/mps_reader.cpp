#include "problems/lp/formats/mps_reader.hpp"

#include <fmt/format.h>

#include <utility>

#include "bsf/error.hpp"
#include "bsf/io/text.hpp"
#include "problems/lp/formats/format.hpp"

namespace bsf::lp {

void read_mps(LineReader& lines, ModelBuilder& builder) {
  MpsReader reader(lines, builder);
  while (const auto header = reader.read_section()) {
    reader.open_section(*header);
    if (header->section == MpsSection::end) break;
  }
  reader.read_trailer();
  reader.finish_rows();
  reader.finish_columns();
  reader.finish_objective();
}

std::optional<MpsHeader> MpsReader::read_section(std::int64_t end) {
  while (next_line()) {
    if (lines_.line_offset() >= end) return std::nullopt;
    if (section() == MpsSection::columns && free_reading_first() && columns_.read_usual_entries(words_)) continue;
    if (const auto header = as_header()) return header;
    read_data();
  }
  lines_.fail("the file ends without ENDATA, so it may be cut short");
}

void MpsReader::finish_objective() {
  if (builder_.written_by_lp_solve && builder_.model.sense == Sense::minimize) follow_lp_solve();
  if (builder_.maximize_comment_line != 0 && !has_sense_ && !builder_.sense_is_imposed()) {
    builder_.note(builder_.maximize_comment_line,
                  "*SENSE:Maximize is only a comment; without the line OBJSENSE MAX this file means minimize");
  }
}

// lp_solve writes the constant of the objective that it minimizes. Under OBJSENSE MAX that is the usual sign.
void MpsReader::follow_lp_solve() {
  if (builder_.model.constant != 0) {
    builder_.model.constant = -builder_.model.constant;
    builder_.note(0, "lp_solve wrote this file, so the objective's right-hand side is its constant, not minus it");
  }
  if (builder_.lp_solve_maximum_line != 0) {
    builder_.note(builder_.lp_solve_maximum_line,
                  "lp_solve negated a maximization to write it, so the maximum is minus this file's optimum");
  }
}

// Moves to the next line that is neither empty nor a comment.
inline bool MpsReader::next_line() {
  while (const auto line = lines_.next()) {
    line_ = *line;
    if (split_statement(line_, words_)) return true;
  }
  return false;
}

// Data may start in column 1 and a header may be indented, and a set or column may be called RHS or NAME.
std::optional<MpsHeader> MpsReader::as_header() const {
  const bool indented = is_blank(line_.front());
  const bool alone = words_.count == 1 || words_.word[1].front() == '$';
  if (indented && has_rows_ && !alone) return std::nullopt;
  if (indented && section() == MpsSection::objective && awaits_value_) return std::nullopt;
  const auto header = mps_section(words_.word[0]);
  if (!header || alone || !has_rows_) return header;
  const bool is_entry = rows_.find(words_.word[1]) != NameIndex::absent && words_.count > 2;
  const bool is_unnamed_entry = rows_.find(words_.word[0]) != NameIndex::absent;
  return is_entry || is_unnamed_entry ? std::nullopt : header;
}

void MpsReader::open_section(const MpsHeader& header) {
  if (awaits_value_) builder_.fail(header_line_, fmt::format("{} has no value", header_.keyword));
  header_ = header;
  header_line_ = lines_.line_number();
  has_rows_ = has_rows_ || section() == MpsSection::rows;
  awaits_value_ = section() == MpsSection::sense || section() == MpsSection::objective;
  std::string_view rest = line_;
  take_word(rest);
  if (section() == MpsSection::name) builder_.model.name = trim(rest);
  if (awaits_value_ && words_.count > 1) read_value(trim(rest));
}

void MpsReader::read_value(std::string_view value) {
  if (!std::exchange(awaits_value_, false)) refuse_stray_line();
  if (section() == MpsSection::objective) {
    rows_.choose_objective(value);
    return;
  }
  const auto sense = sense_of(value);
  if (!sense) lines_.fail("OBJSENSE is MIN or MAX, not " + quoted(value));
  if (std::exchange(has_sense_, true) && *sense != builder_.model.sense) lines_.fail("OBJSENSE is given twice");
  builder_.model.sense = *sense;
}

void MpsReader::read_data() {
  if (section() == MpsSection::name) refuse_stray_line();
  if (section() == MpsSection::nonlinear) refuse_nonlinear(header_, header_line_);
  const bool had_comment = cut_comment();
  if (words_.count == 0) return;
  if (section() == MpsSection::sense || section() == MpsSection::objective) {
    read_value(trim(line_));
  } else if (section() == MpsSection::columns && had_comment && words_.count == 1) {
    columns_.open_column(words_.word[0]);
  } else if (const Fault fault = read_either_layout()) {
    if (section() == MpsSection::columns && columns_.read_marker(words_)) return;
    if (words_.count == 1 && !is_blank(line_.front())) refuse_stray_line();
    refuse(*fault);
  }
}

// A dollar sign starts a comment from field 3 on, unless it starts a known name.
bool MpsReader::cut_comment() {
  constexpr std::ptrdiff_t field_3 = 14;
  const std::size_t first = section() == MpsSection::rows || section() == MpsSection::bounds ? 2 : 1;
  for (std::size_t k = 0; k < words_.count; ++k) {
    const std::string_view word = words_.word[k];
    if (word.front() != '$' || (k < first && word.data() - line_.data() < field_3)) continue;
    if (rows_.find(word) != NameIndex::absent || builder_.columns.find(word) != NameIndex::absent) continue;
    line_ = {line_.data(), word.data()};
    words_.count = k;
    return true;
  }
  return false;
}

// Words that start in their fixed fields read the same both ways, and the free reading is at hand.
inline bool MpsReader::free_reading_first() const {
  if (!fixed_so_far) return true;
  const auto offset = [&](std::size_t k) { return words_.word[k].data() - line_.data(); };
  const std::size_t name = section() == MpsSection::bounds ? 1 : 0;
  const bool fits = words_.count == name + 3 || (words_.count == name + 5 && offset(name + 3) == 39);
  return fits && offset(name) == 4 && offset(name + 1) == 14 && offset(name + 2) > 22;
}

Fault MpsReader::read_either_layout() {
  if (free_reading_first()) {
    Fault fault = read_free();
    if (!fault) return fault;
    const auto fixed = fixed_record(line_);
    return fixed && !read_record(*fixed) ? std::nullopt : fault;
  }
  const auto fixed = fixed_record(line_);
  const Fault fixed_fault = fixed ? read_record(*fixed) : std::nullopt;
  if (fixed && !fixed_fault) return std::nullopt;
  const Fault free_fault = read_free();
  if (!free_fault) fixed_so_far = false;
  return free_fault && fixed && !fixed->entries[0].name.empty() ? fixed_fault : free_fault;
}

Fault MpsReader::read_free() {
  const std::size_t count = words_.count;
  const auto word = [&](std::size_t k) { return k < count ? words_.word[k] : std::string_view(); };
  if (section() == MpsSection::rows) return read_record({word(0), word(1), {{{word(2), {}}}}});
  if (count > (section() == MpsSection::bounds ? 4U : 5U)) {
    return fmt::format("the line has too many fields for {}; a name may hold blanks only within the fixed columns",
                       header_.keyword);
  }
  if (section() == MpsSection::bounds) return read_record(columns_.free_bound(words_));
  // An even number of words in RHS or RANGES means that the set has no name.
  const std::size_t named = section() == MpsSection::columns ? 1 : count % 2;
  return read_record(
      {{}, named == 1 ? word(0) : "", {{{word(named), word(named + 1)}, {word(named + 2), word(named + 3)}}}});
}

Fault MpsReader::read_record(const MpsRecord& record) {
  if (section() == MpsSection::columns) return columns_.read_entries(record);
  if (section() == MpsSection::rows) return rows_.read_row(record);
  if (section() == MpsSection::rhs) return rows_.read_rhs(record);
  if (section() == MpsSection::ranges) return rows_.read_range(record);
  return columns_.read_bound(record);
}

// Reading to the end checks a compressed file's checksum, and finds the quadratic part that some files append.
void MpsReader::read_trailer() {
  if (!has_rows_) lines_.fail("the file has no ROWS section");
  const std::int64_t end_line = lines_.line_number();
  bool ignored = false;
  while (next_line()) {
    const auto header = mps_section(words_.word[0]);
    if (header && header->section == MpsSection::nonlinear) refuse_nonlinear(*header, lines_.line_number());
    ignored = true;
  }
  if (ignored) builder_.note(end_line, "the text after ENDATA is ignored");
}

void MpsReader::refuse_nonlinear(const MpsHeader& header, std::int64_t line) const {
  builder_.refuse_nonlinear(fmt::format("{} ({})", header.content, header.keyword), line);
}

void MpsReader::refuse(const std::string& cause) const {
  const bool looks_blank = line_.find("\u00A0") != std::string_view::npos;
  lines_.fail(looks_blank ? cause + "; the line holds a no-break space, which is not a blank" : cause);
}

void MpsReader::refuse_stray_line() const {
  refuse(quoted(words_.word[0]) +
         " is not a section of an MPS file: NAME, OBJSENSE, OBJNAME, ROWS, COLUMNS, RHS, RANGES, BOUNDS or ENDATA");
}

}  // namespace bsf::lp
