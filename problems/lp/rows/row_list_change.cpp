// Changing the row blocks: a user's updates, and motion.
#include <algorithm>
#include <map>

#include "problems/lp/generators/random_words.hpp"
#include "problems/lp/rows/row_list.hpp"

namespace bsf::lp {
namespace {

constexpr std::uint64_t drift_stream = 101;  // apart from the generators' streams

struct ChangeBlock {
  struct Bounds {
    Index id = 0;
    double lower = 0;
    double upper = 0;
  };
  struct Order {
    std::vector<Bounds> bounds;
    std::vector<Update::Coefficient> coefficients;
    std::span<const double> scale;  ///< Sent only with coefficients.
  };
  using Result = Nothing;
  static void map(const Order& order, RowBlock& block, Result& /*result*/) {
    for (const Bounds& change : order.bounds) {
      block.lower[block.local(change.id)] = change.lower;
      block.upper[block.local(change.id)] = change.upper;
    }
    const auto& changes = order.coefficients;
    for (std::size_t k = 0; k < changes.size(); ++k) {
      const int i = block.local(changes[k].row);
      block.matrix.set(i, changes[k].column, changes[k].value);
      if (k + 1 == changes.size() || changes[k + 1].row != changes[k].row) block.measure(i, order.scale);
    }
  }
};

struct MoveBlock {
  struct Order {
    Pose pose;  ///< Its velocity is sent only the first time, or with a drift.
    bool slides = false;
    Index rows = 0;
    std::span<const double> scale;  ///< Sent only with a drift.
  };
  using Result = Nothing;

  static void drift(const Order& order, RowBlock& block) {
    RowBlock::Origin& origin = block.origin;
    const std::span<double> values = block.matrix.values();
    if (origin.values.empty()) {
      origin.values.assign(values.begin(), values.end());
      const RandomWords random(order.pose.seed, drift_stream);
      for (int i = 0; i < block.size(); ++i) {
        for_each_entry(block.matrix[i], [&](int j, double value) {
          origin.value_rate.push_back(value * order.pose.drift *
                                      (2 * unit_interval(random(block.number(i), j)[0]) - 1));
        });
      }
    }
    std::ranges::copy(origin.values, values.begin());
    add_scaled(values, order.pose.time, origin.value_rate);
    for (int i = 0; i < block.size(); ++i) block.measure(i, order.scale);
  }

  static void map(const Order& order, RowBlock& block, Result& /*result*/) {
    const bool drifts = order.pose.drift != 0 && block.range.begin < order.rows;
    if (drifts) drift(order, block);
    if (!order.slides) return;
    RowBlock::Origin& origin = block.origin;
    const bool first_move = origin.lower.empty();
    if (first_move) {
      origin.lower = block.lower;
      origin.upper = block.upper;
      origin.bound_rate.resize(block.size());
    }
    if (first_move || drifts) {
      for (int i = 0; i < block.size(); ++i) origin.bound_rate[i] = times(block.matrix[i], order.pose.velocity);
    }
    for (int i = 0; i < block.size(); ++i) {
      block.lower[i] = origin.lower[i] + order.pose.time * origin.bound_rate[i];
      block.upper[i] = origin.upper[i] + order.pose.time * origin.bound_rate[i];
    }
  }
};

}  // namespace

void RowList::change(const Update& update) {
  ++version_;
  update.apply_to_frame(frame_);
  if (!update.cost.empty()) ++cost_version_;
  if (!update.coefficients.empty()) {
    forget_units();
    ++entries_version_;
  }
  std::map<Index, ChangeBlock::Order> orders;
  const auto order_for = [&](Index id) -> ChangeBlock::Order& {
    changed_at_[id] = version_;
    return orders[blocks_.part_of(id)];
  };
  const auto send = [&](const std::vector<Update::Value>& changes, Index first, const std::vector<double>& lower,
                        const std::vector<double>& upper) {
    for (const Update::Value& change : changes) {
      const Index id = first + change.index;
      order_for(id).bounds.push_back({id, lower[change.index], upper[change.index]});
    }
  };
  send(update.row_lower, 0, frame_.row_lower, frame_.row_upper);
  send(update.row_upper, 0, frame_.row_lower, frame_.row_upper);
  send(update.column_lower, frame_.rows(), frame_.column_lower, frame_.column_upper);
  send(update.column_upper, frame_.rows(), frame_.column_lower, frame_.column_upper);
  for (const Update::Coefficient& change : update.coefficients) order_for(change.row).coefficients.push_back(change);

  for (auto& [part, order] : orders) {
    if (!order.coefficients.empty()) order.scale = scale_;
    blocks_.send<ChangeBlock>(part, order);
  }
}

void RowList::move(const Pose& pose) {
  const bool slides = !pose.velocity.empty();
  if (!slides && pose.drift == 0) return;
  MoveBlock::Order order{pose, slides, frame_.rows()};
  if (pose.drift != 0) order.scale = scale_;
  if (std::exchange(has_slid_, slides) && pose.drift == 0) order.pose.velocity = {};
  blocks_.step<MoveBlock>(order);
  moved_at_ = ++version_;
  bounds_moved_ = slides;
}

void RowList::set_cost(std::vector<double> cost) {
  frame_.cost = std::move(cost);
  ++cost_version_;
  ++version_;
}

}  // namespace bsf::lp
