#include "bsf/linalg/ldl/elimination_tree.hpp"

#include <numeric>
#include <utility>

#include "bsf/linalg/cholesky/symmetric_matrix.hpp"

namespace bsf::linalg {
namespace {

/// Liu's algorithm: column j becomes the parent of the root of each earlier neighbour.
std::vector<int> parents_in(const Graph& graph, const std::vector<int>& position, const std::vector<int>& vertex) {
  std::vector<int> parent(vertex.size(), none);
  std::vector<int> shortcut(vertex.size(), none);
  for (int j = 0; j < graph.columns(); ++j) {
    for (const int neighbour : graph.indices(vertex[j])) {
      for (int i = position[neighbour]; i != none && i < j; i = std::exchange(shortcut[i], j)) {
        if (shortcut[i] == none) parent[i] = j;
      }
    }
  }
  return parent;
}

/// Gilbert, Ng and Peyton's counts. Row i of L is a subtree, which gets +1 at each of its leaves, and −1 where two
/// consecutive leaves meet and above i. A column's count is then the sum over its descendants.
std::vector<int> column_counts(const Graph& graph, const EliminationTree& tree) {
  const int size = graph.columns();
  std::vector<int> first_descendant(size);
  std::iota(first_descendant.begin(), first_descendant.end(), 0);
  std::vector<int> root = first_descendant;
  std::vector<int> count(size);
  std::vector<int> last_neighbour(size, none);
  std::vector<int> last_leaf(size, none);
  const auto root_of = [&](int j) {
    while (root[j] != j) j = root[j] = root[root[j]];
    return j;
  };
  for (int j = 0; j < size; ++j) {
    if (first_descendant[j] == j) ++count[j];
    for (const int neighbour : graph.indices(tree.vertex[j])) {
      const int i = tree.position[neighbour];
      if (i < j || std::exchange(last_neighbour[i], j) >= first_descendant[j]) continue;
      ++count[j];
      if (const int before = std::exchange(last_leaf[i], j); before != none) --count[root_of(before)];
    }
    const int parent = tree.parent[j];
    if (parent == none) continue;
    first_descendant[parent] = std::min(first_descendant[parent], first_descendant[j]);
    --count[parent];
    root[j] = parent;
  }
  for (int j = 0; j < size; ++j) {
    if (tree.parent[j] != none) count[tree.parent[j]] += count[j];
  }
  return count;
}

}  // namespace

EliminationTree::EliminationTree(const Graph& graph, std::vector<int> positions)
    : position(std::move(positions)), vertex(inverse_of(position)), parent(position.size()) {
  const std::vector<int> given_parent = parents_in(graph, position, vertex);
  const std::vector<int> number = postorder_of(given_parent);
  for (int& place : position) place = number[place];
  vertex = inverse_of(position);
  for (int j = 0; j < graph.columns(); ++j)
    parent[number[j]] = given_parent[j] == none ? none : number[given_parent[j]];
  count = column_counts(graph, *this);
  for (const double column : count) {
    entries += column;
    operations += column * column;
  }
}

}  // namespace bsf::linalg
