#include "bsf/linalg/ldl/subtree_jobs.hpp"

#include <algorithm>

#include "bsf/farm/reductions.hpp"

namespace bsf::linalg::detail {
namespace {

template <class Vector>
void take_entries(const Vector& vector, std::span<const int> indices, std::vector<double>& entries) {
  entries.resize(indices.size());
  std::ranges::transform(indices, entries.begin(), [&](int index) { return vector[index]; });
}

template <class Vector>
void add_entries(std::span<const double> entries, std::span<const int> indices, Vector& vector) {
  for (std::size_t k = 0; k < indices.size(); ++k) vector[indices[k]] += entries[k];
}

}  // namespace

void FactorizeSubtrees::Result::merge(const Result& other) {
  contributions.resize(std::max(contributions.size(), other.contributions.size()));
  for (std::size_t k = 0; k < other.contributions.size(); ++k) bsf::merge(contributions[k], other.contributions[k]);
  bsf::merge(top_diagonal, other.top_diagonal);
  replaced_pivots += other.replaced_pivots;
}

void FactorizeSubtrees::map(const Order& order, Subtrees& subtrees, Result& result) {
  if (!subtrees.top_unknowns.empty()) take_entries(order.diagonal, subtrees.top_unknowns, result.top_diagonal);
  std::vector<double> diagonal;
  take_entries(order.diagonal, subtrees.forest.unknowns(), diagonal);
  Contribution own = subtrees.forest.factorize(std::move(diagonal), {}, Threads(), subtrees.time.stop());
  result.replaced_pivots += subtrees.forest.replaced_pivots();
  result.contributions.resize(order.contributions);
  if (subtrees.contribution < 0) return;
  Contribution& sum = result.contributions[subtrees.contribution];
  sum.empty() ? sum.swap(own) : bsf::merge(sum, own);
}

void SolveForward::map(const Order& order, Subtrees& subtrees, Result& result) {
  result.resize(order.top_size);
  for (std::size_t k = 0; k < subtrees.top_unknowns.size(); ++k)
    result[k] += order.right_side[subtrees.top_unknowns[k]];
  take_entries(order.right_side, subtrees.forest.unknowns(), subtrees.x);
  std::vector<double> outside(subtrees.boundary.size());
  subtrees.forest.solve_forward(subtrees.x, outside);
  add_entries(outside, subtrees.boundary, result);
}

void SolveBackward::map(const Order& order, Subtrees& subtrees, Result& /*result*/) {
  std::vector<double> outside;
  take_entries(order.top, subtrees.boundary, outside);
  subtrees.forest.solve_backward(subtrees.x, outside);
  add_entries(subtrees.x, subtrees.forest.unknowns(), order.solution);
  add_entries(order.top, subtrees.top_unknowns, order.solution);
}

}  // namespace bsf::linalg::detail
