#include "bsf/linalg/augmented_system.hpp"

#include "bsf/linalg/ldl/subtrees.hpp"

namespace bsf::linalg {

SparseMatrix augmented_matrix(const SparseMatrix& a) {
  const SparseMatrix rows = a.transposed();
  SparseMatrix both = a;
  both.rows = a.columns() + a.rows;
  for (int& i : both.index) i += a.columns();
  for (int i = 0; i < a.rows; ++i) both.start.push_back(a.nonzeros() + rows.start[i + 1]);
  both.index.insert(both.index.end(), rows.index.begin(), rows.index.end());
  both.value.insert(both.value.end(), rows.value.begin(), rows.value.end());
  return both;
}

AugmentedSystem::AugmentedSystem(Farm& farm, const SparseMatrix& matrix, int columns, const ListHandle& vector,
                                 Options options)
    : threads_(farm.threads()), stop_(options.stop) {
  // The panels store some zeros, and the Schur complements that wait take about as much again as the largest front.
  constexpr double bytes_per_entry = 24;
  options.is_weak.resize(matrix.columns());
  Ordering ordering = choose_ordering(matrix, columns, options.is_weak, farm.lanes(), stop_);
  size_ = {static_cast<int>(ordering.elements.size()), ordering.is_dissected, ordering.tree.entries,
           ordering.tree.operations};
  if (options.require_memory) options.require_memory(bytes_per_entry * size_.entries);
  AssemblyTree tree(matrix, ordering);
  ordering = {};
  TreeCut cut = cut_tree(matrix, tree, farm.layout());
  if (cut.groups.empty()) cut.groups.emplace_back();

  std::vector<int> scratch(tree.unknown.size());
  top_ = {matrix, tree, cut.top_roots, scratch};
  std::vector<int> place_in_top(tree.unknown.size());
  for (int k = 0; k < std::ssize(top_.unknowns()); ++k) place_in_top[tree.position[top_.unknowns()[k]]] = k;
  contributions_ = cut.contributions;
  size_.groups = std::ssize(cut.groups);
  size_.cost = size_.top_cost = cut.top_cost;
  std::vector<double> weights;
  for (const TreeCut::Group& group : cut.groups) size_.cost += weights.emplace_back(group.cost);

  const auto make = [&](Index index) {
    stop_.check();
    const TreeCut::Group& group = cut.groups[index];
    detail::Subtrees subtrees{{matrix, tree, group.roots, scratch}, group.contribution};
    if (group.contribution >= 0) {
      for (const int position : tree.nodes[group.roots.back()].boundary)
        subtrees.boundary.push_back(place_in_top[position]);
    }
    if (index == 0) subtrees.top_unknowns = top_.unknowns();
    subtrees.time = TimeLeft(stop_);
    return subtrees;
  };
  subtrees_ = farm.deal(size_.groups, make, weights);
  pattern_ = pattern_of<detail::own_unknowns, &detail::Subtrees::top_unknowns>(farm, subtrees_, vector);
}

int AugmentedSystem::factorize(ListRef<double> diagonal) {
  auto [contributions, top_diagonal, replaced] =
      std::move(subtrees_.step<detail::FactorizeSubtrees>({contributions_, {diagonal, pattern_}}));
  top_.factorize(std::move(top_diagonal), contributions, threads_, stop_);
  return replaced + top_.replaced_pivots();
}

void AugmentedSystem::add_solution(ListRef<double> right_side, ListRef<double> solution) {
  std::vector<double>& top =
      subtrees_.step<detail::SolveForward>({std::ssize(top_.unknowns()), {right_side, pattern_}});
  top_.solve_forward(top, {});
  top_.solve_backward(top, {});
  subtrees_.step<detail::SolveBackward>({top, {solution, pattern_}});
}

}  // namespace bsf::linalg
