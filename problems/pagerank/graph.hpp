// The `model:` section of a pagerank config: a graph, generated or from an edge list. And the answer about it.
#pragma once

#include <filesystem>

#include "bsf/linalg/distributed_matrix.hpp"
#include "bsf/plugin.hpp"

namespace bsf::pagerank {

struct Graph {
  std::filesystem::path file;
  Index nodes = 100'000;
  int degree = 10;
  Index reach = 1000;
  std::uint64_t seed = 1;
  linalg::MatrixOptions options;

  void declare(Keys& config);
  /// The matrix with 1/degree(u) in row v and column u for each link u → v, made for about so many `products`. A
  /// file's largest node sets `nodes`.
  linalg::DistributedMatrix transitions(Run& run, double products);

 private:
  List<linalg::Triplet> links(Run& run);
};

/// Scales the ranks to a sum of 1, records the highest, and writes all if --solution asks for them.
Outcome report(Run& run, Status status, List<double> rank);

}  // namespace bsf::pagerank
