#include "problems/tableau/fragment.hpp"

#include <algorithm>
#include <cmath>

#include "bsf/stop.hpp"

namespace bsf::tableau {
namespace {

using linalg::lanes;
using linalg::load;
using linalg::Vector;

/// The pivot's loop takes two vectors at a time, so that its sums do not wait for each other.
constexpr int loop_height = 2 * lanes;
/// The processor's own prefetching stops at the end of each page.
constexpr int prefetch_distance = 256;
/// A smaller entry is rounding noise, and blocks nothing.
constexpr double least_entry = 1e-11;

/// Subtracts ratio · pivot_column from a column, if asked to, and returns its sums.
template <bool Subtracts>
ColumnSums sweep(Fragment& fragment, int j, double ratio) {
  double* column = fragment.column(j);
  const double* pivot_column = fragment.pivot_column.data();
  const double* costs = fragment.basic_costs.data();
  const auto advance = [&](std::ptrdiff_t i, Vector& priced, Vector& squares) {
    __builtin_prefetch(column + i + prefetch_distance);
    Vector entries = load(column + i);
    if constexpr (Subtracts) {
      entries -= ratio * load(pivot_column + i);
      linalg::store(column + i, entries);
    }
    priced += entries * load(costs + i);
    squares += entries * entries;
  };
  Vector even_priced{};
  Vector odd_priced{};
  Vector even_squares{};
  Vector odd_squares{};
  for (std::ptrdiff_t i = 0, end = fragment.stride; i < end; i += loop_height) {
    advance(i, even_priced, even_squares);
    advance(i + lanes, odd_priced, odd_squares);
  }
  return {linalg::total(even_priced + odd_priced), linalg::total(even_squares + odd_squares)};
}

/// Takes over the new costs. The sums of an untouched column survive a change in the pivot row, where it holds 0.
void set_basic_costs(const Pivot::Order& order, Fragment& fragment) {
  const Place& place = fragment.place;
  const auto costs = order.basic_costs.subspan(place.first_row, place.rows);
  if (place.has_row(order.row)) fragment.basic_costs[order.row - place.first_row] = order.basic_costs[order.row];
  if (std::equal(costs.begin(), costs.end(), fragment.basic_costs.begin())) return;
  std::ranges::copy(costs, fragment.basic_costs.begin());
  fragment.has_sums = false;
}

}  // namespace

Fragment MakeFragment::operator()(Index index) const {
  Fragment fragment;
  fragment.place = places[index];
  fragment.stop = time.stop();
  fragment.stride = std::ptrdiff_t{(fragment.place.rows + loop_height - 1) / loop_height} * loop_height;
  fragment.entries.resize(fragment.stride * fragment.place.columns);
  fragment.sums.resize(fragment.place.columns);
  fragment.basic_costs.resize(fragment.stride);
  fragment.pivot_column.resize(fragment.stride);
  return fragment;
}

void AssignColumns::map(const Order& sources, Fragment& fragment, Result& /*result*/) {
  const auto own = sources.subspan(fragment.place.first_column, fragment.entries.empty() ? 0 : fragment.place.columns);
  fragment.sources.assign(own.begin(), own.end());
}

void Rebuild::map(const Order& order, Fragment& fragment, Result& result) {
  if (fragment.entries.empty()) return;
  const Stop& stop = fragment.stop;
  if (!result.factor) {
    result.factor = linalg::make_sparse_lu();
    const linalg::LinesView& basis = order.basis;
    const linalg::FactorOptions options{.cancelled = linalg::cancel_on(stop)};
    // A stop is permanent, so after a cancelled factorization the loop below does not run.
    BSF_ASSERT(result.factor->factorize({basis.start, basis.indices, basis.values}, options).deficiencies.empty());
  }
  const Place& place = fragment.place;
  linalg::WorkVector work(order.basis.size());
  // T[:, j] = −B⁻¹aⱼ
  for (int j = 0; j < place.columns && !stop.reason(); ++j) {
    const std::span<const int> rows = order.rows[fragment.sources[j]];
    const std::span<const double> values = order.values[fragment.sources[j]];
    work.clear();
    for (std::size_t k = 0; k < rows.size(); ++k) work.insert(rows[k], -values[k]);
    result.factor->solve(work);
    std::copy_n(work.values.begin() + place.first_row, place.rows, fragment.column(j));
  }
  fragment.has_sums = false;
}

void Pivot::map(const Order& order, Fragment& fragment, Result& result) {
  const Place& place = fragment.place;
  const bool pivots = order.row >= 0;
  set_basic_costs(order, fragment);
  if (pivots) std::ranges::copy(order.column.subspan(place.first_row, place.rows), fragment.pivot_column.begin());
  if (place.has_column(order.entering)) {
    std::fill_n(fragment.column(order.entering - place.first_column), place.rows, 0.0);
  }
  // T[:, j] −= ratioⱼ·column, and the sums for dⱼ and γⱼ
  for (int j = 0; j < place.columns; ++j) {
    const double ratio = pivots ? order.ratios[place.first_column + j] : 0;
    if (ratio != 0) {
      if (place.has_row(order.row)) fragment.column(j)[order.row - place.first_row] = 0;
      fragment.sums[j] = sweep<true>(fragment, j, ratio);
    } else if (!fragment.has_sums) {
      fragment.sums[j] = sweep<false>(fragment, j, 0);
    }
  }
  fragment.has_sums = true;
  result.add(place.first_column, place.rows, fragment.sums, order.nonbasics.subspan(place.first_column, place.columns));
}

void ChooseRow::map(const Order& order, Fragment& fragment, Result& result) {
  const Place& place = fragment.place;
  if (!place.has_column(order.entering)) return;
  const double* column = fragment.column(order.entering - place.first_column);
  result.column.insert(result.column.end(), column, column + place.rows);
  // θ = min (slackᵢ + tolerance) / |T[i, q]|; the candidates are the rows with slackᵢ / |T[i, q]| ≤ θ.
  for (int i = 0; i < place.rows; ++i) {
    const double size = std::abs(column[i]);
    if (size < least_entry) continue;
    const Slack& slack = order.slacks[place.first_row + i];
    const double distance = order.direction * column[i] > 0 ? slack.up : slack.down;
    if (std::isinf(distance) || distance / size > result.longest_step) continue;
    result.longest_step = std::min(result.longest_step, (distance + order.tolerance) / size);
    result.blockers.push_back({place.first_row + i, distance / size, size});
  }
  result.prune();
}

void FetchRow::map(const Order& row, Fragment& fragment, Result& result) {
  if (!fragment.place.has_row(row)) return;
  const std::size_t first = result.items.size();
  result.items.resize(first + fragment.place.columns);
  for (int j = 0; j < fragment.place.columns; ++j) {
    result.items[first + j] = fragment.column(j)[row - fragment.place.first_row];
  }
}

}  // namespace bsf::tableau
