#include "problems/newton/cells/row_jobs.hpp"

#include <utility>

namespace bsf::newton {

void LoadRows::map(const Order& order, Row& row, Result& result, Index i) {
  row.scale = order.scale[i];
  const double square = row.scale * row.scale;
  row.slack = {.lower = order.lower[i],
               .upper = order.upper[i],
               .weight = order.slack_weight * (std::isnormal(square) ? 1 / square : 1)};
  const double bound = row.scale * std::min(std::abs(row.slack.lower), std::abs(row.slack.upper));
  if (std::isfinite(bound)) result += bound * bound;
}

void AmendRows::map_range(const Order& changes, std::span<Row> rows, Result& /*result*/, Range range) {
  for (const auto [i, lower, upper] : changes) {
    if (!range.contains(i)) continue;
    rows[i - range.begin].slack.lower = lower;
    rows[i - range.begin].slack.upper = upper;
  }
}

void PlaceRows::map_range(const Order& order, std::span<Row> rows, Result& /*result*/, Range range) {
  for (Index i = range.begin; i < range.end; ++i) {
    Row& row = rows[i - range.begin];
    row.slack.centre = 0;
    row.dual_move = order.dual_move.empty() ? 0 : order.dual_move[i];
    order.dual[i] = order.new_dual.empty() ? 0 : order.new_dual[i];
  }
  for (const auto [variable, centre] : lp::within(order.centre, order.first_slack, range))
    rows[variable - order.first_slack - range.begin].slack.centre = centre;
}

void RestartRows::map(const Order& order, Row& row, Result& /*result*/, Index i) {
  row.slack.restart(-order.dual[i], order.beta, order.clips);
}

void RowGradient::Result::merge(const Result& other) {
  census.merge(other.census);
  measures.merge(other.measures);
  primal_error = std::max(primal_error, other.primal_error);
  gradient_square += other.gradient_square;
  dual_move_square += other.dual_move_square;
}

void RowGradient::map_range(const Order& order, std::span<Row> rows, Result& result, Range range) {
  const Move move = order.move;
  const std::span<const double> direction = order.direction[range];
  const std::span<double> dual = order.dual[range];
  const std::span<RowSums> all_sums = order.sums[range];
  Result total;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    Row& row = rows[i];
    Variable& slack = row.slack;
    // u ← u + t d/β. A step of length 0 may come before there is a direction.
    const double step = move.length == 0 ? 0 : move.length / move.beta * direction[i];
    dual[i] += step;
    row.dual_move = order.recentres_dual ? 0 : row.dual_move + step;
    slack.move(move);
    total.measures.add(slack, move.beta);
    if (slack.is_active()) total.census.add(1);
    if (slack.is_active() != row.was_active) ++total.census.changes;

    const auto [activity, diagonal] = std::exchange(all_sums[i], {});
    const double nearest = std::clamp(activity, slack.lower, slack.upper);
    total.primal_error = std::max(total.primal_error, std::abs(activity - nearest) / (1 + std::abs(nearest)));
    // g = −(A x − s) − δ R⁻²(u − û), and the row adds |u (A x − s)| to the gap.
    const double residual = activity - slack.value();
    const double scaled_move = row.dual_move / row.scale;
    row.gradient = -residual - (order.delta * scaled_move / row.scale);
    row.diagonal = diagonal;
    total.gradient_square += row.gradient * row.scale * row.gradient * row.scale;
    total.dual_move_square += scaled_move * scaled_move;
    total.measures.gap += std::abs(dual[i] * residual);
  }
  result.merge(total);
}

void SetUpSystem::map(const Order& order, Row& row, Result& /*result*/, Index i) {
  const double square = row.scale * row.scale;
  row.was_active = row.slack.is_active();
  const double shift = (order.regularization / square) + (row.was_active ? row.slack.weight : 0);
  order.system[i] = {row.gradient, shift, 1 / (row.diagonal + shift), square};
}

void AimRows::Result::clear() {
  slope = square = largest = 0;
  breakpoints.clear();
}

void AimRows::Result::merge(const Result& other) {
  slope += other.slope;
  square += other.square;
  largest = std::max(largest, other.largest);
  breakpoints.merge(other.breakpoints);
}

void AimRows::map_range(const Order& order, std::span<Row> rows, Result& result, Range range) {
  const std::span<const double> direction = order.direction[range];
  const auto take = [&](Breakpoint point) { result.breakpoints.add(point, order.bins); };
  for (std::size_t i = 0; i < rows.size(); ++i) {
    Row& row = rows[i];
    const double scaled = direction[i] / row.scale;
    result.slope += row.gradient * direction[i];
    result.square += scaled * scaled;
    result.largest = std::max(result.largest, std::abs(scaled));
    row.slack.rate = -row.slack.weight * direction[i];
    result.breakpoints.first_curvature += row.slack.find_breakpoints(order.bins.edges.back(), take);
  }
}

void ProbeRows::map(const Order& order, const Row& row, Result& result) {
  row.slack.find_breakpoints(order.longest, [&](Breakpoint point) { result.add(point, order.bins); });
}

void KeepDual::map(const Order& dual, Row& row, Result& /*result*/, Index i) { row.best_dual = dual[i]; }

void FetchRows::map(const Order& order, const Row& row, Result& result) {
  result.items.push_back(order == Order::centre ? row.slack.centre
                                                : (order == Order::dual_move ? row.dual_move : row.best_dual));
}

}  // namespace bsf::newton
