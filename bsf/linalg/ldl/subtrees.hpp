// Cuts an assembly tree into groups of subtrees, which the lanes share, and a top.
#pragma once

#include <vector>

#include "bsf/linalg/ldl/assembly_tree.hpp"

namespace bsf::linalg {

struct TreeCut {
  struct Group {
    std::vector<int> roots;
    int contribution = -1;  ///< Which of the top's Schur complements it adds to, if any.
    double cost = 0;
  };

  std::vector<Group> groups;  ///< In an order that cuts into runs of about equal cost, one for each lane.
  std::vector<int> top_roots;
  int contributions = 0;
  double top_cost = 0;
};

/// Changes the tree. Siblings of one group get a root without pivots, which sums their Schur complements. So do the
/// elements of the top's fronts: forming A D Aᵀ is shared out too. In the top, a leaf stands for what arrives.
TreeCut cut_tree(const SparseMatrix& matrix, AssemblyTree& tree, const Layout& layout);

}  // namespace bsf::linalg
