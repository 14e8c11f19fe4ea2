#include "bsf/linalg/cholesky/elimination.hpp"

#include <algorithm>

namespace bsf::linalg {
namespace {

constexpr int widest_supernode = 48;
/// An ordering takes about as long as this many operations of the factorization, for each entry and row of H.
constexpr double ordering_cost = 1500;
/// The share of the operations that an order made for an earlier pattern is taken to waste.
constexpr double waste = 0.25;

}  // namespace

void Elimination::count(const SparseMatrix& matrix, const Stop& stop) {
  const double cost_of_ordering = ordering_cost * static_cast<double>(matrix.nonzeros() + matrix.columns());
  if (std::ssize(position_) == matrix.columns()) {
    count_in_order(matrix, stop);
    operations_since_ordering_ += operations_;
    if (waste * operations_since_ordering_ <= cost_of_ordering) return;
  }
  stop.check();
  position_ = minimum_degree_positions(matrix);
  stop.check();
  count_in_order(matrix, stop);  // For the elimination tree.
  postorder();
  count_in_order(matrix, stop);
  operations_since_ordering_ = 0;
}

/// Row i of L is the union of the tree's paths from the entries of row i of H up to i.
void Elimination::count_in_order(const SparseMatrix& matrix, const Stop& stop) {
  const int size = matrix.columns();
  permute(matrix, position_, Half::upper, upper_);
  parent_.assign(size, none);
  column_count_.assign(size, 1);
  mark_.assign(size, none);
  for (int i = 0; i < size; ++i) {
    if (i % 256 == 0) stop.check();
    mark_[i] = i;
    for (auto k = upper_.start[i]; k < upper_.start[i + 1]; ++k) {
      for (int j = upper_.index[k]; mark_[j] != i; j = parent_[j]) {
        if (parent_[j] == none) parent_[j] = i;
        mark_[j] = i;
        ++column_count_[j];
      }
    }
  }
  operations_ = entries_ = 0;
  for (const double count : column_count_) {
    entries_ += count;
    operations_ += count * count;
  }
}

/// Renumbers so that each subtree is a run of columns, which makes supernodes wide.
void Elimination::postorder() {
  const std::vector<int> number = postorder_of(parent_);
  for (int& position : position_) position = number[position];
}

/// A column joins the supernode of its child before it, while that stores few zeros.
void Elimination::group_columns() {
  const int size = upper_.columns();
  first_.clear();
  supernode_.resize(size);
  std::int64_t nonzeros = 0;
  for (int j = 0; j < size; ++j) {
    const std::int64_t width = first_.empty() ? 0 : j - first_.back() + 1;
    const std::int64_t stored = width * (column_count_[j] - 1) + width * (width + 1) / 2;
    const bool joins = j > 0 && parent_[j - 1] == j && width <= widest_supernode &&
                       5 * stored <= 6 * (nonzeros + column_count_[j]) + 20;
    if (!joins) {
      first_.push_back(j);
      nonzeros = 0;
    }
    nonzeros += column_count_[j];
    supernode_[j] = static_cast<int>(first_.size()) - 1;
  }
  first_.push_back(size);
}

void Elimination::build_supernodes() {
  group_columns();
  row_start_.assign(1, 0);
  for (int node = 0; node < supernodes(); ++node) {
    row_start_.push_back(row_start_.back() + width(node) + column_count_[first_[node + 1] - 1] - 1);
  }
  row_end_ = row_start_;
  rows_.resize(row_start_.back());
  mark_.assign(supernodes(), none);
  for (int i = 0; i < upper_.columns(); ++i) {
    mark_[supernode_[i]] = i;
    rows_[row_end_[supernode_[i]]++] = i;
    for (auto k = upper_.start[i]; k < upper_.start[i + 1]; ++k) {
      for (int node = supernode_[upper_.index[k]]; mark_[node] != i; node = supernode_[parent_[first_[node + 1] - 1]]) {
        mark_[node] = i;
        rows_[row_end_[node]++] = i;
      }
    }
  }
}

}  // namespace bsf::linalg
