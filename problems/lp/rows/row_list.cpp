// Reading the row blocks: copies of single rows, the bounds, and the certificate.
#include "problems/lp/rows/row_list.hpp"

#include <algorithm>
#include <cmath>

#include "problems/lp/rows/distributed_point.hpp"
#include "problems/lp/source.hpp"

namespace bsf::lp {
namespace {

struct FetchRows {
  using Order = std::span<const std::size_t>;
  using Result = FetchedRows;
  static void map(const Order& ids, const RowBlock& block, Result& fetched) {
    const auto first = std::ranges::lower_bound(ids, static_cast<std::size_t>(block.range.begin));
    for (auto id = first; id != ids.end() && block.range.contains(static_cast<Index>(*id)); ++id) {
      const int i = block.local(static_cast<Index>(*id));
      fetched.headers.push_back({*id, block.lower[i], block.upper[i], block.norm[i]});
      fetched.matrix.append_copy(block.matrix[i]);
    }
  }
  static void reduce(Result& left, const Result& right) {
    left.headers.insert(left.headers.end(), right.headers.begin(), right.headers.end());
    for (int i = 0; i < right.matrix.size(); ++i) left.matrix.append_copy(right.matrix[i]);
  }
};

struct FetchBounds {
  struct Bounds {
    double lower = 0;
    double upper = 0;
  };
  using Order = Nothing;
  using Result = Concatenation<Bounds>;
  static void map(const Order& /*order*/, const RowBlock& block, Result& bounds) {
    for (int i = 0; i < block.size(); ++i) bounds.items.push_back({block.lower[i], block.upper[i]});
  }
};

}  // namespace

std::vector<double> RowList::unscaled(std::span<const double> z) const {
  std::vector<double> x(z.size());
  std::ranges::transform(z, scale_, x.begin(), std::multiplies{});
  return x;
}

std::vector<double> RowList::scaled(std::span<const double> x) const {
  std::vector<double> z(x.size());
  std::ranges::transform(x, scale_, z.begin(), std::divides{});
  return z;
}

std::size_t RowList::inequalities() const {
  std::size_t count = 0;
  for (const auto* bounds : {&frame_.row_lower, &frame_.row_upper, &frame_.column_lower, &frame_.column_upper}) {
    count += std::ranges::count_if(*bounds, [](double bound) { return std::isfinite(bound); });
  }
  return count;
}

double RowList::objective(PointView z) const {
  return frame_.constant + (z.distributed() != nullptr ? z.distributed()->best_cost() : dot(frame_.cost, unscaled(z)));
}

Probe RowList::probe(std::span<const double> z) {
  probed_z_.resize(columns());
  probed_x_.resize(columns());
  add_scaled(probed_z_, -1, z);
  const double moved = std::exchange(probed_on_workers_, false) ? infinity : norm(probed_z_);
  std::ranges::copy(z, probed_z_.begin());
  std::ranges::transform(z, scale_, probed_x_.begin(), std::multiplies{});
  return {probed_x_, moved};
}

const FetchedRows& RowList::fetch(std::span<const std::size_t> ids) { return blocks_.step<FetchRows>(ids); }

void RowList::fetch_bounds() {
  const auto& bounds = blocks_.step<FetchBounds>().items;
  for (std::size_t id = 0; id < bounds.size(); ++id) {
    (id < rows() ? frame_.row_lower[id] : frame_.column_lower[id - rows()]) = bounds[id].lower;
    (id < rows() ? frame_.row_upper[id] : frame_.column_upper[id - rows()]) = bounds[id].upper;
  }
  bounds_moved_ = false;
}

const Frame& RowList::frame() {
  if (bounds_moved_) fetch_bounds();
  return frame_;
}

bool RowList::certify(Solution& solution, double tolerance) {
  snap_to_bounds(frame(), solution);
  return lp::certify(frame(), *this, solution, tolerance).passed;
}

void RowList::certify_once(Solution& solution) { lp::certify_once(frame(), *this, solution); }

}  // namespace bsf::lp
