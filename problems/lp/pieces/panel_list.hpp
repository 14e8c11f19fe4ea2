// A model's columns on the farm, as the master sees them.
#pragma once

#include <concepts>
#include <memory>
#include <optional>
#include <utility>

#include "problems/lp/parts/parted_model.hpp"
#include "problems/lp/pieces/panel.hpp"
#include "problems/lp/pieces/piece_list.hpp"
#include "problems/lp/pieces/write_panels.hpp"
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
    const std::shared_ptr<PartedModel> parts = source.parts();
    const std::vector<Range> ranges = parts ? parts->cut(panels) : split_evenly(source.shape().columns, panels);
    const Cut cut{source.shape(), false, storage, ranges, copies};
    std::shared_ptr<PanelList> list;
    if (parts) {
      list = std::make_shared<PanelList>(run.farm(), cut, parts->nonzeros_in(ranges));
      parts->fill(*list, Cargo::columns, run.stop());
      source.spread_to(list, parts->row_frame());
    } else {
      const Recipe& recipe = *source.recipe();
      list = std::make_shared<PanelList>(run.farm(), cut, recipe, run.stop());
      std::vector<double>& right_side = list->template step<GenerateFrame>({recipe, TimeLeft(run.stop())});
      source.spread_to(list, make_generator(recipe, run.stop())->row_frame(std::move(right_side)));
    }
    list->farm_ = &run.farm();
    list->parts_ = parts;
    list->traits_ = list->template step<FindTraits>();
    return list;
  }

  [[nodiscard]] int columns() const override { return this->cut().shape.columns; }
  [[nodiscard]] Traits traits() const override { return traits_; }
  Contents contents() override { return take<FindContents>(); }
  std::uint64_t version() override { return version_ += take<NoticeChanges>() ? 1 : 0; }

  // A run that has been stopped still gets its residuals, so this heeds no stop.
  const RowUnits* row_units() override {
    if (parts_) {
      row_units_ = parts_->find_units();
      std::exchange(parts_, nullptr)->fill(*this, Cargo::units, std::nullopt);
    }
    return row_units_ ? &*row_units_ : nullptr;
  }

  void write(const ColumnListing& listing, detail::ListOutput& out) override {
    const auto run = [this](const WritePanels::Order& order, Index panel) -> detail::WriteResult& {
      return panel < 0 ? this->template step<WritePanels>(order) : this->template visit<WritePanels>(panel, order);
    };
    write_panels(*farm_, this->cut(), this->partition(), listing, run, out);
  }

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

  Farm* farm_ = nullptr;
  std::shared_ptr<PartedModel> parts_;  ///< Until the units are found.
  std::optional<RowUnits> row_units_;
  Traits traits_;
  std::uint64_t version_ = 0;
};

}  // namespace bsf::lp
