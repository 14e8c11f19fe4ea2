#include "bsf/linalg/distributed/renumbering.hpp"

#include <algorithm>
#include <numeric>

#include "bsf/linalg/metis.hpp"

namespace bsf::linalg::detail {
namespace {

// METIS numbers its parts by recursive bisection, so parts with near numbers are near. With many small ones, a single
// numbering suits every count of ranks.
constexpr Index vertices_per_part = 64;
constexpr Index most_parts = 2048;

/// Row i is vertex i, and column j is vertex `offset` + j. Neighbours rise, and there are no loops.
Graph graph_of(std::vector<Position> positions, Index vertices, int offset) {
  const auto for_each_arc = [&](auto visit) {
    for (const auto [row, column] : positions) {
      if (row == offset + column) continue;
      visit(row, offset + column);
      visit(offset + column, row);
    }
  };
  std::vector<Index> ends(vertices + 1);
  for_each_arc([&](int from, int /*to*/) { ++ends[from + 1]; });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  Graph graph{.rows = static_cast<int>(vertices), .index = std::vector<int>(ends.back())};
  for_each_arc([&](int from, int to) { graph.index[ends[from]++] = to; });
  const auto all = graph.index.begin();
  for (Index vertex = 0; vertex < vertices; ++vertex) {
    const auto begin = all + (vertex > 0 ? ends[vertex - 1] : 0);
    std::sort(begin, all + ends[vertex]);
    Index kept = graph.start.back();
    for (const int neighbour : std::span(begin, std::unique(begin, all + ends[vertex]))) all[kept++] = neighbour;
    graph.start.push_back(kept);
  }
  graph.index.resize(graph.nonzeros());
  return graph;
}

}  // namespace

Renumbering renumber_for_locality(Index rows, Index columns, std::vector<Position> positions) {
  const int offset = rows == columns ? 0 : static_cast<int>(rows);
  const Index vertices = offset + columns;
  const std::vector<int> parts = partition_graph(graph_of(std::move(positions), vertices, offset),
                                                 static_cast<int>(std::min(vertices / vertices_per_part, most_parts)));
  const auto by_part = [&](Index count, int first) {
    std::vector<int> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int number) { return parts[first + number]; });
    return order;
  };
  return {by_part(rows, 0), by_part(columns, offset)};
}

}  // namespace bsf::linalg::detail
