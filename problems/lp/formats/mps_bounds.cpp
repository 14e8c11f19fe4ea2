#include <fmt/format.h>

#include <algorithm>

#include "bsf/error.hpp"
#include "bsf/io/text.hpp"
#include "problems/lp/formats/format.hpp"
#include "problems/lp/formats/mps_sections.hpp"

namespace bsf::lp {

std::optional<MpsColumns::Bound> MpsColumns::bound_of(std::string_view code) {
  constexpr std::array<std::string_view, 11> codes = {"up", "lo", "fx", "fr", "mi", "pl", "bv", "li", "ui", "sc", "si"};
  for (std::size_t k = 0; k < codes.size(); ++k) {
    if (equal_ignoring_case(code, codes[k])) return static_cast<Bound>(k);
  }
  return std::nullopt;
}

bool MpsColumns::needs_value(Bound bound) {
  return bound == Bound::up || bound == Bound::lo || bound == Bound::fx || bound == Bound::li || bound == Bound::ui;
}

MpsRecord MpsColumns::free_bound(const MpsWords& words) const {
  const auto& word = words.word;
  if (words.count == 4) return {word[0], word[1], {{{word[2], word[3]}}}};
  if (words.count < 3) return {word[0], {}, {{{words.count == 2 ? word[1] : "", {}}}}};
  // Two operands are a column and its value, or a set and a column.
  const auto is_column = [&](std::string_view name) {
    return shares_bounds_ || builder_.columns.find(name) != NameIndex::absent;
  };
  const bool may_be_value = is_column(word[1]) && parse_mps_number(word[2]);
  const bool value_expected = needs_value(bound_of(word[0]).value_or(Bound::up)) || bound_set_.is_unnamed();
  const bool is_value = is_column(word[2]) ? may_be_value && value_expected : may_be_value || value_expected;
  if (is_value) return {word[0], {}, {{{word[1], word[2]}}}};
  return {word[0], word[1], {{{word[2], {}}}}};
}

int MpsColumns::find_bounded(std::string_view name) {
  // Bounds mostly follow the order of the columns, and a look at the next name saves a cache miss in the index.
  const bool is_next = bounded_ + 1 < builder_.columns.size() && builder_.columns[bounded_ + 1] == name;
  bounded_ = is_next ? bounded_ + 1 : builder_.columns.find(name);
  ++lookups_.all;
  lookups_.found += bounded_ != NameIndex::absent ? 1 : 0;
  // PuLP gives bounds to a variable that is used nowhere without declaring it.
  if (bounded_ != NameIndex::absent || shares_bounds_ || !builder_.written_by_pulp) return bounded_;
  open_column(name);
  return column_;
}

Fault MpsColumns::read_bound(const MpsRecord& record) {
  const auto bound = bound_of(record.code);
  if (!bound) return quoted(record.code) + " is not a bound type: UP, LO, FX, FR, MI, PL, BV, LI or UI";
  const auto& [name, number] = record.entries[0];
  if (name.empty()) return "the column's name is missing";
  if (!record.entries[1].name.empty() || !record.entries[1].number.empty()) return "a line in BOUNDS holds one bound";
  const int column = find_bounded(name);
  if (column == NameIndex::absent && !shares_bounds_)
    return "the column " + quoted(name) + " is not declared in COLUMNS";
  double value = 0;
  if (needs_value(*bound) || !number.empty()) {
    if (auto fault = read_mps_number(number, name, value)) return fault;
  }
  if (!bound_set_.includes(record.name, builder_, lines_.line_number()) || column == NameIndex::absent)
    return std::nullopt;

  const double lower = builder_.model.column_lower[column];
  const double upper = builder_.model.column_upper[column];
  set_bound(*bound, column, as_bound(value));
  const bool changed = lower != builder_.model.column_lower[column] || upper != builder_.model.column_upper[column];
  if (changed && columns_[column].has(*bound)) {
    lines_.fail(fmt::format("the {} bound of the column {} is given twice", record.code, quoted(name)));
  }
  columns_[column].bounds |= 1U << static_cast<unsigned>(*bound);
  return std::nullopt;
}

void MpsColumns::share_bounds() {
  shares_bounds_ = true;
  bound_set_ = FirstSet("BOUNDS");
  lookups_ = {};
  std::ranges::fill(builder_.model.column_lower, 0.0);
  std::ranges::fill(builder_.model.column_upper, infinity);
  for (Column& column : columns_) column.bounds = 0;
}

void MpsColumns::set_bound(Bound bound, int column, double value) {
  const std::int64_t line = lines_.line_number();
  const std::string_view name = builder_.columns[column];
  double& lower = builder_.model.column_lower[column];
  double& upper = builder_.model.column_upper[column];
  if (bound == Bound::sc || bound == Bound::si)
    builder_.refuse_nonlinear("the semi-continuous column " + quoted(name), line);
  if (bound == Bound::bv || bound == Bound::li || bound == Bound::ui) builder_.declare_integer(column, line);
  if (bound == Bound::lo || bound == Bound::li || bound == Bound::fx) lower = value;
  if (bound == Bound::up || bound == Bound::ui || bound == Bound::fx) upper = value;
  if (bound == Bound::mi || bound == Bound::fr) lower = -infinity;
  if (bound == Bound::pl || bound == Bound::fr) upper = infinity;
  if (bound == Bound::bv) {
    lower = 0;
    upper = 1;
  }
  builder_.require_attainable(lower, upper, name, line);
}

void MpsColumns::apply_default_bounds() {
  Model& model = builder_.model;
  bool noted_negative = false;
  bool noted_binary = false;
  for (int j = 0; j < model.columns(); ++j) {
    const Column& column = columns_[j];
    if (column.marked_integer && column.bounds == 0) {
      model.column_upper[j] = 1;
      if (std::exchange(noted_binary, true)) continue;
      builder_.note(0, "an integer column with no bounds, such as " + quoted(builder_.columns[j]) + ", lies in [0, 1]");
    } else if (model.column_upper[j] < 0 && model.column_lower[j] == 0 && !builder_.written_by_pulp &&
               !column.has(Bound::lo) && !column.has(Bound::li) && !column.has(Bound::fx) && !column.has(Bound::bv)) {
      model.column_lower[j] = -infinity;
      if (std::exchange(noted_negative, true)) continue;
      builder_.note(0, "a column with only a negative upper bound, such as " + quoted(builder_.columns[j]) +
                           ", has the lower bound -infinity");
    }
  }
}

}  // namespace bsf::lp
