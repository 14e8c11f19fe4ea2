#include "problems/lp/pieces/panel.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bsf/hash.hpp"
#include "bsf/io/text.hpp"
#include "problems/lp/certificate/digest.hpp"

namespace bsf::lp {
namespace {

/// A panel as the certificate sees it.
class PanelView final : public Operator, public ColumnUnits {
 public:
  explicit PanelView(Panel& panel) : panel_(panel) {}

  HeldColumns columns() {
    return {panel_.frame,
            *this,
            *this,
            {panel_.x, no_tail_, panel_.reduced_cost},
            {panel_.matrix.width(), panel_.range.begin, panel_.own}};
  }

  Product times(std::span<const double> x) override {
    std::vector<Nonzero> nonzeros = to_nonzeros(x);
    for (Nonzero& entry : nonzeros) entry.index = panel_.number(entry.index);
    Product product;
    SumLines::map(nonzeros, panel_, product);
    return product;
  }
  Product transposed_times(std::span<const double> y) override {
    Product product;
    DotLines::map({y, panel_.range.end}, panel_, product);
    return product;
  }

  double of_column(int j) override { return unit(panel_.units.of_column, j, 1); }
  double of_reduced_cost(int j) override {
    return unit(panel_.units.of_reduced_cost, j, 1 + std::abs(panel_.frame.cost[j]));
  }
  double typical_price_term(int j) override { return unit(panel_.units.typical_price_term, j, 1); }

 private:
  static double unit(const std::vector<double>& units, int j, double if_generated) {
    return units.empty() ? if_generated : units[j];
  }

  Panel& panel_;
  std::vector<double> no_tail_;
};

void append_values(std::vector<double>& values, std::span<const double> more) {
  values.insert(values.end(), more.begin(), more.end());
}

/// Of a vector over all of the panel's columns, or an empty one.
std::span<const double> own_slice(const Panel& panel, std::span<const double> values) {
  return values.empty() ? values : values.subspan(panel.own.begin, panel.own.size());
}

}  // namespace

void GenerateFrame::map(const Order& order, Panel& panel, Result& right_side) {
  FrameTerms terms = std::exchange(panel.frame_terms, {});
  panel.frame = make_generator(order.recipe, order.time.stop())->column_frame(panel.range, std::move(terms.cost));
  if (panel.is_first_copy) merge(right_side, terms.right_side);
}

void FindTraits::map(const Order& /*order*/, const Panel& panel, Result& result) {
  const bool has_costs = std::ranges::any_of(panel.frame.cost, [](double cost) { return cost != 0; });
  result.merge(
      {has_costs, has_crossed_bounds(panel.frame), std::ranges::all_of(panel.frame.column_names.text, is_ascii)});
}

void FindContents::map(const Order& /*order*/, const Panel& panel, Result& result) {
  result.merge({!panel.x.empty(), !panel.reduced_cost.empty(), all_finite(panel.x)});
}

void NoticeChanges::map(const Order& /*order*/, Panel& panel, Result& has_changed) {
  Hash hash;
  for (const auto* values : {&panel.x, &panel.frame.cost, &panel.frame.column_lower, &panel.frame.column_upper})
    hash.add_word(digest_of(own_slice(panel, *values)));
  if (std::exchange(panel.digest, hash.value()) != hash.value()) has_changed = true;
}

void GatherFrame::Result::merge(const Result& later) {
  append_values(cost, later.cost);
  append_values(lower, later.lower);
  append_values(upper, later.upper);
  for (int j = 0; j < later.names.size(); ++j) names.push_back(later.names[j]);
}

void GatherFrame::map(const Order& /*order*/, const Panel& panel, Result& result) {
  const Frame& frame = panel.frame;
  append_values(result.cost, own_slice(panel, frame.cost));
  append_values(result.lower, own_slice(panel, frame.column_lower));
  append_values(result.upper, own_slice(panel, frame.column_upper));
  if (frame.column_names.size() == 0) return;
  for (auto j = static_cast<int>(panel.own.begin); j < panel.own.end; ++j)
    result.names.push_back(frame.column_names[j]);
}

void GatherAnswer::Result::merge(const Result& later) {
  append_values(x, later.x);
  append_values(reduced_cost, later.reduced_cost);
}

void GatherAnswer::map(const Order& /*order*/, const Panel& panel, Result& result) {
  append_values(result.x, own_slice(panel, panel.x));
  append_values(result.reduced_cost, panel.reduced_cost);
}

void CheckValues::map(const Order& tolerance, Panel& panel, Result& result) {
  result.merge(PanelView(panel).columns().check_values(tolerance));
}

void CheckPrices::map(const Order& pricing, Panel& panel, Result& result) {
  result.merge(PanelView(panel).columns().check_prices(pricing));
}

void CheckCombination::map(const Order& ray, Panel& panel, Result& result) {
  result.merge(PanelView(panel).columns().check_combination(ray));
}

void FindAllowedPart::map(const Order& ray, Panel& panel, Result& result) {
  result.merge({PanelView(panel).columns().allowed_part(ray)});
}

void CheckDirection::map(const Order& ray, Panel& panel, Result& result) {
  result.merge(PanelView(panel).columns().check_direction(ray));
}

}  // namespace bsf::lp
