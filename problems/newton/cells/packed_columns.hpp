// A copy of the active columns, laid out for the many products v → Σ w a (aᵀv) of one matrix-free solve.
//
// The entries √w·a and the vectors are in single precision, which is ample for a direction and halves the traffic.
// Sparse columns are interleaved in bundles: the k-th entries of a bundle lie in nearby rows, so the vectors are met in
// the first cache.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "problems/lp/pieces/lines.hpp"
#include "problems/newton/cells/hessian_part.hpp"

namespace bsf::newton {

class PackedColumns {
 public:
  /// The rows of the entries lie in `reach`, and a product touches no others.
  void pack(const lp::Lines& columns, const Terms& terms, Range reach);
  /// product += Σ w a (aᵀ·vector)
  void multiply(std::span<const float> vector, std::span<float> product) const;

 private:
  template <class Row>
  void pack_bundles(const lp::Lines& columns, const Terms& terms, Range reach, std::vector<Row>& rows);

  std::vector<std::int64_t> bundle_start_;  ///< Empty for dense columns.
  std::vector<std::uint16_t> narrow_rows_;
  std::vector<int> wide_rows_;
  std::vector<float> values_;
};

}  // namespace bsf::newton
