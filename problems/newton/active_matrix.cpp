#include "problems/newton/active_matrix.hpp"

#include <cmath>

namespace bsf::newton {
namespace {

struct ActiveCount {
  Index columns = 0;
  Index entries = 0;
};

struct CountActive {
  using Order = Nothing;
  using Result = Concatenation<ActiveCount>;
  static void map(const Order& /*order*/, const Cell& cell, Result& counts) {
    ActiveCount& count = counts.items.emplace_back(ActiveCount{std::ssize(cell.active)});
    for (const int j : cell.active) count.entries += cell.matrix.length(j);
  }
};

struct ListActive {
  struct Order {
    std::span<const ActiveCount> before;  ///< In the cells before each.
    Writes<linalg::Triplet> entries;
  };
  using Result = Nothing;
  static void map(const Order& order, const Cell& cell, Result& /*result*/, Index index) {
    ActiveCount next = order.before[index];
    cell.matrix.for_each(cell.active, [&](int j, const auto& column) {
      const double scale = std::sqrt(cell.variables[j].weight);
      const auto number = static_cast<int>(next.columns++);
      lp::for_each_entry(column,
                         [&](int i, double value) { order.entries[next.entries++] = {i, number, scale * value}; });
    });
  }
};

}  // namespace

linalg::DistributedMatrix deal_active_columns(Farm& farm, Grid& grid, const Stop& stop) {
  std::vector<ActiveCount> before(1);
  for (const auto [columns, entries] : grid.cells().step<CountActive>().items)
    before.push_back({before.back().columns + columns, before.back().entries + entries});
  Partition partition = grid.cells().partition();
  for (Index& bound : partition.bounds) bound = before[bound].entries;
  List<linalg::Triplet> entries = farm.open<linalg::Triplet>(partition);
  grid.cells().step<ListActive>({before, entries});
  return linalg::DistributedMatrix::from_entries(farm, {grid.rows(), before.back().columns}, std::move(entries),
                                                 {.cut = linalg::MatrixCut::grid,
                                                  .renumber = linalg::Renumber::never,
                                                  .stop = stop,
                                                  .grid_columns = grid.plan().product_columns});
}

}  // namespace bsf::newton
