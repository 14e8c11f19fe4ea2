// The calls to METIS. Each gives the same result on every run, and throws Stopped after a signal.
#pragma once

#include <vector>

#include "bsf/linalg/sparse_matrix.hpp"

namespace bsf::linalg {

/// The pattern of a symmetric matrix: both triangles, no diagonal, and no values.
using Graph = SparseMatrix;

/// The part of each vertex, of `count` parts with few edges between them.
std::vector<int> partition_graph(const Graph& graph, int count);

/// The position of each vertex in a nested dissection order.
std::vector<int> dissection_positions(const Graph& graph);

}  // namespace bsf::linalg
