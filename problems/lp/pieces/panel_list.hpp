// A model's columns on the farm, as the master sees them.
#pragma once

#include <concepts>
#include <memory>
#include <utility>

#include "problems/lp/pieces/panel.hpp"
#include "problems/lp/pieces/piece_list.hpp"
#include "problems/lp/source.hpp"

namespace bsf::lp {

template <std::derived_from<Panel> Element>
class PanelList final : public PieceList<Element>, public SpreadColumns {
 public:
  /// These leave the costs and bounds on the master.
  using PieceList<Element>::PieceList;

  /// For a source that can_spread(): the ranks build about equal `panels`, each `copies` times, with their frames.
  /// Throws Stopped.
  static std::shared_ptr<PanelList> spread(Run& run, Source& source, Storage storage, Index panels, int copies) {
    const Recipe& recipe = *source.recipe();
    const Cut cut{source.shape(), false, storage, split_evenly(source.shape().columns, panels), copies};
    auto list = std::make_shared<PanelList>(run.farm(), cut, recipe, run.stop());
    std::vector<double>& right_side = list->template step<GenerateFrame>({recipe, TimeLeft(run.stop())});
    list->traits_ = list->template step<FindTraits>();
    source.spread_to(list, make_generator(recipe, run.stop())->row_frame(std::move(right_side)));
    return list;
  }

  [[nodiscard]] int columns() const override { return this->cut().shape.columns; }
  [[nodiscard]] Traits traits() const override { return traits_; }
  Contents contents() override { return take<FindContents>(); }
  std::uint64_t digest() override { return take<DigestPanels>(); }

  void gather_into(Frame& frame) override {
    GatherFrame::Result all = take<GatherFrame>();
    frame.cost = std::move(all.cost);
    frame.column_lower = std::move(all.lower);
    frame.column_upper = std::move(all.upper);
    frame.column_names = std::move(all.names);
  }
  void gather_into(Solution& solution) override {
    GatherAnswer::Result all = take<GatherAnswer>();
    solution.x = std::move(all.x);
    solution.reduced_cost = std::move(all.reduced_cost);
  }

  ValueSums check_values(double tolerance) override { return take<CheckValues>(tolerance); }
  PriceSums check_prices(const Pricing& pricing) override { return take<CheckPrices>(pricing); }
  CombinationSums check_combination(std::span<const double> ray) override { return take<CheckCombination>(ray); }
  std::vector<Nonzero> allowed_part(std::span<const Nonzero> ray) override { return take<FindAllowedPart>(ray).items; }
  DirectionSums check_direction(std::span<const Nonzero> ray) override { return take<CheckDirection>(ray); }

 private:
  template <class Job>
  typename Job::Result take(const typename Job::Order& order = {}) {
    return std::move(this->template step<Job>(order));
  }

  Traits traits_;
};

}  // namespace bsf::lp
