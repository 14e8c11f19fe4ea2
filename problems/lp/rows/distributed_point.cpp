#include "problems/lp/rows/distributed_point.hpp"

#include <cmath>
#include <utility>

#include "bsf/parts/scatter.hpp"

namespace bsf::lp {
namespace {

using Coordinate = DistributedPoint::Coordinate;

constexpr std::size_t shortest_distributed_point = 4096;

std::span<const int> sparse_columns(const RowBlock& block) { return block.matrix.indices(); }

Range dense_columns(const RowBlock& block) {
  return {0, block.matrix.values().size() > block.matrix.indices().size() ? block.matrix.width() : 0};
}

struct MovePoint {  // z ← z + length·Σρᵢ,  x ← D z
  struct Order {
    Writes<double> x;
    double length = 0;
    bool was_best = false;
  };
  using Result = double;  // ‖Δz‖²
  static void map(const Order& order, Coordinate& at, double& square, Index j) {
    const double before = at.z;
    if (order.was_best) at.best = before;
    if (order.length != 0) at.z += order.length * at.sum;
    square += (at.z - before) * (at.z - before);
    order.x[j] = at.scale * at.z;
  }
};

struct AddMoves {
  struct Order {
    Reads<double> x;
    Adds<double> sum;
    double moved = 0;
  };
  using Result = Violations;
  static void map(const Order& order, RowBlock& block, Violations& violations) {
    const Range all = dense_columns(block);
    const auto activity_of = [&](AnyLine row) {
      if (row.is_dense()) return times(row, order.x[all]);
      double activity = 0;
      for (int k = 0; k < row.size; ++k) activity += row.values[k] * order.x[row.indices[k]];
      return activity;
    };
    block.for_each_violated(order.moved, activity_of, [&](Index i, double excess, double bound) {
      const double factor = violations.add(excess, bound, block.norm[i]);
      const AnyLine row = block.matrix[i];
      if (row.is_dense()) return row.add_to(order.sum[all].data(), factor);
      for (int k = 0; k < row.size; ++k) order.sum[row.indices[k]] += factor * row.values[k];
    });
  }
};

struct ScaleMoves {  // Σρᵢ ← D·sum
  using Order = Writes<double>;
  using Result = double;  // ‖Σρᵢ‖²
  static void map(const Order& sum, Coordinate& at, double& square, Index j) {
    at.sum = at.scale * std::exchange(sum[j], 0);
    square += at.sum * at.sum;
  }
};

/// Three steps for one order.
struct CimminoStep {
  ListRef<Coordinate> coordinates;
  ListRef<RowBlock> blocks;
  MovePoint::Order move;
  AddMoves::Order add;
  ScaleMoves::Order scale;
  Violations violations;
  double square = 0;

  bool operator()(Team team) {
    add.moved += std::sqrt(team.step<MovePoint>(coordinates, move));
    violations = team.step<AddMoves>(blocks, add);
    square = team.step<ScaleMoves>(coordinates, scale);
    return true;
  }
};

struct GatherPoint {
  using Order = bool;
  using Result = Concatenation<double>;
  static void map(bool wants_best, const Coordinate& at, Result& point) {
    point.items.push_back(wants_best ? at.best : at.z);
  }
};

struct PricePoint {
  struct Order {
    Reads<double> cost;
    bool wants_best = false;
  };
  using Result = double;
  static void map(const Order& order, const Coordinate& at, double& total, Index j) {
    total += order.cost[j] * (at.scale * (order.wants_best ? at.best : at.z));
  }
};

}  // namespace

PointView::operator std::span<const double>() const {
  return distributed_ != nullptr ? distributed_->best() : entries_;
}

bool DistributedPoint::pays(const RowList& rows) {
  return rows.farm().layout().ranks > 1 && rows.columns() >= shortest_distributed_point;
}

DistributedPoint::DistributedPoint(RowList& rows)
    : rows_(&rows),
      coordinates_(rows.farm().open<Coordinate>(Partition::make(rows.farm().layout(), std::ssize(rows.scale()), {}))),
      x_(rows.farm().open<double>(coordinates_.partition())),
      sum_(rows.farm().open<double>(coordinates_.partition())),
      cost_(rows.farm().open<double>(coordinates_.partition())) {}

void DistributedPoint::assign(std::span<const double> point, std::span<const double> best) {
  std::vector<Coordinate> all(point.size());
  for (std::size_t j = 0; j < all.size(); ++j) all[j] = {point[j], best[j], rows_->scale()[j]};
  scatter(all, coordinates_);
  is_best_ = false;
  is_new_ = true;
}

CimminoSums DistributedPoint::move_and_measure(double length) {
  if (pattern_version_ != rows_->entries_version()) {
    columns_ = pattern_of<sparse_columns, dense_columns>(rows_->farm(), rows_->blocks(), x_);
    pattern_version_ = rows_->entries_version();
  }
  const bool follows_last_probe = rows_->probe_on_workers() && !is_new_;
  is_new_ = false;
  CimminoStep step{coordinates_,
                   rows_->blocks(),
                   {x_, length, std::exchange(is_best_, false)},
                   {{x_, columns_}, {sum_, columns_}, follows_last_probe ? 0 : infinity},
                   sum_};
  rows_->farm().repeat(step, 1);
  return {step.violations, {}, step.square};
}

std::vector<double> DistributedPoint::point() { return std::move(coordinates_.step<GatherPoint>(false).items); }

const std::vector<double>& DistributedPoint::best() {
  return fetched_best_ = std::move(coordinates_.step<GatherPoint>(!is_best_).items);
}

double DistributedPoint::best_cost() {
  if (std::exchange(cost_version_, rows_->cost_version()) != rows_->cost_version()) scatter(rows_->cost(), cost_);
  return coordinates_.step<PricePoint>({cost_, !is_best_});
}

}  // namespace bsf::lp
