#include "problems/lp/pieces/write_panels.hpp"

#include <algorithm>

namespace bsf::lp {
namespace {

Index end_of_own(const Panel* panel) { return panel->number(panel->own.end); }

}  // namespace

void WritePanels::print(const Order& order, std::span<const Panel* const> panels, Result& result) {
  const auto print_chunk = [&](Range columns, std::string& text) {
    const Panel& panel = **std::ranges::upper_bound(panels, columns.begin, {}, end_of_own);
    const Names& names = panel.frame.column_names;
    Index column = columns.begin;
    for (; column < std::min(columns.end, end_of_own(&panel)) && text.size() < detail::chunk_bytes; ++column) {
      const int j = panel.local(column);
      const std::string name = j < names.size() ? std::string(names[j]) : default_column_name(column);
      SolutionLine line{column == 0, name};
      if (order.listing.has_values) line.value = panel.x[j];
      if (order.listing.has_reduced_costs) line.multiplier = panel.reduced_cost[j - panel.own.begin];
      print_line(order.listing.list, line, text);
    }
    return column - columns.begin;
  };
  const Range all{panels.front()->number(panels.front()->own.begin), end_of_own(panels.back())};
  Result own;
  detail::write_part(order.what, order.columns.size() > 0 ? order.columns : all, 0, print_chunk, own);
  result.merge(own);
}

void write_panels(Farm& farm, const Cut& cut, const Partition& partition, const ColumnListing& listing,
                  const std::function<detail::WriteResult&(const WritePanels::Order&, Index)>& run,
                  detail::ListOutput& out) {
  std::vector<Index> starts;
  for (const Range range : cut.ranges) {
    for (const Range own : split_evenly(range.size(), cut.copies)) starts.push_back(range.begin + own.begin);
  }
  starts.push_back(cut.shape.columns);
  Partition by_columns = partition;
  for (Index& bound : by_columns.bounds) bound = starts[bound];
  const List<Nothing> columns = farm.open<Nothing>(by_columns);
  out.append({&columns, [&](const detail::WriteOrder& what, Range range) -> detail::WriteResult& {
                const Index panel = std::ranges::upper_bound(starts, range.begin) - starts.begin() - 1;
                return run({what, listing, range}, range.size() > 0 ? panel : -1);
              }});
}

}  // namespace bsf::lp
