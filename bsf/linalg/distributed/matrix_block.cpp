#include "bsf/linalg/distributed/matrix_block.hpp"

#include <algorithm>
#include <numeric>

namespace bsf::linalg::detail {
namespace {

/// Runs may span so many columns for each entry.
constexpr Index most_columns_per_entry = 4;
constexpr Index widest_gap_filled = 16;
constexpr Index least_entries_per_run = 32;
/// From this mean length on, partial sums are worth their set-up.
constexpr Index long_row = 16;

/// The rows as the columns of the result.
SparseMatrix compress(Range rows, std::span<const Triplet> entries) {
  std::vector<std::size_t> ends(rows.size() + 1);
  for (const Triplet& entry : entries) ++ends[entry.row - rows.begin + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<std::pair<int, const Triplet*>> sorted(entries.size());
  for (const Triplet& entry : entries) sorted[ends[entry.row - rows.begin]++] = {entry.column, &entry};

  SparseMatrix result;
  result.index.reserve(entries.size());
  result.value.reserve(entries.size());
  auto next = sorted.begin();
  for (Index i = 0; i < rows.size(); ++i) {
    const auto end = sorted.begin() + static_cast<std::ptrdiff_t>(ends[i]);
    if (!std::is_sorted(next, end)) std::sort(next, end);
    while (next != end) {
      const int column = next->first;
      double value = 0;
      for (; next != end && next->first == column; ++next) value += next->second->value;
      if (value != 0) result.push(column, value);
    }
    result.end_column();
  }
  return result;
}

void choose_columns(std::vector<int> columns, MatrixBlock& block) {
  if (columns.empty()) return;
  const Index entries = std::ssize(columns);
  const auto [least, most] = std::ranges::minmax(columns);
  block.runs = {{least, most + Index{1}}};
  if (block.runs[0].size() <= most_columns_per_entry * entries) return;

  std::ranges::sort(columns);
  std::vector<Range> runs;
  Index width = 0;
  for (const int column : columns) {
    if (runs.empty() || column > runs.back().end + widest_gap_filled) runs.push_back({column, column});
    width += column + 1 - std::exchange(runs.back().end, column + 1);
  }
  if (std::ssize(runs) * least_entries_per_run <= entries && width <= most_columns_per_entry * entries) {
    block.runs = runs;
  } else {
    block.runs = std::vector<Range>();
    block.singles.assign(columns.begin(), std::unique(columns.begin(), columns.end()));
  }
}

/// Gives the columns the block's own numbers, and returns how many there are of those.
int localize(const MatrixBlock& block, std::span<int> columns) {
  if (block.runs.empty()) {
    for (int& column : columns)
      column = static_cast<int>(std::ranges::lower_bound(block.singles, column) - block.singles.begin());
    return static_cast<int>(block.singles.size());
  }
  std::vector<Index> ends;
  for (const Range run : block.runs) ends.push_back((ends.empty() ? 0 : ends.back()) + run.size());
  for (int& column : columns) {
    const auto run = std::ranges::upper_bound(block.runs, Index{column}, {}, &Range::end);
    column = static_cast<int>(ends[run - block.runs.begin()] - (run->end - column));
  }
  return static_cast<int>(ends.back());
}

}  // namespace

MatrixBlock MatrixBlock::make(Range rows, std::span<const Triplet> entries) {
  MatrixBlock block{rows};
  SparseMatrix compressed = compress(rows, entries);
  choose_columns(compressed.index, block);
  const int width = localize(block, compressed.index);
  const auto nonzeros = static_cast<double>(compressed.nonzeros());
  Lines lines(uniform_storage(width, nonzeros / static_cast<double>(std::max<Index>(rows.size() * width, 1))), width);
  lines.reserve(rows.size(), nonzeros);
  lines.append(LinesView::of(compressed));
  block.lines = lines;  // A copy has no spare room.
  return block;
}

const double* MatrixBlock::fetch(const Reads<double>& x, std::vector<double>& buffer) const {
  if (runs.size() == 1) return x[runs[0]].data();
  if (std::ssize(buffer) < lines.width()) buffer.resize(lines.width());
  double* next = buffer.data();
  for (const Range run : runs) next = std::ranges::copy(x[run], next).out;
  for (const int column : singles) *next++ = x[column];
  return buffer.data();
}

void MatrixBlock::multiply(const Reads<double>& x, double* products, std::vector<double>& buffer) const {
  const std::span<const double> near(fetch(x, buffer), lines.width());
  const int count = lines.size();
  lines.with_lines([&](auto line_at) {
    if (std::ssize(lines.values()) >= long_row * count) {
      for (int i = 0; i < count; ++i) products[i] = line_at(i).dot(near.data());
    } else {
      for (int i = 0; i < count; ++i) products[i] = times(line_at(i), near);
    }
  });
}

void MatrixBlock::add_rows(std::span<const double> factors, const Adds<double>& sums,
                           std::vector<double>& buffer) const {
  const bool is_in_place = runs.size() == 1;
  if (!is_in_place) buffer.assign(lines.width(), 0);
  double* next = is_in_place ? sums[runs[0]].data() : buffer.data();
  lines.with_lines([&](auto line_at) {
    for (int i = 0; i < lines.size(); ++i) {
      if (factors[i] != 0) line_at(i).add_to(next, factors[i]);
    }
  });
  if (is_in_place) return;
  for (const Range run : runs) {
    for (double& total : sums[run]) total += *next++;
  }
  for (const int column : singles) sums[column] += *next++;
}

void MatrixBlock::scale(const double* row_factors, const double* column_factors) {
  double* value = lines.values().data();
  lines.with_lines([&](auto line_at) {
    for (int i = 0; i < lines.size(); ++i)
      for_each_entry(line_at(i), [&](int j, double old) { *value++ = row_factors[i] * old * column_factors[j]; });
  });
}

std::vector<Triplet> MatrixBlock::entries() const {
  std::vector<int> columns = singles;
  for (const Range run : runs) {
    for (Index column = run.begin; column < run.end; ++column) columns.push_back(static_cast<int>(column));
  }
  std::vector<Triplet> result;
  result.reserve(lines.values().size());
  lines.with_lines([&](auto line_at) {
    for (int i = 0; i < lines.size(); ++i) {
      for_each_entry(line_at(i), [&](int j, double value) {
        if (value != 0) result.push_back({static_cast<int>(rows.begin + i), columns[j], value});
      });
    }
  });
  return result;
}

}  // namespace bsf::linalg::detail
