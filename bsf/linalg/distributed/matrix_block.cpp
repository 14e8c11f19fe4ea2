#include "bsf/linalg/distributed/matrix_block.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <ranges>

namespace bsf::linalg::detail {
namespace {

/// Runs may span so many columns for each entry.
constexpr Index most_columns_per_entry = 4;
constexpr Index widest_gap_filled = 16;
constexpr Index least_entries_per_run = 32;
/// From this mean length on, partial sums are worth their set-up.
constexpr Index long_row = 16;

bool comes_before(const Triplet& one, const Triplet& other) {
  return one.row != other.row ? one.row < other.row : one.column < other.column;
}

/// Stable. In a short row each entry counts those before it, which takes no branch that the data decide.
void sort_by_column(std::span<Triplet> row) {
  constexpr int short_row = 24;
  if (row.size() > short_row) return void(std::ranges::stable_sort(row, {}, &Triplet::column));
  std::array<std::int64_t, short_row> keys;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  std::array<double, short_row> values;      // NOLINT(cppcoreguidelines-pro-type-member-init)
  keys.fill(std::numeric_limits<std::int64_t>::max());
  for (int k = 0; k < std::ssize(row); ++k) {
    keys[k] = (std::int64_t{row[k].column} << 8) + k;
    values[k] = row[k].value;
  }
  for (int k = 0; k < std::ssize(row); ++k) {
    std::int64_t place = 0;
#pragma omp simd reduction(+ : place)
    for (int other = 0; other < short_row; ++other) place += keys[other] < keys[k] ? 1 : 0;
    row[place].column = static_cast<int>(keys[k] >> 8);
    row[place].value = values[k];
  }
}

std::vector<Triplet> sorted_by_row(Range rows, std::span<const Triplet> entries) {
  std::vector<std::size_t> ends(rows.size() + 1);
  for (const Triplet& entry : entries) ++ends[entry.row - rows.begin + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<Triplet> sorted(entries.size());
  for (const Triplet& entry : entries) sorted[ends[entry.row - rows.begin]++] = entry;
  for (Index i = 0; i < rows.size(); ++i)
    sort_by_column(std::span(sorted).first(ends[i]).subspan(i > 0 ? ends[i - 1] : 0));
  return sorted;
}

/// Sorted entries, with the rows as the columns of the result.
SparseMatrix compress(Range rows, std::span<const Triplet> entries) {
  SparseMatrix result{.start = std::vector<std::int64_t>(rows.size() + 1),
                      .index = std::vector<int>(entries.size()),
                      .value = std::vector<double>(entries.size())};
  std::int64_t count = 0;
  auto next = entries.begin();
  for (Index i = rows.begin; i < rows.end; ++i) {
    while (next != entries.end() && next->row == i) {
      const int column = next->column;
      double value = next->value;
      while (++next != entries.end() && next->column == column && next->row == i) value += next->value;
      result.index[count] = column;
      result.value[count] = value;
      count += value != 0 ? 1 : 0;
    }
    result.start[i - rows.begin + 1] = count;
  }
  result.index.resize(count);
  result.value.resize(count);
  return result;
}

void choose_columns(const SparseMatrix& rows, MatrixBlock& block) {
  const Index entries = rows.nonzeros();
  if (entries == 0) return;
  int least = rows.index[0];
  int most = least;
  for (const int column : rows.index) {
    least = std::min(least, column);
    most = std::max(most, column);
  }
  block.runs = {{least, most + Index{1}}};
  if (block.runs[0].size() <= most_columns_per_entry * entries) return;

  std::vector<int> columns = rows.index;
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
  if (block.runs.size() == 1) {
    const auto first = static_cast<int>(block.runs[0].begin);
    for (int& column : columns) column -= first;
    return static_cast<int>(block.runs[0].size());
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
  SparseMatrix compressed = std::ranges::is_sorted(entries, comes_before)
                                ? compress(rows, entries)
                                : compress(rows, sorted_by_row(rows, entries));
  choose_columns(compressed, block);
  const int width = localize(block, compressed.index);
  const auto nonzeros = static_cast<double>(compressed.nonzeros());
  Lines lines(uniform_storage(width, nonzeros / static_cast<double>(std::max<Index>(rows.size() * width, 1))), width);
  lines.reserve(rows.size(), nonzeros);
  lines.append(LinesView::of(compressed));
  block.lines = lines;  // A copy has no spare room.
  return block;
}

const double* MatrixBlock::fetch(const Reads<double>& x, BlockScratch& scratch) const {
  if (runs.size() == 1) {
    // The rows read these in no order that the processor could foresee.
    constexpr Index cache_line = 8;
    const Range run = runs[0];
    const double* in_place = x[run].data();
    for (Index j = std::max(std::exchange(scratch.cached_end, run.end), run.begin); j < run.end; j += cache_line)
      __builtin_prefetch(in_place + (j - run.begin));
    return in_place;
  }
  std::vector<double>& buffer = scratch.buffer;
  if (std::ssize(buffer) < lines.width()) buffer.resize(lines.width());
  double* next = buffer.data();
  for (const Range run : runs) next = std::ranges::copy(x[run], next).out;
  for (const int column : singles) *next++ = x[column];
  return buffer.data();
}

void MatrixBlock::multiply(const Reads<double>& x, double* products, BlockScratch& scratch) const {
  const std::span<const double> near(fetch(x, scratch), lines.width());
  const int count = lines.size();
  lines.with_lines([&](auto line_at) {
    if constexpr (std::is_same_v<decltype(line_at(0)), DenseLine>) {
      for (int i = 0; i < count; ++i) products[i] = dot({line_at(i).values, near.size()}, near);
    } else if (std::ssize(lines.values()) >= long_row * count) {
      for (int i = 0; i < count; ++i) products[i] = line_at(i).dot(near.data());
    } else {
      for (int i = 0; i < count; ++i) {
        const auto row = line_at(i);
        prefetch_pair(row.values + read_ahead);
        __builtin_prefetch(row.indices + read_ahead);
        products[i] = times(row, near);
      }
    }
  });
}

void MatrixBlock::add_rows(std::span<const double> factors, const Adds<double>& sums, BlockScratch& scratch) const {
  const bool is_in_place = runs.size() == 1;
  if (!is_in_place) scratch.buffer.assign(lines.width(), 0);
  double* next = is_in_place ? sums[runs[0]].data() : scratch.buffer.data();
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

double MatrixBlock::at(Index row, Index column) const {
  const auto single = std::ranges::lower_bound(singles, column);
  Index local = single != singles.end() && *single == column ? single - singles.begin() : -1;
  Index before = 0;
  for (const Range run : runs) {
    if (run.contains(column)) local = before + column - run.begin;
    before += run.size();
  }
  double value = 0;
  if (local < 0) return value;
  lines.with_lines([&](auto line_at) {
    const auto line = line_at(static_cast<int>(row - rows.begin));
    const auto stored = std::views::iota(0, line.size);
    const auto k = std::ranges::partition_point(stored, [&](int at) { return line.index(at) < local; });
    if (k != stored.end() && line.index(*k) == local) value = line.values[*k];
  });
  return value;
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
