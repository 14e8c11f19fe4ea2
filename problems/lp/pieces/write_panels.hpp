// Writes the columns' lines of a solution file from the panels. To the file they are a list with an element for each
// column, so that a lane prints a chunk at a time however large its panels are.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "bsf/parts/list_output.hpp"
#include "problems/lp/formats/solution_lines.hpp"
#include "problems/lp/pieces/panel.hpp"

namespace bsf::lp {

struct WritePanels {
  static constexpr bool sets_up = true;
  struct Order {
    detail::WriteOrder what;
    ColumnListing listing;
    Range columns;  ///< Of one panel; or empty for all.
  };
  using Result = detail::WriteResult;

  template <class Element>
  static void map_range(const Order& order, std::span<Element> elements, Result& result, Range /*range*/) {
    std::vector<const Panel*> panels;
    for (const Panel& panel : elements) panels.push_back(&panel);
    print(order, panels, result);
  }
  static void print(const Order& order, std::span<const Panel* const> panels, Result& result);
};

/// `run` maps the panel with this number, or all of them for -1.
void write_panels(Farm& farm, const Cut& cut, const Partition& partition, const ColumnListing& listing,
                  const std::function<detail::WriteResult&(const WritePanels::Order&, Index)>& run,
                  detail::ListOutput& out);

}  // namespace bsf::lp
