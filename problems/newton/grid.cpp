#include "problems/newton/grid.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <utility>

#include "problems/lp/column_facts.hpp"
#include "problems/lp/scaling.hpp"

namespace bsf::newton {
namespace {

constexpr lp::Sinkhorn after_geometric_scaling{.most_passes = 3};
constexpr lp::Sinkhorn without_geometric_scaling{.most_passes = 20, .tolerance = 1.5};
/// A generator's rows are of one size already, and a pass over its matrix is worth saving.
constexpr lp::Sinkhorn no_balancing{.most_passes = 0};
constexpr lp::Sinkhorn with_unscaled_columns{.most_passes = 1, .weighs_lines = false};
/// The work on a variable, in nonzeros.
constexpr double work_per_column = 8;
constexpr double master_bytes_per_row = 100;

constexpr std::int64_t least_long_nonzeros = 100'000;

bool are_long(const lp::LineLengths& lengths, int columns) {
  constexpr int least_in_a_row = 10;
  return std::ranges::min(lengths.rows) >= least_in_a_row && lengths.short_or_fixed_columns <= columns / 100;
}

/// Throws InputError unless it fits in memory.
Plan checked_plan(Run& run, const Parameters& parameters, const lp::Shape& shape) {
  const Plan plan = make_plan(parameters, shape, run.farm().layout());
  run.require_memory(plan.bytes(shape), master_bytes_per_row * shape.rows);
  return plan;
}

TakeData::Order data_of(const lp::Frame& frame, Range columns) {
  const auto part = [&](std::span<const double> all) {
    const auto values = all.subspan(columns.begin, columns.size());
    const bool is_constant = std::ranges::adjacent_find(values, std::not_equal_to()) == values.end();
    return is_constant && !values.empty() ? values.first(1) : values;
  };
  return {columns.begin, part(frame.column_lower), part(frame.column_upper), part(frame.cost), frame.sign()};
}

}  // namespace

Slices::Slices(Farm& farm, int count)
    : rows(farm.open<Row>(Partition::make(farm.layout(), count, {}))),
      dual(farm.open<double>(rows.partition())),
      direction(farm.open<double>(rows.partition())),
      sums(farm.open<RowSums>(rows.partition())) {}

Grid::Grid(Run& run, const Parameters& parameters, const lp::Shape& shape)
    : shape_(shape), plan_(checked_plan(run, parameters, shape)), slices_(run.farm(), shape.rows) {}

Grid::Grid(Run& run, const Parameters& parameters, const lp::Model& model, std::optional<bool> long_lines)
    : Grid(run, parameters, lp::Shape{model.rows(), model.columns(), static_cast<double>(model.matrix.nonzeros())}) {
  entries_ = &model.matrix;
  const auto lines = lp::LinesView::of(model.matrix);
  cells_ = std::make_shared<lp::PanelList<Cell>>(
      run.farm(), cut_into(lp::cut_by_work(lines, work_per_column, plan_.grid_columns)), lines);
  set_up_cells(run.stop());
  if (long_lines ? *long_lines : has_long_lines(model)) {
    balancing_ = without_geometric_scaling;
  } else {
    start_from_geometric(lp::Scaling::geometric(model.matrix).row);
  }
}

Grid::Grid(Run& run, const Parameters& parameters, lp::Source& source, bool long_lines)
    : Grid(run, parameters, source.shape()) {
  source_ = &source;
  is_spread_ = source.can_spread() && !parameters.projects();
  if (is_spread_) {
    cells_ = lp::PanelList<Cell>::spread(run, source, storage(), plan_.grid_columns, plan_.grid_rows);
  } else {
    cells_ = std::make_shared<lp::PanelList<Cell>>(run.farm(), cut_into(split_evenly(columns(), plan_.grid_columns)),
                                                   *source.recipe(), run.stop());
    source.complete_frame(std::move(cells_->step<lp::CollectFrameTerms>()));
  }
  set_up_cells(run.stop());
  balancing_ = source.recipe() != nullptr ? no_balancing : without_geometric_scaling;
  if (source.parts() && !long_lines) start_from_geometric(source.parts()->geometric_row_factors());
}

void Grid::start_from_geometric(std::span<const double> row_factors) {
  if (!row_factors.empty()) slices_.scale.step<Scatter>(row_factors);
  balancing_ = after_geometric_scaling;
}

lp::Cut Grid::cut_into(std::vector<Range> panels) const {
  return {.shape = shape_, .storage = storage(), .ranges = std::move(panels), .copies = plan_.grid_rows};
}

void Grid::set_up_cells(const Stop& stop) {
  cells_->step<SetUpCell>({plan_, TimeLeft(stop)});
  slices_.scale = cells_->farm().vector(slices_.rows.partition(), 1.0);
  find_pattern();
}

void Grid::find_pattern() {
  using Reach = lp::FindReach::Order;
  pattern_ = cells_->find_pattern(slices_.rows, plan_.stores_hessian() ? Reach::whole : Reach::least);
}

std::span<const double> Grid::row_scale() {
  if (row_scale_.empty()) row_scale_ = gather(slices_.scale);
  return row_scale_;
}

void Grid::load_model(const lp::Frame& frame, Metric metric) {
  if (!is_spread_) return load(frame, metric, 1);
  uses_own_frames_ = true;
  cells_->step<TakeData>({.sign = frame.sign(), .takes_own = true});
  scale(frame, metric, 1);
}

void Grid::load(const lp::Frame& frame, Metric metric, double slack_weight) {
  uses_own_frames_ = false;
  if (plan_.grid_rows > 1) {  // Several cells need each number, so the tree is quicker than a visit to each.
    cells_->step<TakeData>(data_of(frame, {0, frame.columns()}));
  } else {
    for (Index cell = 0; cell < plan_.cells(); ++cell)
      cells_->visit<TakeData>(cell, data_of(frame, cells_->ranges()[cell]));
  }
  scale(frame, metric, slack_weight);
}

void Grid::scale(const lp::Frame& frame, Metric metric, double slack_weight) {
  const lp::Sinkhorn& settings = metric == Metric::euclidean ? with_unscaled_columns : balancing_;
  lp::balance(*cells_, pattern_, settings, slices_.scale);
  is_unscaled_ = is_unscaled_ && settings.most_passes == 0;
  row_scale_.clear();
  sizes_ = cells_->step<Weigh>({{slices_.scale, pattern_}, is_unscaled_, metric == Metric::euclidean ? 1.0 : 0.0});
  sizes_.point_square += slices_.rows.step<LoadRows>({frame.row_lower, frame.row_upper, slack_weight, slices_.scale});
}

void Grid::complete_frame() {
  if (is_spread_) source_->frame();
}

lp::Solution Grid::answer(Status status, std::optional<Part> part) {
  lp::Solution solution{.status = status};
  if (uses_own_frames_) {
    cells_->step<Answer>(part);
    solution.spread = cells_;
  } else if (part) {
    solution.x = lp::to_vector(cells_->step<Fetch>(*part).items, columns());
  }
  return solution;
}

void Grid::amend(const lp::Frame& frame, const lp::Update& update) {
  if (!update.coefficients.empty()) forget_units();
  std::map<Index, Amend::Order> orders;
  for (const auto* changes : {&update.column_lower, &update.column_upper, &update.cost}) {
    for (const auto [j, value] : *changes) {
      orders[cells_->part_of(j)].data.push_back(
          {j, frame.column_lower[j], frame.column_upper[j], frame.sign() * frame.cost[j]});
    }
  }
  for (const auto& entry : update.coefficients)
    orders[cells_->part_of(entry.column)].coefficients.push_back({entry, row_scale()[entry.row]});
  for (const auto& [panel, order] : orders) cells_->send<Amend>(panel, order);
  if (!update.coefficients.empty()) find_pattern();
  std::vector<AmendRows::Change> bounds;
  for (const auto* changes : {&update.row_lower, &update.row_upper}) {
    for (const auto [i, value] : *changes) bounds.push_back({i, frame.row_lower[i], frame.row_upper[i]});
  }
  if (!bounds.empty()) slices_.rows.step<AmendRows>(bounds);
}

bool has_long_lines(const lp::Model& model) {
  return model.matrix.nonzeros() >= least_long_nonzeros && are_long(lp::LineLengths::of(model), model.columns());
}

bool has_long_lines(lp::Source& source) {
  return source.shape().nonzeros >= least_long_nonzeros && are_long(lp::line_lengths(source), source.shape().columns);
}

}  // namespace bsf::newton
