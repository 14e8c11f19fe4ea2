#include "problems/lp/rows/cimmino.hpp"

#include <algorithm>

namespace bsf::lp {
namespace {

/// sum += factor · row. The row has just been read and is in cache, so memory is free to deliver the rows that follow.
void add_and_read_ahead(AnyLine row, double factor, double* sum) {
  // Most sparse rows are bounds, too short for add_to()'s unrolled loop.
  if (!row.is_dense()) return for_each_entry(row, [&](int j, double value) { sum[j] += factor * value; });
  using linalg::lanes;
  int k = 0;
  for (; k + 2 * lanes <= row.size; k += 2 * lanes) {
    prefetch_pair(row.values + 5 * read_ahead + k);
    for (const int at : {k, k + lanes})
      linalg::store(sum + at, linalg::load(sum + at) + factor * linalg::load(row.values + at));
  }
  DenseLine{row.values + k, row.size - k}.add_to(sum + k, factor);
}

struct Cimmino {
  using Order = Probe;
  using Result = CimminoSums;
  static void reset(const Order& probe, Result& sums) {
    sums = {{}, std::move(sums.sum)};
    sums.sum.assign(probe.x.size(), 0);
  }
  static void map(const Order& probe, RowBlock& block, Result& sums) {
    block.for_each_violated(probe, [&](Index i, double excess, double bound) {
      add_and_read_ahead(block.matrix[i], sums.add(excess, bound, block.norm[i]), sums.sum.data());
    });
  }
  static void reduce(Result& left, const Result& right) {
    merge(left.sum, right.sum);
    left.merge(right);
  }
};

}  // namespace

const CimminoSums& cimmino_sums(RowList& rows, std::span<const double> z) {
  CimminoSums& result = rows.blocks().step<Cimmino>(rows.probe(z));
  std::ranges::transform(result.sum, rows.scale(), result.sum.begin(), std::multiplies{});
  result.square = dot(result.sum, result.sum);
  return result;
}

}  // namespace bsf::lp
