#include "problems/lp/parts/mps_probe.hpp"

#include <algorithm>
#include <span>

#include "problems/lp/formats/mps_sections.hpp"

namespace bsf::lp {
namespace {

/// The lines that begin after an offset, without the empty ones and the comments.
class Statements {
 public:
  Statements(const detail::InputFile& file, Index offset, const Stop& stop) : lines_(file.lines(stop, offset)) {
    lines_.next();
  }

  bool next() {
    while (const auto line = lines_.next()) {
      line_ = *line;
      if (split_statement(line_, words_)) return true;
    }
    return false;
  }

  [[nodiscard]] Index offset() const { return lines_.line_offset(); }
  [[nodiscard]] std::span<const std::string_view> words() const { return {words_.word.data(), words_.count}; }
  [[nodiscard]] bool is_header() const { return words_.count == 1; }
  [[nodiscard]] bool is_bound() const { return !is_header() && MpsColumns::is_bound_type(words_.word[0]); }
  [[nodiscard]] bool is_marker() const { return std::ranges::any_of(words(), is_marker_word); }
  [[nodiscard]] bool may_have_comment() const {
    return std::ranges::any_of(words(), [](std::string_view word) { return word.front() == '$'; });
  }

  /// The record of a line of COLUMNS that keeps to the fixed columns.
  [[nodiscard]] std::optional<MpsRecord> fixed_entry() const {
    const auto record = fixed_record(line_);
    return record && record->code.empty() && !record->entries[0].number.empty() ? record : std::nullopt;
  }

  [[nodiscard]] BoundsBlock as_block() const {
    BoundsBlock block{offset(), {words().begin() + 1, words().end()}};
    if (const auto record = fixed_record(line_)) block.names.emplace_back(record->entries[0].name);
    return block;
  }

 private:
  LineReader lines_;
  std::string_view line_;
  MpsWords words_;
};

}  // namespace

Index MpsProbe::end_of_columns(Index header) const {
  constexpr Index resolution = 1 << 16;
  Range around{header, file_.identity.bytes};
  while (around.size() > 1 + (file_.identity.bytes / resolution)) {
    const Index middle = around.begin + (around.size() / 2);
    Statements statements(file_, middle, stop_);
    const bool is_beyond = !statements.next() || statements.is_header() || statements.is_bound();
    (is_beyond ? around.end : around.begin) = middle;
  }
  return around.begin;
}

Index MpsProbe::next_column(Index offset) const {
  std::string last;
  for (Statements statements(file_, offset, stop_); statements.next();) {
    if (statements.is_marker()) last.clear();
    if (statements.is_marker() || statements.may_have_comment()) continue;
    const auto record = statements.fixed_entry();
    const std::string_view name = record ? record->name : statements.words().front();
    if (name.empty()) continue;
    if (!last.empty() && name != last) return statements.offset();
    last = name;
  }
  return file_.identity.bytes;
}

bool MpsProbe::looks_fixed(Index offset) const {
  constexpr int most_lines = 256;
  Statements statements(file_, offset, stop_);
  for (int line = 0; line < most_lines && statements.next() && !statements.is_header(); ++line) {
    if (!statements.fixed_entry() && !statements.is_marker() && !statements.may_have_comment()) return false;
  }
  return true;
}

std::vector<BoundsBlock> MpsProbe::cut_bounds(Index header, Index count) const {
  std::vector<BoundsBlock> blocks{{header}};
  Statements first(file_, header, stop_);
  if (!first.next() || !first.is_bound()) return blocks;
  for (const Range range : split_evenly(file_.identity.bytes - first.offset(), count)) {
    Statements statements(file_, first.offset() + range.begin, stop_);
    if (statements.next() && statements.is_bound() && statements.offset() > blocks.back().offset) {
      blocks.push_back(statements.as_block());
    }
  }
  return blocks;
}

}  // namespace bsf::lp
