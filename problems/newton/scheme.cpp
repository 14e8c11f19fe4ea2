#include "problems/newton/scheme.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "bsf/io/limits.hpp"

namespace bsf::newton {
namespace {

// What a solve of the Newton paper's model takes.
constexpr double passes_over_matrix = 10;
constexpr double conjugate_gradient_steps = 250;
/// An operation on dense data, against one through an index.
constexpr double dense_cost = 0.3;
/// A Hessian with a smaller share of nonzeros is not stored dense.
constexpr double least_dense_hessian = 0.05;
constexpr double cost_of_any_cell = 300;
constexpr Index widest_cyclic_band = 64;

bool forms_triangle(Scheme scheme) { return scheme != Scheme::row && scheme != Scheme::cell; }
double column_length(const lp::Shape& shape) { return density(shape) * shape.rows; }
double active_columns(const lp::Shape& shape) { return std::min<double>(shape.columns, 3.0 * shape.rows); }

double hessian_entries(Scheme scheme, const lp::Shape& shape) {
  return (forms_triangle(scheme) ? 0.5 : 1) * shape.rows * shape.rows;
}

/// The operations of the busiest cell.
double estimated_time(const Plan& plan, const lp::Shape& shape) {
  const double length = column_length(shape);
  const auto cells = static_cast<double>(plan.cells());
  // Whatever its share, a cell clears and adds a vector for each product.
  const double passes = (passes_over_matrix * shape.nonzeros / plan.grid_columns) +
                        (conjugate_gradient_steps * ((3 * dense_cost * shape.rows) + cost_of_any_cell));
  if (plan.scheme == Scheme::matrix_free) {
    return passes + conjugate_gradient_steps * 2 * active_columns(shape) * length / cells;
  }
  // Half of the columns are active at first.
  const double terms = shape.columns / 2.0 + 3 * active_columns(shape);
  const double forming = terms * length * (4 + length * (forms_triangle(plan.scheme) ? 0.5 : 1)) / cells;
  return passes + forming + conjugate_gradient_steps * dense_cost * shape.rows * shape.rows / plan.grid_rows;
}

Plan plan_for(Scheme scheme, const Parameters& parameters, int lanes) {
  Plan plan{.scheme = scheme, .grid_columns = lanes};
  if (scheme == Scheme::row) std::swap(plan.grid_rows, plan.grid_columns);
  if (scheme == Scheme::cell || scheme == Scheme::cyclic) {
    plan.grid_columns = static_cast<int>(std::sqrt(lanes));
    while (lanes % plan.grid_columns != 0) --plan.grid_columns;
    plan.grid_rows = lanes / plan.grid_columns;
  }
  if (!parameters.grid.empty() && scheme != Scheme::matrix_free) {
    plan.grid_rows = parameters.grid[0];
    plan.grid_columns = parameters.grid[1];
  }
  if (parameters.preconditioner != Preconditioner::automatic) plan.preconditioner = parameters.preconditioner;
  plan.may_factorize =
      parameters.preconditioner == Preconditioner::automatic && parameters.scheme != Scheme::matrix_free;
  return plan;
}

Plan plan_for_lanes(const Parameters& parameters, const lp::Shape& shape, int lanes, double memory) {
  if (parameters.scheme != Scheme::automatic) {
    Plan plan = plan_for(parameters.scheme, parameters, lanes);
    const double pairs = active_columns(shape) * column_length(shape) * column_length(shape);
    if (plan.may_factorize && pairs < least_dense_hessian * shape.rows * shape.rows)
      plan.preconditioner = Preconditioner::cholesky;
    return plan;
  }
  if (parameters.preconditioner > Preconditioner::diagonal) return plan_for(Scheme::column, parameters, lanes);
  Plan best = plan_for(Scheme::matrix_free, parameters, lanes);
  for (const Scheme scheme : {Scheme::column, Scheme::cyclic, Scheme::cell, Scheme::row}) {
    const Plan plan = plan_for(scheme, parameters, lanes);
    if (plan.bytes(shape) <= memory && estimated_time(plan, shape) < estimated_time(best, shape)) best = plan;
  }
  return best;
}

/// The most cells, doubling, that cost one lane hardly more than a single cell does; two at least, unless the model is
/// small.
Plan reproducible_plan(const Parameters& parameters, const lp::Shape& shape) {
  constexpr double memory_of_any_node = 2e9;
  constexpr double allowed_cost = 1.1;
  constexpr int most_cells = 256;
  constexpr double least_shared_nonzeros = 1e5;
  Plan plan = plan_for_lanes(parameters, shape, 1, memory_of_any_node);
  const double alone = estimated_time(plan, shape);
  for (int cells = 2; cells <= most_cells; cells *= 2) {
    const Plan finer = plan_for_lanes(parameters, shape, cells, memory_of_any_node);
    const bool is_needed = cells == 2 && shape.nonzeros >= least_shared_nonzeros;
    if (!is_needed && cells * estimated_time(finer, shape) > allowed_cost * alone) break;
    plan = finer;
  }
  return plan;
}

}  // namespace

double Plan::bytes(const lp::Shape& shape) const {
  constexpr double per_column = sizeof(Variable) + 40;
  constexpr double per_row_and_cell = 64;
  constexpr double per_row = 200;
  const double matrix = shape.nonzeros * lp::bytes_per_nonzero(shape.rows, density(shape)) + per_column * shape.columns;
  const double packed = scheme == Scheme::matrix_free ? 8 * active_columns(shape) * column_length(shape) : 0;
  const double hessian = stores_hessian() ? sizeof(double) * hessian_entries(scheme, shape) : 0;
  return grid_rows * matrix + packed + grid_columns * hessian +
         (per_row + (per_row_and_cell * static_cast<double>(cells()))) * shape.rows;
}

Bands Plan::bands(Index index, int rows) const {
  const Index grid_row = index % grid_rows;
  if (!forms_triangle(scheme)) return {.rows = {split_evenly(rows, grid_rows)[grid_row]}, .triangle = false};
  const Index round = Index{2} * grid_rows;
  const Index rounds = 1 + rows / (round * widest_cyclic_band);
  const std::vector<Range> all = split_evenly(rows, rounds * round);
  Bands own;
  for (Index first = 0; first < std::ssize(all); first += round) {
    own.rows.push_back(all[first + grid_row]);
    own.rows.push_back(all[first + round - 1 - grid_row]);
  }
  return own;
}

Plan make_plan(const Parameters& parameters, const lp::Shape& shape, const Layout& layout) {
  if (layout.reproducible) return reproducible_plan(parameters, shape);
  Plan plan = plan_for_lanes(parameters, shape, layout.lanes(), available_memory() / 2);
  if (parameters.scheme == Scheme::matrix_free && !parameters.grid.empty())
    plan.product_columns = std::gcd(parameters.grid[1], layout.workers());
  return plan;
}

}  // namespace bsf::newton
