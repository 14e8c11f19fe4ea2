#include "problems/newton/cells/step_jobs.hpp"

namespace bsf::newton {
namespace {

/// Calls differs(j, whether j is in `now`) for each j that only one of two rising lists has.
template <class Visit>
void compare(std::span<const int> before, std::span<const int> now, Visit differs) {
  std::size_t old = 0;
  for (const int j : now) {
    for (; old < before.size() && before[old] < j; ++old) differs(before[old], false);
    if (old < before.size() && before[old] == j) {
      ++old;
    } else {
      differs(j, true);
    }
  }
  for (; old < before.size(); ++old) differs(before[old], false);
}

/// Puts a variable that rests at a bound of zero to sleep, if no step within the limit of the path can move it.
[[gnu::always_inline]] inline bool falls_asleep(const Variable& variable, const Aim::Order& order, double& until) {
  // |Δz| ≤ β w ‖R a‖₁ ‖R⁻¹Δu‖∞ by Hölder's inequality, and z must reach zero before x moves.
  until = Cell::awake;
  if (variable.centre != 0 || variable.value() != 0) return false;
  const double speed = variable.lower == variable.upper ? 0 : order.beta * variable.weight * variable.one_norm;
  if (speed > 0 && std::abs(variable.shifted) <= speed * (order.path_limit - order.path_length)) return false;
  until = speed > 0 ? order.path_length + std::abs(variable.shifted) / speed : lp::infinity;
  return true;
}

/// Moves the variables, and lists the active ones and those whose columns the gradient needs.
void move_variables(const Move& move, Cell& cell, std::vector<int>& to_read, Measures& measures) {
  cell.active.clear();
  to_read.clear();
  for (const int j : cell.awake_list) {
    Variable& variable = cell.variables[j];
    variable.move(move);
    const double x = variable.value();
    const bool is_active = variable.is_active();
    if (x == 0 && variable.centre == 0 && !is_active) continue;
    if (is_active) cell.active.push_back(j);
    if (!cell.own.contains(j)) continue;
    if (x != 0 || is_active) to_read.push_back(j);
    measures.add(variable, move.beta);
  }
}

/// sums += (factor · column, square_factor · column²), entry by entry
template <class Column>
void add_with_squares(const Column& column, RowSums* __restrict sums, double factor, double square_factor) {
  for (int k = 0; k < column.size; ++k) {
    const double value = column.values[k];
    sums[column.index(k)] += {factor * value, square_factor * value * value};
  }
}

/// Both vectors are indexed from zero, and end no earlier than the cell's reach.
void add_hessian_product(const Cell& cell, std::span<const double> vector, std::span<double> product) {
  if (cell.hessian.is_stored()) return cell.hessian.multiply(cell.bands, vector, product);
  cell.matrix.for_each(cell.own_part(cell.active), [&](int j, const auto& column) {
    column.add_to(product.data(), cell.variables[j].weight * column.dot(vector.data()));
  });
}

}  // namespace

void Gradient::Result::merge(const Result& other) {
  census.merge(other.census);
  measures.merge(other.measures);
}

void Gradient::map(const Order& order, Cell& cell, Result& result) {
  move_variables(order.move, cell, cell.scratch, result.measures);
  // A x = Σ xⱼ aⱼ, and the diagonal of H is Σ wⱼ aⱼ² over the active columns.
  RowSums* sums = lp::origin_of(order.sums, cell.reach);
  cell.matrix.for_each(cell.scratch, [&](int j, const auto& column) {
    const Variable& variable = cell.variables[j];
    const double x = variable.value();
    if (order.with_diagonal && variable.is_active()) {
      add_with_squares(column, sums, x, variable.weight);
    } else {
      lp::for_each_entry(column, [&](int i, double value) { sums[i].activity += x * value; });
    }
    if (variable.is_active()) result.census.add(column.size);
  });
  compare(cell.own_part(cell.formed), cell.own_part(cell.active),
          [&](int /*j*/, bool /*enters*/) { ++result.census.changes; });
}

void FormHessian::map(const Order& order, Cell& cell, Result& result) {
  if (order.rebuilds) cell.formed.clear();
  Terms& terms = cell.terms;
  terms.columns.clear();
  terms.weights.clear();
  // H ← H + Σ w a aᵀ over the columns that entered − Σ w a aᵀ over those that left
  compare(cell.formed, cell.active, [&](int j, bool enters) {
    if (cell.matrix.length(j) > order.longest) return;
    terms.columns.push_back(j);
    terms.weights.push_back(enters ? cell.variables[j].weight : -cell.variables[j].weight);
  });
  cell.formed = cell.active;
  if (!order.for_master) {
    if (order.rebuilds) cell.hessian.zero(cell.bands, cell.matrix.width());
    cell.hessian.add(cell.matrix, terms, cell.bands);
    return;
  }
  cell.hessian.release();
  linalg::SparseMatrix further;
  cell.hessian.form_sparse(cell.matrix, terms, cell.bands, result.columns() == 0 ? result : further);
  reduce(result, further);
}

void FormHessian::reduce(Result& left, const Result& right) {
  if (right.columns() == 0) return;
  linalg::SparseMatrix sum;
  add(left, right, sum);
  left = std::move(sum);
}

void Pack::map(const Order& /*order*/, Cell& cell, Result& /*result*/) {
  const auto own = cell.own_part(cell.active);
  cell.terms.columns.assign(own.begin(), own.end());
  cell.terms.weights.clear();
  for (const int j : own) cell.terms.weights.push_back(cell.variables[j].weight);
  cell.packed.pack(cell.matrix, cell.terms, cell.reach);
}

void HessianProduct::map(const Order& order, const Cell& cell, Result& /*result*/) {
  const auto end = static_cast<std::size_t>(cell.reach.end);
  if (end == 0) return;
  add_hessian_product(cell, {lp::origin_of(order.vector, cell.reach), end},
                      {lp::origin_of(order.product, cell.reach), end});
}

void PackedProduct::map(const Order& order, const Cell& cell, Result& /*result*/) {
  const auto end = static_cast<std::size_t>(cell.reach.end);
  cell.packed.multiply({lp::origin_of(order.vector, cell.reach), end}, {lp::origin_of(order.product, cell.reach), end});
}

void HessianProductForMaster::map(const Order& order, const Cell& cell, Result& result) {
  result.resize(order.size());
  add_hessian_product(cell, order, result);
}

void Aim::map(const Order& order, Cell& cell, Result& result) {
  std::vector<int>& to_read = cell.scratch;
  to_read.resize(cell.size());
  std::size_t count = 0;
  for (int j = 0; j < cell.size(); ++j) {
    to_read[count] = j;
    count += cell.sleeps_until[j] <= order.path_limit ? 1 : 0;
  }
  to_read.resize(count);
  cell.awake_list.resize(count);
  std::size_t awake = 0;
  const double* dual = lp::origin_of(order.dual, cell.reach);
  const double* direction = lp::origin_of(order.direction, cell.reach);
  const double longest = order.bins.edges.back();
  const auto take = [&](Breakpoint point) { cell.breakpoints.push_back(point); };
  cell.breakpoints.clear();
  cell.matrix.for_each(to_read, [&](int j, const auto& column) {
    Variable& variable = cell.variables[j];
    if (cell.sleeps_until[j] != Cell::awake) {  // z = β w (aᵀu − c) afresh, since x̂ = 0 and it has missed steps.
      variable.shifted = order.beta * variable.weight * (column.dot(dual) - variable.cost);
    }
    if (falls_asleep(variable, order, cell.sleeps_until[j])) return;
    cell.awake_list[awake++] = j;
    variable.rate = variable.weight * column.dot(direction);
    if (cell.own.contains(j)) result.first_curvature += variable.find_breakpoints(longest, take);
  });
  cell.awake_list.resize(awake);
  Probe::map(order.bins, cell, result);
}

void Probe::map(const Order& bins, Cell& cell, Result& result) {
  std::erase_if(cell.breakpoints, [&](Breakpoint point) { return !result.add(point, bins); });
}

}  // namespace bsf::newton
