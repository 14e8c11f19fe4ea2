// What the log and the choice of a method ask of a model's columns. Facts on runs of columns merge into those of all.
#pragma once

#include <span>
#include <vector>

#include "problems/lp/model.hpp"

namespace bsf::lp {

/// The range of the sizes of some numbers, without the zeros and the infinite ones.
struct Magnitudes {
  double least = infinity;
  double most = 0;

  Magnitudes& add(std::span<const double> values);
  void merge(const Magnitudes& other);
};

struct ColumnRanges {
  Magnitudes matrix;
  Magnitudes costs;
  Magnitudes bounds;

  static ColumnRanges of(const Model& model);
  void merge(const ColumnRanges& other);
};

/// Appends the entries of `matrix` whose numbers are multiples of `stride`, if its first has the number `first`.
void sample_entries(const SparseMatrix& matrix, std::int64_t first, std::int64_t stride, std::vector<double>& sample);

/// How much presolve could find.
struct LineLengths {
  std::vector<int> rows;
  int short_or_fixed_columns = 0;  ///< Of up to two entries.

  static LineLengths of(const Model& model);
  void merge(const LineLengths& other);
};

// For a source that is not generated, wherever it lies.

class Source;

ColumnRanges column_ranges(Source& source);
LineLengths line_lengths(Source& source);
std::vector<double> sample_entries(Source& source, std::int64_t stride);

}  // namespace bsf::lp
