// A linear program:
//
//   minimize or maximize  cost·x + constant
//   subject to            row_lower <= A x <= row_upper,   column_lower <= x <= column_upper
//
// Absent bounds are ±infinity. Rows and columns are counted in 32 bits, nonzeros in 64.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "bsf/linalg/sparse_matrix.hpp"

namespace bsf::lp {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
/// In files and updates, a bound of this size or more is infinite.
inline constexpr double infinite_bound = 1e20;

using SparseMatrix = linalg::SparseMatrix;

/// Many short strings in one buffer.
struct Names {
  std::string text;
  std::vector<std::int64_t> start = {0};

  [[nodiscard]] int size() const { return static_cast<int>(start.size()) - 1; }
  [[nodiscard]] std::string_view operator[](int i) const {
    return {text.data() + start[i], text.data() + start[i + 1]};
  }
  void push_back(std::string_view name) {
    text += name;
    start.push_back(static_cast<std::int64_t>(text.size()));
  }
};

enum class Sense : std::int8_t { minimize = 1, maximize = -1 };

/// Everything but the matrix: O(rows + columns) numbers, which the master holds even when no rank holds all of A.
struct Frame {
  std::string name;
  std::string objective_name;
  Sense sense = Sense::minimize;
  double constant = 0;
  std::vector<double> cost;
  std::vector<double> column_lower;
  std::vector<double> column_upper;
  std::vector<double> row_lower;
  std::vector<double> row_upper;
  Names column_names;  ///< May be empty; the columns are then x1, x2, ...
  Names row_names;     ///< May be empty; the rows are then r1, r2, ...

  [[nodiscard]] int rows() const { return static_cast<int>(row_lower.size()); }
  [[nodiscard]] int columns() const { return static_cast<int>(column_lower.size()); }
  /// +1 or -1: minimizing sign() * cost solves the model.
  [[nodiscard]] double sign() const { return static_cast<double>(sense); }
  [[nodiscard]] std::string column_name(int column) const;
  [[nodiscard]] std::string row_name(int row) const;
};

/// x1 for column 0.
std::string default_column_name(std::int64_t column);

struct Model : Frame {
  SparseMatrix matrix;
};

}  // namespace bsf::lp
