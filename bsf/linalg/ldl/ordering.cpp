#include "bsf/linalg/ldl/ordering.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <optional>
#include <utility>

#include "bsf/farm/partition.hpp"
#include "bsf/linalg/cholesky/symmetric_matrix.hpp"

namespace bsf::linalg {
namespace {

/// An ordering serves about so many factorizations.
constexpr double factorizations_per_ordering = 30;
/// For each edge and vertex.
constexpr double cost_of_minimum_degree = 4e3;
constexpr double cost_of_dissection = 4e4;
constexpr std::int64_t most_edges = 400'000'000;
/// Pivots in any order lose more digits than the normal equations do, so they must be this much cheaper.
constexpr double price_of_augmented_form = 2;

/// The elements are those of `side` that have at most `longest` entries.
struct Choice {
  Range side;
  int longest = 0;
  bool takes_weak = true;
  double price = 1;
};

double size_of(const Graph& graph) { return static_cast<double>(graph.nonzeros() + graph.columns()); }

/// Whether another ordering that costs so much could pay.
bool is_worth(double effort, const Ordering& best) { return factorizations_per_ordering * best.cost / 3 > effort; }

/// Returns false once it has more than `most` edges.
bool build_graph(const SparseMatrix& matrix, double most, const Stop& stop, Ordering& ordering) {
  const auto size = static_cast<int>(ordering.unknowns.size());
  std::vector<int> vertex_of(matrix.columns(), none);
  for (int v = 0; v < size; ++v) vertex_of[ordering.unknowns[v]] = v;
  std::vector<int> mark(size, none);
  Graph& graph = ordering.graph = {.rows = size};
  for (int v = 0; v < size; ++v) {
    if (v % 64 == 0) stop.check();
    const auto link = [&](int other) {
      if (std::exchange(mark[other], v) != v) graph.index.push_back(other);
    };
    mark[v] = v;
    for (const int neighbour : matrix.indices(ordering.unknowns[v])) {
      if (std::ssize(graph.index) - graph.nonzeros() == size - 1) break;
      if (vertex_of[neighbour] != none) {
        link(vertex_of[neighbour]);
      } else {
        for (const int unknown : matrix.indices(neighbour)) link(vertex_of[unknown]);
      }
    }
    graph.end_column();
    if (static_cast<double>(graph.nonzeros()) > most) return false;
  }
  return true;
}

std::vector<int> first_positions(const Graph& graph) {
  const double size = graph.columns();
  if (static_cast<double>(graph.nonzeros()) < 0.7 * size * size) return minimum_degree_positions(graph);
  std::vector<int> positions(graph.columns());
  std::iota(positions.begin(), positions.end(), 0);
  return positions;
}

double tree_cost(const EliminationTree& tree) { return tree.operations + (cost_of_factor_entry * tree.entries); }

/// Nothing if it cannot cost less than `most`.
std::optional<Ordering> order_by(const SparseMatrix& matrix, const Choice& choice, const std::vector<bool>& is_weak,
                                 double most, const Stop& stop) {
  Ordering ordering;
  double longest = 0;
  for (int u = 0; u < matrix.columns(); ++u) {
    const auto length = std::ssize(matrix.indices(u));
    const bool is_element =
        choice.side.contains(u) && length > 0 && length <= choice.longest && (choice.takes_weak || !is_weak[u]);
    (is_element ? ordering.elements : ordering.unknowns).push_back(u);
    if (is_element) longest = std::max(longest, static_cast<double>(length));
  }
  most /= choice.price;
  const double edges = std::min<double>(2 * most / cost_of_factor_entry, most_edges);
  if (longest * longest > edges || longest * longest * longest / 3 > most) return std::nullopt;
  if (!build_graph(matrix, edges, stop, ordering)) return std::nullopt;
  ordering.tree = {ordering.graph, first_positions(ordering.graph)};
  ordering.cost = tree_cost(ordering.tree);
  for (const int u : ordering.elements)
    ordering.cost += element_cost(static_cast<double>(matrix.indices(u).size()), ordering.graph.columns());
  if (ordering.cost >= most) return std::nullopt;
  return ordering;
}

std::vector<Choice> choices_for(const SparseMatrix& matrix, int columns) {
  const Range of_columns{0, columns};
  const Range of_rows{columns, matrix.columns()};
  const auto usual = [&](Range side) {
    return static_cast<int>(std::max<Index>(40, 5 * matrix.start[columns] / std::max<Index>(side.size(), 1)));
  };
  int longest = 0;
  for (int j = 0; j < columns; ++j) longest = std::max(longest, static_cast<int>(matrix.indices(j).size()));
  std::vector<Choice> choices{{of_columns, usual(of_columns)}};
  if (longest > usual(of_columns)) choices.push_back({of_columns, longest});
  const Choice dual{of_rows, usual(of_rows), false, price_of_augmented_form};
  choices.insert(of_rows.size() > 2 * of_columns.size() ? choices.begin() : choices.end(), dual);
  choices.push_back({of_columns, 2, true, price_of_augmented_form});
  return choices;
}

}  // namespace

double element_cost(double length, double size) {
  return length >= least_dense_element * size ? size * (size + cost_of_assembled_entry)
                                              : cost_of_assembled_entry * length * (length + 1) / 2;
}

Ordering choose_ordering(const SparseMatrix& matrix, int columns, const std::vector<bool>& is_weak, int lanes,
                         const Stop& stop) {
  std::optional<Ordering> best;
  double most = std::numeric_limits<double>::infinity();
  for (const Choice& choice : choices_for(matrix, columns)) {
    if (best && !is_worth(choice.price * cost_of_minimum_degree * size_of(matrix), *best)) continue;
    if (std::optional<Ordering> cheaper = order_by(matrix, choice, is_weak, most, stop)) {
      best = std::move(cheaper);
      most = best->cost * choice.price;
    }
  }
  if (!best) throw std::bad_alloc();

  const double size = best->graph.columns();
  const bool is_dense = static_cast<double>(best->graph.nonzeros()) > size * size / 4;
  if (is_dense || !(lanes > 2 || is_worth(cost_of_dissection * size_of(best->graph), *best))) return *std::move(best);
  stop.check();
  EliminationTree dissected(best->graph, dissection_positions(best->graph));
  const double allowance = std::min(1 + (0.1 * std::log2(lanes) * std::log2(lanes)), 3.0);
  if (tree_cost(dissected) < allowance * tree_cost(best->tree)) {
    best->cost += tree_cost(dissected) - tree_cost(best->tree);
    best->tree = std::move(dissected);
    best->is_dissected = true;
  }
  return *std::move(best);
}

}  // namespace bsf::linalg
