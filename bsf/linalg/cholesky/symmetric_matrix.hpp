// A symmetric matrix is a SparseMatrix that stores each pair (i, j), (j, i) once, in either column.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bsf/linalg/sparse_matrix.hpp"

namespace bsf::linalg {

/// sum = left + right, without the entries that cancel. Both hold the same triangle, with rising rows in each
/// column; a matrix without columns counts as zero.
void add(const SparseMatrix& left, const SparseMatrix& right, SparseMatrix& sum);

/// No row: the end of a linked list, or the parent of a root.
inline constexpr int none = -1;

/// A pivot below this share of its diagonal entry is rounding noise.
inline constexpr double pivot_noise = 1e-15;

enum class Half : std::uint8_t { lower, upper };

/// Moves row and column i of `matrix` to `position[i]`, and stores the `kept` triangle of the result.
void permute(const SparseMatrix& matrix, std::span<const int> position, Half kept, SparseMatrix& result);

/// The place of each number in `order`.
std::vector<int> inverse_of(std::span<const int> order);

/// New numbers for the nodes of a forest whose parents follow their children, such that each subtree is a run.
std::vector<int> postorder_of(std::span<const int> parent);

/// The position of each row in an approximate minimum degree order. Only the pattern is read, which may have both
/// triangles.
std::vector<int> minimum_degree_positions(const SparseMatrix& matrix);

}  // namespace bsf::linalg
