// The `model:` section of a jacobi config: a linear system, generated or from Matrix Market files.
#pragma once

#include <filesystem>

#include "bsf/linalg/distributed_matrix.hpp"
#include "bsf/plugin.hpp"

namespace bsf::jacobi {

struct System {
  linalg::DistributedMatrix matrix;
  List<double> diagonal;
  List<double> right_side;
};

struct SystemSource {
  std::filesystem::path file;
  std::filesystem::path right_side;
  int size = 1000;
  int grid = 0;
  double dominance = 1.1;
  std::uint64_t seed = 1;

  void declare(Keys& config);
  /// Puts the system on the farm.
  [[nodiscard]] System load(Run& run, const linalg::MatrixOptions& options) const;
};

}  // namespace bsf::jacobi
