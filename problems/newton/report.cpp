#include "problems/newton/report.hpp"

#include <algorithm>
#include <cmath>

namespace bsf::newton {
namespace {

/// c·x = r·x + u·(A x), so each line adds to the gap its multiplier times its distance from the bound that the dual
/// objective uses.
struct Deltas {
  double primal = 0;
  double dual = 0;
  lp::DoubleDouble gap;

  void add(double value, double multiplier, double lower, double upper, double sign) {
    primal = std::max({primal, lower - value, value - upper});
    const double bound = sign * multiplier > 0 ? lower : upper;
    if (std::isinf(bound)) dual = std::max(dual, std::abs(multiplier));
    gap.add(multiplier * (std::isinf(bound) ? value : value - bound));
  }
  /// `reduced_cost` begins at the first of `columns`.
  void add(const lp::Frame& frame, Range columns, std::span<const double> x, std::span<const double> reduced_cost) {
    for (Index j = columns.begin; j < columns.end; ++j)
      add(x[j], reduced_cost[j - columns.begin], frame.column_lower[j], frame.column_upper[j], frame.sign());
  }
  void merge(const Deltas& other) {
    primal = std::max(primal, other.primal);
    dual = std::max(dual, other.dual);
    gap.add(other.gap);
  }
};

struct SumDeltas {
  using Order = Nothing;
  using Result = Deltas;
  static void map(const Order& /*order*/, const Cell& cell, Result& deltas) {
    deltas.add(cell.frame, cell.own, cell.x, cell.reduced_cost);
  }
};

}  // namespace

void record_residuals(Run& run, const lp::Frame& frame, Grid& grid, const lp::Solution& solution) {
  if (solution.dual.size() != solution.activity.size()) return;
  if ((solution.spread || frame.columns() > 0) && !lp::contents_of(solution).has_reduced_costs) return;
  Deltas deltas;
  if (solution.spread) {
    deltas = grid.cells().step<SumDeltas>();
  } else {
    deltas.add(frame, {0, frame.columns()}, solution.x, solution.reduced_cost);
  }
  for (int i = 0; i < frame.rows(); ++i)
    deltas.add(solution.activity[i], solution.dual[i], frame.row_lower[i], frame.row_upper[i], frame.sign());
  run.record("newton.delta1", deltas.primal);
  run.record("newton.delta2", deltas.dual);
  run.record("newton.delta3", std::abs(deltas.gap.rounded()));
}

void record_effort(Run& run, Solver& solver, const State& state, const LinearEffort& effort, double seconds) {
  const Plan& plan = solver.grid().plan();
  const bool has_formed = plan.scheme == Scheme::matrix_free && solver.preconditioner() != Preconditioner::diagonal;
  run.record("newton.scheme", std::string(to_string(has_formed ? Scheme::column : plan.scheme)));
  const int columns = plan.product_columns > 0 ? plan.product_columns : plan.grid_columns;
  const int rows = plan.product_columns > 0 ? run.farm().workers() / columns : plan.grid_rows;
  run.record("newton.grid", std::vector<double>{static_cast<double>(rows), static_cast<double>(columns)});
  run.record("newton.preconditioner", std::string(to_string(solver.preconditioner())));
  run.record("newton.outer_iterations", state.iterate.outer_iterations);
  run.record("newton.cg_steps", effort.steps);
  run.record("newton.factorizations", effort.factorizations);
  run.record("newton.hessian_rebuilds", effort.hessian_rebuilds);
  run.record("newton.hessian_updates", effort.hessian_updates);
  run.record("newton.seconds.linear", effort.seconds);
  run.record("newton.seconds.rest", seconds - effort.seconds);
  run.record("newton.seconds.hessian", effort.hessian_seconds);
}

}  // namespace bsf::newton
