#include "problems/newton/cells/packed_columns.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <numeric>

#include "problems/lp/pieces/lines.hpp"

namespace bsf::newton {
namespace {

constexpr int bundle = 32;

/// Scalar and unrolled, which outruns the processor's gather and scatter.
template <class Row>
void multiply_bundle(const Row* rows, const float* values, std::int64_t entries, const float* vector,
                     float* __restrict product) {
  std::array<float, bundle> dots{};
  for (std::int64_t k = 0; k < entries; k += bundle) {
#pragma GCC unroll 32
    for (int c = 0; c < bundle; ++c) dots[c] += values[k + c] * vector[rows[k + c]];
  }
  for (std::int64_t k = 0; k < entries; k += bundle) {
    __builtin_prefetch(values + entries + k);
    __builtin_prefetch(rows + entries + k);
#pragma GCC unroll 32
    for (int c = 0; c < bundle; ++c) product[rows[k + c]] += values[k + c] * dots[c];
  }
}

/// Grows by steps, as the active set drifts upwards for many Newton steps and fresh pages are dear.
template <class T>
void make_room(std::vector<T>& vector, std::size_t size) {
  if (size > vector.capacity()) {
    vector = std::vector<T>();
    lp::reserve_large(vector, size + size / 2);
  }
  vector.resize(size);
}

}  // namespace

void PackedColumns::pack(const lp::Lines& columns, const Terms& terms, Range reach) {
  if (columns.storage() == lp::Storage::narrow) return pack_bundles(columns, terms, reach, narrow_rows_);
  if (columns.storage() == lp::Storage::wide) return pack_bundles(columns, terms, reach, wide_rows_);
  make_room(values_, terms.columns.size() * columns.width());
  std::size_t term = 0;
  columns.for_each(terms.columns, [&](int /*j*/, const auto& column) {
    const double scale = std::sqrt(terms.weights[term]);
    float* target = values_.data() + term++ * column.size;
    for (int k = 0; k < column.size; ++k) target[k] = static_cast<float>(scale * column.values[k]);
  });
}

/// The columns are bundled longest first, so that few zeros fill a bundle up.
template <class Row>
void PackedColumns::pack_bundles(const lp::Lines& columns, const Terms& terms, Range reach, std::vector<Row>& rows) {
  std::vector<int> order(terms.columns.size());
  std::iota(order.begin(), order.end(), 0);
  const auto length = [&](int term) { return columns.length(terms.columns[term]); };
  if (!std::ranges::is_sorted(order, std::greater(), length)) std::ranges::stable_sort(order, std::greater(), length);
  std::vector<int> list;
  bundle_start_.assign(1, 0);
  for (const int term : order) {
    if (list.size() % bundle == 0) bundle_start_.push_back(bundle_start_.back() + std::int64_t{bundle} * length(term));
    list.push_back(terms.columns[term]);
  }
  make_room(values_, bundle_start_.back());
  make_room(rows, bundle_start_.back());

  std::size_t place = 0;
  const auto fill_up = [&](std::int64_t from) {
    for (auto at = from; at < bundle_start_[place / bundle + 1]; at += bundle) {
      rows[at] = static_cast<Row>(reach.begin + (place % bundle % reach.size()));
      values_[at] = 0;
    }
    ++place;
  };
  const auto first = [&] { return bundle_start_[place / bundle] + static_cast<std::int64_t>(place % bundle); };
  columns.for_each(list, [&](int /*j*/, const auto& column) {
    const double scale = std::sqrt(terms.weights[order[place]]);
    std::int64_t at = first();
    for (int k = 0; k < column.size; ++k, at += bundle) {
      rows[at] = static_cast<Row>(column.index(k));
      values_[at] = static_cast<float>(scale * column.values[k]);
    }
    fill_up(at);
  });
  while (place % bundle != 0) fill_up(first());
}

void PackedColumns::multiply(std::span<const float> vector, std::span<float> product) const {
  const std::int64_t size = std::ssize(vector);
  for (std::size_t at = 0; bundle_start_.empty() && at < values_.size(); at += size) {
    const auto column = Eigen::VectorXf::Map(values_.data() + at, size);
    Eigen::VectorXf::Map(product.data(), size) += column.dot(Eigen::VectorXf::Map(vector.data(), size)) * column;
  }
  for (std::size_t next = 1; next < bundle_start_.size(); ++next) {
    const std::int64_t at = bundle_start_[next - 1];
    const auto multiply_with = [&](const auto& rows) {
      multiply_bundle(rows.data() + at, values_.data() + at, bundle_start_[next] - at, vector.data(), product.data());
    };
    wide_rows_.empty() ? multiply_with(narrow_rows_) : multiply_with(wide_rows_);
  }
}

}  // namespace bsf::newton
