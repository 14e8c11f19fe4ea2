// What an elimination order makes of a graph, found in about the time of a pass over the graph.
#pragma once

#include <vector>

#include "bsf/linalg/metis.hpp"

namespace bsf::linalg {

/// Columns of L are numbered by their position, in which every subtree is a run.
struct EliminationTree {
  EliminationTree() = default;
  /// Keeps the fill of the order `positions`, but not the order itself.
  EliminationTree(const Graph& graph, std::vector<int> positions);

  std::vector<int> position;  ///< Of each vertex.
  std::vector<int> vertex;    ///< At each position.
  std::vector<int> parent;
  std::vector<int> count;  ///< The entries of each column of L, with the diagonal.
  double entries = 0;
  double operations = 0;
};

}  // namespace bsf::linalg
