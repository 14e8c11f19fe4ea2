#include "problems/lp/column_facts.hpp"

#include <algorithm>
#include <cmath>

#include "bsf/farm/reductions.hpp"
#include "problems/lp/parts/parted_model.hpp"
#include "problems/lp/source.hpp"

namespace bsf::lp {

Magnitudes& Magnitudes::add(std::span<const double> values) {
  double low = least;
  double high = most;
  const double* data = values.data();
#pragma omp simd reduction(min : low) reduction(max : high)
  for (std::size_t k = 0; k < values.size(); ++k) {
    const double size = std::abs(data[k]);
    low = size > 0 && size < low ? size : low;
    high = size > high && size < infinity ? size : high;
  }
  return *this = {low, high};
}

void Magnitudes::merge(const Magnitudes& other) { *this = {std::min(least, other.least), std::max(most, other.most)}; }

ColumnRanges ColumnRanges::of(const Model& model) {
  return {Magnitudes().add(model.matrix.value), Magnitudes().add(model.cost),
          Magnitudes().add(model.column_lower).add(model.column_upper)};
}

void ColumnRanges::merge(const ColumnRanges& other) {
  matrix.merge(other.matrix);
  costs.merge(other.costs);
  bounds.merge(other.bounds);
}

void sample_entries(const SparseMatrix& matrix, std::int64_t first, std::int64_t stride, std::vector<double>& sample) {
  for (auto k = (stride - (first % stride)) % stride; k < matrix.nonzeros(); k += stride)
    sample.push_back(matrix.value[k]);
}

LineLengths LineLengths::of(const Model& model) {
  LineLengths lengths{std::vector<int>(model.matrix.rows)};
  for (const int row : model.matrix.index) ++lengths.rows[row];
  for (int j = 0; j < model.columns(); ++j) {
    const bool is_fixed = model.column_lower[j] == model.column_upper[j];
    lengths.short_or_fixed_columns += model.matrix.indices(j).size() <= 2 || is_fixed ? 1 : 0;
  }
  return lengths;
}

void LineLengths::merge(const LineLengths& other) {
  bsf::merge(rows, other.rows);
  short_or_fixed_columns += other.short_or_fixed_columns;
}

ColumnRanges column_ranges(Source& source) {
  return source.parts() ? source.parts()->column_ranges() : ColumnRanges::of(source.model());
}

LineLengths line_lengths(Source& source) {
  return source.parts() ? source.parts()->line_lengths() : LineLengths::of(source.model());
}

std::vector<double> sample_entries(Source& source, std::int64_t stride) {
  if (source.parts()) return source.parts()->sample_entries(stride);
  std::vector<double> sample;
  sample_entries(source.model().matrix, 0, stride, sample);
  return sample;
}

}  // namespace bsf::lp
