// A real matrix from a Matrix Market file, of which each lane reads its own part. docs/data.md is the reference.
#pragma once

#include <filesystem>

#include "bsf/farm/farm.hpp"
#include "bsf/stop.hpp"

namespace bsf {

/// Rows and columns count from 0.
struct MatrixEntry {
  Index row = 0;
  Index column = 0;
  double value = 0;
};

struct MatrixEntries {
  /// In file order, zeros included. In a symmetric matrix, an entry off the diagonal is followed by its mirror image.
  /// In a symmetric array, one on the diagonal is followed by a zero at the same place.
  List<MatrixEntry> entries;
  Index rows = 0;
  Index columns = 0;
  Location where;  ///< Of the line that gives the sizes.
};

/// Reads the coordinate form and the array, of any symmetry.
MatrixEntries read_matrix_entries(Farm& farm, const std::filesystem::path& file, const Stop& stop = {});

}  // namespace bsf
