// A forest's structure, and its solves.
#include "bsf/linalg/ldl/forest.hpp"

#include <algorithm>

#include "bsf/linalg/cholesky/symmetric_matrix.hpp"
#include "bsf/linalg/ldl/front.hpp"

namespace bsf::linalg {
namespace {

/// Children first.
std::vector<int> nodes_under(const AssemblyTree& tree, std::span<const int> roots) {
  std::vector<int> order;
  for (std::vector<int> waiting(roots.begin(), roots.end()); !waiting.empty();) {
    order.push_back(waiting.back());
    waiting.pop_back();
    const std::vector<int>& children = tree.nodes[order.back()].children;
    waiting.insert(waiting.end(), children.begin(), children.end());
  }
  std::ranges::reverse(order);
  return order;
}

}  // namespace

Forest::Forest(const SparseMatrix& matrix, const AssemblyTree& tree, std::span<const int> roots,
               std::vector<int>& scratch) {
  const std::vector<int> nodes = nodes_under(tree, roots);
  for (const int number : nodes) {
    const Range pivots = tree.nodes[number].pivots;
    for (Index position = pivots.begin; position < pivots.end; ++position) {
      scratch[position] = pivot_count_++;
      unknowns_.push_back(tree.unknown[position]);
    }
  }
  if (!roots.empty()) {
    int outside = pivot_count_;
    for (const int position : tree.nodes[roots.back()].boundary) scratch[position] = outside++;
  }
  for (const int number : nodes) {
    for (const int position : tree.nodes[number].boundary) rows_.push_back(scratch[position]);
  }
  places_.resize(rows_.size());

  Front next;
  std::vector<std::int64_t> waiting_rows;
  std::vector<std::pair<int, double>> sorted;
  for (const int number : nodes) {
    const AssemblyTree::Node& node = tree.nodes[number];
    Front front = next;
    front.pivots = static_cast<int>(node.pivots.size());
    front.boundary = static_cast<int>(node.boundary.size());
    front.children = static_cast<int>(node.children.size());
    front.contribution = node.contribution;
    // From here on `scratch` holds places in this front.
    for (int k = 0; k < front.pivots; ++k) scratch[node.pivots.begin + k] = k;
    for (int k = 0; k < front.boundary; ++k) scratch[node.boundary[k]] = front.pivots + k;

    for (auto child = node.children.rbegin(); child != node.children.rend(); ++child) {
      std::ranges::transform(tree.nodes[*child].boundary, places_.begin() + waiting_rows.back(),
                             [&](int position) { return scratch[position]; });
      waiting_rows.pop_back();
    }
    waiting_rows.push_back(front.first_row);

    for (int k = 0; k < front.pivots; ++k) {
      const int unknown = unknowns_[front.first_pivot + k];
      for (auto at = matrix.start[unknown]; at < matrix.start[unknown + 1]; ++at) {
        const int position = tree.position[matrix.index[at]];
        if (position > node.pivots.begin + k)
          entries_.push_back({(std::int64_t{k} * front.size()) + scratch[position], matrix.value[at]});
      }
    }
    for (const int element : node.elements) {
      sorted.clear();
      for (auto at = matrix.start[element]; at < matrix.start[element + 1]; ++at)
        sorted.emplace_back(scratch[tree.position[matrix.index[at]]], matrix.value[at]);
      std::ranges::sort(sorted, {}, &std::pair<int, double>::first);
      for (const auto& [place, value] : sorted) elements_.push(place, value);
      elements_.end_column();
      unknowns_.push_back(element);
    }
    front.entries.end = next.entries.begin = std::ssize(entries_);
    front.elements.end = next.elements.begin = elements_.columns();
    next.first_pivot += front.pivots;
    next.first_row += front.boundary;
    next.first_value += std::int64_t{front.pivots} * front.size();
    fronts_.push_back(front);
  }
}

template <class Visit>
void Forest::for_each_row(const Front& front, const Visit& visit) const {
  for (int k = 0; k < front.boundary; ++k) visit(front.pivots + k, rows_[front.first_row + k]);
}

void Forest::solve_forward(std::span<double> x, std::span<double> outside) {
  std::ranges::fill(outside, 0.0);
  double* __restrict work = work_.data();
  for (const Front& front : fronts_) {
    if (front.pivots == 0 && front.elements.size() == 0) continue;
    std::fill_n(std::copy_n(x.data() + front.first_pivot, front.pivots, work), front.boundary, 0.0);
    for (auto e = static_cast<int>(front.elements.begin); e < front.elements.end; ++e)
      elements_.add_column_to(work, e, -(x[pivot_count_ + e] /= pivots_[pivot_count_ + e]));
    linalg::solve_forward({panels_.data() + front.first_value, front.size(), front.pivots, front.size()}, work);
    for (int k = 0; k < front.pivots; ++k) x[front.first_pivot + k] = work[k] / pivots_[front.first_pivot + k];
    for_each_row(front,
                 [&](int k, int row) { (row < pivot_count_ ? x[row] : outside[row - pivot_count_]) += work[k]; });
  }
}

void Forest::solve_backward(std::span<double> x, std::span<const double> outside) {
  double* __restrict work = work_.data();
  for (auto front = fronts_.rbegin(); front != fronts_.rend(); ++front) {
    if (front->pivots == 0 && front->elements.size() == 0) continue;
    std::copy_n(x.data() + front->first_pivot, front->pivots, work);
    for_each_row(*front, [&](int k, int row) { work[k] = row < pivot_count_ ? x[row] : outside[row - pivot_count_]; });
    linalg::solve_backward({panels_.data() + front->first_value, front->size(), front->pivots, front->size()}, work);
    std::copy_n(work, front->pivots, x.data() + front->first_pivot);
    for (Index e = front->elements.begin; e < front->elements.end; ++e) {
      double product = 0;
      for (auto k = elements_.start[e]; k < elements_.start[e + 1]; ++k)
        product += elements_.value[k] * work[elements_.index[k]];
      x[pivot_count_ + e] -= product / pivots_[pivot_count_ + e];
    }
  }
}

}  // namespace bsf::linalg
