// Chooses how to eliminate the unknowns of an augmented system  [−D Aᵀ; A E].
//
// Some unknowns of one side go first and alone: these *elements* leave a clique among their neighbours, and no front of
// their own. With all columns as elements, what is left is the normal equations; with all but the dense ones, those
// stay in augmented form; with hardly any it is the augmented system; and with the rows, the normal equations of the
// dual.
#pragma once

#include <vector>

#include "bsf/linalg/ldl/elimination_tree.hpp"
#include "bsf/stop.hpp"

namespace bsf::linalg {

// Costs are in the operations of a large matrix product.
inline constexpr double cost_of_factor_entry = 150;  ///< To store it, and to read it in the solves.
inline constexpr double cost_of_assembled_entry = 45;

/// An element's dense block of products pays from this share of its front on.
inline constexpr double least_dense_element = 0.25;

/// Of adding an element of `length` entries to a front of `size` rows.
double element_cost(double length, double size);

struct Ordering {
  std::vector<int> unknowns;  ///< Those that are no elements: the vertices of the graph.
  std::vector<int> elements;
  Graph graph;
  EliminationTree tree;
  bool is_dissected = false;
  double cost = 0;
};

/// `matrix` is [0 Aᵀ; A 0], whose first `columns` unknowns are A's columns. A weak unknown has next to nothing on the
/// diagonal. `lanes` share the work, which a bushy tree serves better.
Ordering choose_ordering(const SparseMatrix& matrix, int columns, const std::vector<bool>& is_weak, int lanes,
                         const Stop& stop);

}  // namespace bsf::linalg
