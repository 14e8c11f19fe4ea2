// The fronts of a multifrontal factorization. A front is a dense matrix over its pivots and its boundary. It sums the
// entries of its pivots' columns, its elements and its children's Schur complements, eliminates its pivots, and leaves
// its own Schur complement on the boundary to its parent.
#pragma once

#include <vector>

#include "bsf/farm/partition.hpp"
#include "bsf/linalg/ldl/ordering.hpp"

namespace bsf::linalg {

struct AssemblyTree {
  /// Its pivots and boundary are positions in the order of elimination.
  struct Node {
    Range pivots;
    std::vector<int> boundary;  ///< Rising.
    std::vector<int> children;
    std::vector<int> elements;  ///< Unknowns.
    int contribution = -1;      ///< If not negative, the number of the Schur complement that arrives in its place.

    [[nodiscard]] int size() const { return static_cast<int>(pivots.size() + std::ssize(boundary)); }
  };

  /// Joins a column to its parent wherever the zeros that this stores cost less than a front of its own.
  AssemblyTree(const SparseMatrix& matrix, const Ordering& ordering);

  std::vector<int> unknown;   ///< At each position.
  std::vector<int> position;  ///< Of each unknown; none for an element.
  std::vector<Node> nodes;    ///< Children come before their parents.
  std::vector<int> roots;
};

/// Without its elements.
double front_cost(double pivots, double boundary);

}  // namespace bsf::linalg
