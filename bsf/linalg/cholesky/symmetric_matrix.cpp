#include "bsf/linalg/cholesky/symmetric_matrix.hpp"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace bsf::linalg {
namespace {

/// A sum this much smaller than its terms is what rounding left of a column that entered and left again.
constexpr double cancellation = 1e-12;

}  // namespace

void add(const SparseMatrix& left, const SparseMatrix& right, SparseMatrix& sum) {
  if (left.columns() == 0 || right.columns() == 0) {
    sum = left.columns() == 0 ? right : left;
    return;
  }
  sum.clear();
  for (int j = 0; j < left.columns(); ++j) {
    auto next = right.start[j];
    const auto take_right_before = [&](int row) {
      for (; next < right.start[j + 1] && right.index[next] < row; ++next)
        sum.push(right.index[next], right.value[next]);
    };
    for (auto k = left.start[j]; k < left.start[j + 1]; ++k) {
      take_right_before(left.index[k]);
      const bool is_in_both = next < right.start[j + 1] && right.index[next] == left.index[k];
      const double entry = left.value[k] + (is_in_both ? right.value[next++] : 0);
      if (std::abs(entry) > cancellation * std::abs(left.value[k])) sum.push(left.index[k], entry);
    }
    take_right_before(left.columns());
    sum.end_column();
  }
}

void permute(const SparseMatrix& matrix, std::span<const int> position, Half kept, SparseMatrix& result) {
  const auto for_each_entry = [&](auto visit) {
    for (int j = 0; j < matrix.columns(); ++j) {
      for (auto k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
        const int low = std::min(position[matrix.index[k]], position[j]);
        const int high = std::max(position[matrix.index[k]], position[j]);
        kept == Half::lower ? visit(high, low, k) : visit(low, high, k);
      }
    }
  };
  result.start.assign(matrix.columns() + 2, 0);
  result.index.resize(matrix.nonzeros());
  result.value.resize(matrix.nonzeros());
  for_each_entry([&](int /*i*/, int j, std::int64_t /*k*/) { ++result.start[j + 2]; });
  std::partial_sum(result.start.begin(), result.start.end(), result.start.begin());
  for_each_entry([&](int i, int j, std::int64_t k) {
    const auto target = result.start[j + 1]++;
    result.index[target] = i;
    result.value[target] = matrix.value[k];
  });
  result.start.pop_back();
}

std::vector<int> inverse_of(std::span<const int> order) {
  std::vector<int> places(order.size());
  for (int place = 0; place < std::ssize(order); ++place) places[order[place]] = place;
  return places;
}

std::vector<int> postorder_of(std::span<const int> parent) {
  const auto size = static_cast<int>(parent.size());
  std::vector<int> subtree(size, 1);
  for (int j = 0; j < size; ++j) {
    if (parent[j] != none) subtree[parent[j]] += subtree[j];
  }
  std::vector<int> number(size);
  std::vector<int> free_end(size);
  int roots_end = size;
  for (int j = size - 1; j >= 0; --j) {
    int& end = parent[j] == none ? roots_end : free_end[parent[j]];
    number[j] = free_end[j] = end - 1;
    end -= subtree[j];
  }
  return number;
}

std::vector<int> minimum_degree_positions(const SparseMatrix& matrix) {
  const int size = matrix.columns();
  std::vector<int> position(size);
  if (size == 0) return position;
  std::vector<Eigen::Triplet<float>> entries;
  entries.reserve(2 * matrix.nonzeros() + size);
  for (int j = 0; j < size; ++j) {
    entries.emplace_back(j, j, 1.0F);  // Eigen takes a row without a diagonal entry for a dense one.
    for (auto k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      entries.emplace_back(matrix.index[k], j, 1.0F);
      entries.emplace_back(j, matrix.index[k], 1.0F);
    }
  }
  Eigen::SparseMatrix<float> pattern(size, size);
  pattern.setFromTriplets(entries.begin(), entries.end());
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> order;
  Eigen::internal::minimum_degree_ordering(pattern, order);
  for (int k = 0; k < size; ++k) position[order.indices()[k]] = k;
  return position;
}

}  // namespace bsf::linalg
