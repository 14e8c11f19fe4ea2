#include "bsf/linalg/ldl/assembly_tree.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "bsf/linalg/cholesky/symmetric_matrix.hpp"

namespace bsf::linalg {
namespace {

/// For each column, the last column of its front.
std::vector<int> amalgamate(const EliminationTree& tree) {
  const auto size = static_cast<int>(tree.parent.size());
  std::vector<int> pivots(size, 1);
  std::vector<int> last(size);
  std::iota(last.begin(), last.end(), 0);
  // The children of each column in turn, those with the longest boundary first, since they bring the fewest zeros.
  std::vector<int> children = last;
  std::erase_if(children, [&](int j) { return tree.parent[j] == none; });
  std::ranges::stable_sort(children, {}, [&](int j) { return std::pair(tree.parent[j], -tree.count[j]); });
  const auto cost = [&](int j, int more) { return front_cost(pivots[j] + more, tree.count[j] - 1); };
  for (const int child : children) {
    const int parent = tree.parent[child];
    if (cost(parent, pivots[child]) > cost(parent, 0) + cost(child, 0)) continue;
    pivots[parent] += pivots[child];
    last[child] = parent;
  }
  for (int j = size - 1; j >= 0; --j) last[j] = last[last[j]];
  return last;
}

}  // namespace

double front_cost(double pivots, double boundary) {
  constexpr double cost_of_any_front = 15'000;
  const double operations = pivots * ((pivots * pivots / 3) + (pivots * boundary) + (boundary * boundary));
  return cost_of_any_front + operations + (cost_of_factor_entry * pivots * ((pivots / 2) + boundary)) +
         (cost_of_assembled_entry * boundary * boundary / 2);
}

AssemblyTree::AssemblyTree(const SparseMatrix& matrix, const Ordering& ordering)
    : unknown(ordering.unknowns.size()), position(matrix.columns(), none) {
  const EliminationTree& tree = ordering.tree;
  const std::vector<int> last = amalgamate(tree);
  std::vector<int> columns(last.size());
  std::iota(columns.begin(), columns.end(), 0);
  std::ranges::stable_sort(columns, {}, [&](int j) { return last[j]; });

  std::vector<int> node_at;
  for (int place = 0; place < std::ssize(columns); ++place) {
    unknown[place] = ordering.unknowns[tree.vertex[columns[place]]];
    position[unknown[place]] = place;
    if (place == 0 || last[columns[place]] != last[columns[place - 1]]) nodes.push_back({.pivots = {place, place}});
    ++nodes.back().pivots.end;
    node_at.push_back(static_cast<int>(nodes.size()) - 1);
  }

  std::vector<int> mark(columns.size(), none);
  for (int number = 0; number < std::ssize(nodes); ++number) {
    Node& node = nodes[number];
    const auto add = [&](int place) {
      if (place >= node.pivots.end && std::exchange(mark[place], number) != number) node.boundary.push_back(place);
    };
    for (const int child : node.children) std::ranges::for_each(nodes[child].boundary, add);
    for (Index place = node.pivots.begin; place < node.pivots.end; ++place) {
      for (const int vertex : ordering.graph.indices(tree.vertex[columns[place]]))
        add(position[ordering.unknowns[vertex]]);
    }
    std::ranges::sort(node.boundary);
    (node.boundary.empty() ? roots : nodes[node_at[node.boundary.front()]].children).push_back(number);
  }

  // An element's neighbours are a clique, so the front that eliminates the first of them has them all.
  for (const int element : ordering.elements) {
    const int first = std::ranges::min(matrix.indices(element), {}, [&](int u) { return position[u]; });
    nodes[node_at[position[first]]].elements.push_back(element);
  }
}

}  // namespace bsf::linalg
