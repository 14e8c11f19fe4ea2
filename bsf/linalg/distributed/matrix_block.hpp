// An element of a distributed matrix's list: a few rows, over the columns in which they have entries.
#pragma once

#include <span>
#include <vector>

#include "bsf/farm/access.hpp"
#include "bsf/linalg/distributed/tiling.hpp"
#include "bsf/linalg/lines.hpp"

namespace bsf::linalg::detail {

/// A block numbers its own columns from 0. So its indices are narrow, and its kernels run on a plain array in cache,
/// wherever the ghosts lie.
struct MatrixBlock {
  Range rows;
  /// Its columns, rising: a few long runs that may have gaps filled in, or else one by one.
  std::vector<Range> runs;
  std::vector<int> singles;
  Lines lines;

  /// The entries may come in any order. Those at one place add up in the order given, and zeros are dropped.
  static MatrixBlock make(Range rows, std::span<const Triplet> entries);

  /// The entries of x in its columns: where they lie, or copied into `buffer`.
  const double* fetch(const Reads<double>& x, std::vector<double>& buffer) const;
  /// products[i] = (row i)·x
  void multiply(const Reads<double>& x, double* products, std::vector<double>& buffer) const;
  /// sums += Σ factors[i]·(row i)
  void add_rows(std::span<const double> factors, const Adds<double>& sums, std::vector<double>& buffer) const;
  /// aᵢⱼ ← row_factors[i]·aᵢⱼ·column_factors[j], in the block's own numbering.
  void scale(const double* row_factors, const double* column_factors);
  /// The nonzeros, row by row.
  [[nodiscard]] std::vector<Triplet> entries() const;
};

}  // namespace bsf::linalg::detail
