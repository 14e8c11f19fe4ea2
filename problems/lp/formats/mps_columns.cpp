#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "bsf/error.hpp"
#include "bsf/io/number.hpp"
#include "bsf/io/text.hpp"
#include "problems/lp/formats/mps_sections.hpp"

namespace bsf::lp {
namespace {

std::string_view unquoted(std::string_view word) {
  const bool in_quotes =
      word.size() > 2 && (word.front() == '\'' || word.front() == '"') && word.back() == word.front();
  return in_quotes ? word.substr(1, word.size() - 2) : word;
}

}  // namespace

bool is_marker_word(std::string_view word) { return equal_ignoring_case(unquoted(word), "MARKER"); }

Fault MpsColumns::read_entries(const MpsRecord& record) {
  MpsRows::Values values;
  if (auto fault = rows_.resolve(record, values)) return fault;
  if (!record.name.empty()) open_column(record.name);
  if (column_ == NameIndex::absent) return "the column's name is missing";
  add_entry(values[0], record.entries[0].name);
  add_entry(values[1], record.entries[1].name);
  return std::nullopt;
}

[[gnu::flatten]] bool MpsColumns::read_usual_entries(const MpsWords& words) {
  if (words.count != 3 && words.count != 5) return false;
  MpsRows::Values values;
  for (std::size_t k = 0; 2 * k + 1 < words.count; ++k) {
    builder_.rows.prefetch(words.word[2 * k + 1]);
    const auto value = parse_number(words.word[2 * k + 2]);
    const int row = rows_.find(words.word[2 * k + 1]);
    if (row == NameIndex::absent || !value) return false;
    values[k] = {row, *value};
  }
  open_column(words.word[0]);
  add_entry(values[0], words.word[1]);
  add_entry(values[1], words.word[3]);
  return true;
}

void MpsColumns::open_column(std::string_view name) {
  if (column_ != NameIndex::absent && builder_.columns[column_] == name) return;
  const auto [column, is_new] = builder_.column(name);
  column_ = column;
  reopened_ = !is_new;
  if (is_new) {
    if (column > 0) builder_.model.matrix.end_column();
    columns_.emplace_back();
  }
  if (integer_marker_line_ != 0) {
    builder_.declare_integer(column, integer_marker_line_);
    columns_[column].marked_integer = true;
  }
}

void MpsColumns::add_entry(MpsRows::Value entry, std::string_view row_name) {
  const auto [row, value] = entry;
  if (row == MpsRows::discarded) return;
  if (std::isinf(value)) lines_.fail("the coefficient in the row " + quoted(row_name) + " is infinite");
  if (row == MpsRows::objective) {
    if (std::exchange(columns_[column_].has_cost, true)) refuse_duplicate(column_, row_name, lines_.line_number());
    builder_.model.cost[column_] = value;
    return;
  }
  builder_.count_nonzero();
  if (reopened_) {
    builder_.account(sizeof(Stray));
    strays_.push_back({column_, row, value, lines_.line_number()});
    return;
  }
  if (std::cmp_greater_equal(row, last_column_.size())) last_column_.resize(builder_.rows.size(), NameIndex::absent);
  if (std::exchange(last_column_[row], column_) == column_) refuse_duplicate(column_, row_name, lines_.line_number());
  builder_.model.matrix.push(row, value);
}

void MpsColumns::refuse_duplicate(int column, std::string_view row_name, std::int64_t line) const {
  builder_.fail(line, fmt::format("the entry of the column {} in the row {} is given twice",
                                  quoted(builder_.columns[column]), quoted(row_name)));
}

bool MpsColumns::read_marker(const MpsWords& words) {
  for (std::size_t k = 0; k + 1 < words.count; ++k) {
    if (!is_marker_word(words.word[k])) continue;
    const std::string_view kind = unquoted(words.word[k + 1]);
    if (equal_ignoring_case(kind, "SOSORG"))
      builder_.refuse_nonlinear("special ordered sets (SOS)", lines_.line_number());
    if (!is_any_of(kind, {"INTORG", "INTEND"})) continue;
    integer_marker_line_ = equal_ignoring_case(kind, "INTORG") ? lines_.line_number() : 0;
    column_ = NameIndex::absent;
    if (!columns_before_marker_) columns_before_marker_ = builder_.columns.size();
    return true;
  }
  return false;
}

std::optional<bool> MpsColumns::ends_among_integers() const {
  return columns_before_marker_ ? std::optional(integer_marker_line_ != 0) : std::nullopt;
}

void MpsColumns::mark_first_columns_integer() {
  for (int j = 0; j < columns_before_marker_.value_or(builder_.columns.size()); ++j) columns_[j].marked_integer = true;
}

void MpsColumns::finish() {
  if (!columns_.empty()) builder_.model.matrix.end_column();
  if (!strays_.empty()) merge_strays();
  drop_zeros(builder_.model.matrix);
  apply_default_bounds();
}

void MpsColumns::merge_strays() {
  std::ranges::stable_sort(strays_, {}, &Stray::column);
  const SparseMatrix first_lines = std::exchange(builder_.model.matrix, {});
  SparseMatrix& matrix = builder_.model.matrix;
  last_column_.assign(builder_.rows.size(), NameIndex::absent);
  auto stray = strays_.begin();
  for (int j = 0; j < first_lines.columns(); ++j) {
    for (auto k = first_lines.start[j]; k < first_lines.start[j + 1]; ++k) {
      last_column_[first_lines.index[k]] = j;
      matrix.push(first_lines.index[k], first_lines.value[k]);
    }
    for (; stray != strays_.end() && stray->column == j; ++stray) {
      if (std::exchange(last_column_[stray->row], j) == j) refuse_duplicate(j, builder_.rows[stray->row], stray->line);
      matrix.push(stray->row, stray->value);
    }
    matrix.end_column();
  }
}

}  // namespace bsf::lp
