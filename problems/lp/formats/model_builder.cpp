#include "problems/lp/formats/model_builder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bsf/error.hpp"
#include "bsf/io/encoding.hpp"
#include "bsf/io/text.hpp"

namespace bsf::lp {
namespace {

// Bounds, cost, offsets and hash slots of one row or column, without the text of its name.
constexpr std::size_t bytes_a_vector = 96;

bool is_utf8(std::string_view text) { return valid_utf8_length(text) == text.size(); }

std::string to_utf8(std::string_view text) { return is_utf8(text) ? std::string(text) : from_windows_1252(text); }

}  // namespace

void ModelBuilder::add_row(double lower, double upper) {
  if (model.rows() == options_.limits.rows) refuse_count("rows", options_.limits.rows);
  account(bytes_a_vector);
  model.row_lower.push_back(lower);
  model.row_upper.push_back(upper);
}

std::pair<int, bool> ModelBuilder::column(std::string_view name) {
  const auto result = columns.insert(name);
  if (!result.second) return result;
  if (model.columns() == options_.limits.columns) refuse_count("columns", options_.limits.columns);
  account(bytes_a_vector + name.size());
  model.cost.push_back(0);
  model.column_lower.push_back(0);
  model.column_upper.push_back(infinity);
  return result;
}

void ModelBuilder::require_attainable(double lower, double upper, std::string_view name, std::int64_t line) const {
  if (lower != infinity && upper != -infinity) return;
  fail(line, fmt::format("{} must be {}, which no number is; a bound is infinite from {} on",
                         name.empty() ? "the row" : quoted(name),
                         lower == infinity ? "at least +infinity" : "at most -infinity", infinite_bound));
}

void ModelBuilder::declare_integer(int column, std::int64_t line) {
  if (!options_.relax) {
    fail(line,
         fmt::format("the column {} is integer, and bsf solves linear programs only; --relax solves the relaxation",
                     quoted(columns[column])));
  }
  if (!std::exchange(has_noted_relaxation, true))
    note(line, "integer columns are taken as continuous: this is the model's relaxation");
}

void ModelBuilder::refuse_nonlinear(const std::string& what, std::int64_t line) const {
  fail(line, "the model has " + what + ", and bsf solves linear programs only");
}

void ModelBuilder::fail(std::int64_t line, const std::string& cause) const {
  throw InputError({lines_.name(), line}, cause);
}

void ModelBuilder::note(std::int64_t line, const std::string& text) const {
  if (held_remarks != nullptr) held_remarks->push_back({line, text});
  if (options_.note) options_.note(InputError({lines_.name(), line}, text).what());
}

Model ModelBuilder::finish() && {
  model.row_names = in_utf8(std::move(rows));
  model.column_names = in_utf8(std::move(columns));
  model.name = to_utf8(model.name);
  model.objective_name = to_utf8(model.objective_name);
  model.matrix.rows = model.rows();
  model.sense = options_.sense.value_or(model.sense);
  if (has_converted_names)
    note(0, "some names are not UTF-8 and are taken as Windows-1252; save the file as UTF-8 to be sure");
  return std::move(model);
}

void ModelBuilder::refuse_count(const char* what, std::int64_t limit) const {
  lines_.fail(fmt::format("the model has more than the limit of {} {}", limit, what));
}

// An array that doubles needs twice its size at once, and any solve needs more than that.
void ModelBuilder::check_memory() {
  if (const auto shortage = memory_shortage(2 * static_cast<double>(bytes_)))
    lines_.fail("up to this line, " + *shortage);
  next_memory_check_ = bytes_ + bytes_ / 2;
}

// The code page of a name changes no number, so a guess that is announced does no harm.
Names ModelBuilder::in_utf8(NameIndex index) {
  Names names = std::move(index).release();
  if (std::ranges::all_of(names.text, is_ascii)) return names;
  NameIndex decoded;
  for (int i = 0; i < names.size(); ++i) {
    const std::string name = to_utf8(names[i]);
    has_converted_names = has_converted_names || name != names[i];
    if (!decoded.insert(name).second) {
      fail(0, "the name " + bsf::quoted(name) + " is written in two encodings; save the file as UTF-8");
    }
  }
  return std::move(decoded).release();
}

void drop_zeros(SparseMatrix& matrix) {
  if (std::ranges::find(matrix.value, 0.0) == matrix.value.end()) return;
  std::int64_t kept = 0;
  std::int64_t k = 0;
  for (std::int64_t& end : matrix.start) {
    for (; k < end; ++k) {
      if (matrix.value[k] == 0) continue;
      matrix.index[kept] = matrix.index[k];
      matrix.value[kept++] = matrix.value[k];
    }
    end = kept;
  }
  matrix.index.resize(kept);
  matrix.value.resize(kept);
}

}  // namespace bsf::lp
