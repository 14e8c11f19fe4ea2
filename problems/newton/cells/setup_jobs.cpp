#include "problems/newton/cells/setup_jobs.hpp"

#include <bit>
#include <numeric>
#include <ranges>

#include "problems/lp/pieces/lines.hpp"

namespace bsf::newton {
namespace {

auto all_columns(const Cell& cell) { return std::views::iota(0, cell.size()); }

struct Norms {
  double sum = 0;
  double square = 0;
};

template <class Column>
Norms scaled_norms(const Column& column, const double* row_scale) {
  double sum = 0;
  double square = 0;
  if (row_scale == nullptr) {
    const double* values = column.values;
    const std::int64_t size = column.size;
#pragma omp simd reduction(+ : sum, square)
    for (std::int64_t k = 0; k < size; ++k) {
      sum += std::abs(values[k]);
      square += values[k] * values[k];
    }
    return {sum, square};
  }
  for (int k = 0; k < column.size; ++k) {
    const double entry = column.values[k] * row_scale[column.index(k)];
    sum += std::abs(entry);
    square += entry * entry;
  }
  return {sum, square};
}

/// Over the cell's own slice.
template <class Visit>
void for_each_nonzero(const Cell& cell, Part part, const Visit& visit) {
  if (part == Part::best) {
    std::ranges::for_each(cell.best, visit);
    return;
  }
  for (const int j : cell.own_part(cell.awake_list)) {
    const Variable& variable = cell.variables[j];
    const double value =
        part == Part::centre ? variable.centre : variable.value() - (part == Part::move ? variable.centre : 0);
    if (value != 0) visit(Nonzero{cell.number(j), value});
  }
}

}  // namespace

void SetUpCell::map(const Order& order, Cell& cell, Result& /*result*/, Index index) {
  cell.bands = order.plan.bands(index, cell.matrix.width());
  lp::reserve_large(cell.variables, cell.size());
  cell.variables.resize(cell.size());
  cell.hessian.heed(order.time.stop());
}

void TakeData::map(const Order& given, Cell& cell, Result& /*result*/) {
  const lp::Frame& frame = cell.frame;
  const Order order =
      given.takes_own ? Order{cell.range.begin, frame.column_lower, frame.column_upper, frame.cost, given.sign} : given;
  const auto offset = static_cast<std::size_t>(cell.range.begin - order.first);
  for (std::size_t j = 0; j < cell.variables.size(); ++j) {
    const auto own = [&](std::span<const double> values) { return values[values.size() == 1 ? 0 : offset + j]; };
    Variable& variable = cell.variables[j];
    variable.lower = own(order.lower);
    variable.upper = own(order.upper);
    variable.cost = order.cost.empty() ? 0 : order.sign * own(order.cost);
  }
}

void Weigh::Result::merge(const Result& other) {
  cost_square += other.cost_square;
  point_square += other.point_square;
  bsf::merge(count_by_length, other.count_by_length);
  bsf::merge(squares_by_length, other.squares_by_length);
}

void Weigh::map(const Order& order, Cell& cell, Result& result) {
  const double* row_scale = order.is_unscaled ? nullptr : lp::origin_of(order.row_scale, cell.reach);
  cell.matrix.for_each(all_columns(cell), [&](int j, const auto& column) {
    Variable& variable = cell.variables[j];
    const Norms norms = scaled_norms(column, row_scale);
    variable.one_norm = norms.sum;
    variable.weight = order.weight > 0 ? order.weight : (std::isnormal(norms.square) ? 1 / norms.square : 1);
    if (!cell.own.contains(j)) return;
    const double nearest = std::min(std::max(0.0, variable.lower), variable.upper);
    result.cost_square += variable.weight * variable.cost * variable.cost;
    if (std::isfinite(nearest)) result.point_square += nearest * nearest / variable.weight;
    const auto width = std::bit_width(static_cast<unsigned>(column.size));
    result.count_by_length[width] += 1;
    result.squares_by_length[width] += static_cast<double>(column.size) * column.size;
  });
}

void Place::map(const Order& centre, Cell& cell, Result& /*result*/) {
  for (Variable& variable : cell.variables) variable.centre = 0;
  for (const auto [j, value] : lp::within(centre, 0, cell.range)) cell.variables[cell.local(j)].centre = value;
}

void Restart::map(const Order& order, Cell& cell, Result& /*result*/) {
  if (order.is_dual_zero) {
    for (Variable& variable : cell.variables) variable.restart(0, order.beta, order.clips);
  } else {
    const double* dual = lp::origin_of(order.dual, cell.reach);
    cell.matrix.for_each(all_columns(cell), [&](int j, const auto& column) {
      cell.variables[j].restart(column.dot(dual), order.beta, order.clips);
    });
  }
  cell.sleeps_until.assign(cell.size(), Cell::awake);
  cell.awake_list.resize(cell.size());
  std::iota(cell.awake_list.begin(), cell.awake_list.end(), 0);
}

void Fetch::map(const Order& part, const Cell& cell, Result& result) {
  for_each_nonzero(cell, part, [&](Nonzero entry) { result.items.push_back(entry); });
}

void KeepPoint::map(const Order& /*order*/, Cell& cell, Result& /*result*/) {
  cell.best.clear();
  for_each_nonzero(cell, Part::value, [&](Nonzero entry) { cell.best.push_back(entry); });
}

void Answer::map(const Order& part, Cell& cell, Result& /*result*/) {
  cell.x.assign(part ? cell.size() : 0, 0.0);
  cell.reduced_cost.clear();
  if (part) for_each_nonzero(cell, *part, [&](Nonzero entry) { cell.x[cell.local(entry.index)] = entry.value; });
}

void Amend::map(const Order& order, Cell& cell, Result& /*result*/) {
  for (const Data& data : order.data) {
    Variable& variable = cell.variables[cell.local(data.variable)];
    variable.lower = data.lower;
    variable.upper = data.upper;
    variable.cost = data.cost;
  }
  for (const auto& [entry, row_scale] : order.coefficients) {
    const int j = cell.local(entry.column);
    cell.matrix.set(j, entry.row, entry.value);
    cell.variables[j].one_norm += std::abs(entry.value) * row_scale;  // No longer exact, but still a bound.
  }
}

}  // namespace bsf::newton
