#include "bsf/linalg/distributed/renumbering.hpp"

#include <metis.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <new>
#include <numeric>
#include <stdexcept>

#include "bsf/stop.hpp"

namespace bsf::linalg::detail {
namespace {

// METIS numbers its parts by recursive bisection, so parts with near numbers are near. With many small ones, a single
// numbering suits every count of ranks.
constexpr Index vertices_per_part = 64;
constexpr Index most_parts = 2048;

struct Adjacency {
  std::vector<idx_t> start;
  std::vector<idx_t> neighbours;
};

/// Row i is vertex i, and column j is vertex `offset` + j. Neighbours rise, and there are no loops.
Adjacency adjacency_of(std::vector<Position> positions, Index vertices, int offset) {
  const auto for_each_arc = [&](auto visit) {
    for (const auto [row, column] : positions) {
      if (row == offset + column) continue;
      visit(row, offset + column);
      visit(offset + column, row);
    }
  };
  std::vector<idx_t> ends(vertices + 1);
  for_each_arc([&](int from, int /*to*/) { ++ends[from + 1]; });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  Adjacency graph{{0}, std::vector<idx_t>(ends.back())};
  for_each_arc([&](int from, int to) { graph.neighbours[ends[from]++] = to; });
  const auto all = graph.neighbours.begin();
  for (Index vertex = 0; vertex < vertices; ++vertex) {
    const auto begin = all + (vertex > 0 ? ends[vertex - 1] : 0);
    std::sort(begin, all + ends[vertex]);
    idx_t kept = graph.start.back();
    for (const idx_t neighbour : std::span(begin, std::unique(begin, all + ends[vertex]))) all[kept++] = neighbour;
    graph.start.push_back(kept);
  }
  return graph;
}

std::vector<idx_t> parts_of(Adjacency& graph) {
  auto vertices = static_cast<idx_t>(graph.start.size() - 1);
  auto count = static_cast<idx_t>(std::min(vertices / vertices_per_part, most_parts));
  std::vector<idx_t> parts(vertices);
  if (count < 2 || graph.start.back() == 0) return parts;
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_SEED] = 1;
  idx_t constraints = 1;
  idx_t cut = 0;
  // METIS takes over SIGTERM, returns an error when it comes, and does not put the handler's flags back.
  struct sigaction handler{};
  sigaction(SIGTERM, nullptr, &handler);
  const int outcome =
      METIS_PartGraphKway(&vertices, &constraints, graph.start.data(), graph.neighbours.data(), nullptr, nullptr,
                          nullptr, &count, nullptr, nullptr, options.data(), &cut, parts.data());
  sigaction(SIGTERM, &handler, nullptr);
  if (outcome == METIS_ERROR) static_cast<void>(std::raise(SIGTERM));
  Stop().check();
  if (outcome == METIS_ERROR_MEMORY) throw std::bad_alloc();
  if (outcome != METIS_OK) throw std::runtime_error("METIS could not partition the matrix");
  return parts;
}

}  // namespace

Renumbering renumber_for_locality(Index rows, Index columns, std::vector<Position> positions) {
  const int offset = rows == columns ? 0 : static_cast<int>(rows);
  Adjacency graph = adjacency_of(std::move(positions), offset + columns, offset);
  const std::vector<idx_t> parts = parts_of(graph);
  const auto by_part = [&](Index count, int first) {
    std::vector<int> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int number) { return parts[first + number]; });
    return order;
  };
  return {by_part(rows, 0), by_part(columns, offset)};
}

}  // namespace bsf::linalg::detail
