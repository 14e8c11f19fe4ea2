// The line that a solution file has for one row or column. It is printed wherever that row or column lies.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <string_view>

namespace bsf::lp {

enum class SolutionList : std::uint8_t {
  json_columns,
  json_rows,
  json_ray,
  csv_columns,
  csv_rows,
  sol_values,
  sol_duals,
  sol_ray
};

/// A number that is not finite is left out.
struct SolutionLine {
  static constexpr double absent = std::numeric_limits<double>::quiet_NaN();

  bool is_first = false;
  std::string_view name;
  double value = absent;
  double multiplier = absent;
  double ray = absent;
};

void print_line(SolutionList list, const SolutionLine& line, std::string& text);

/// A list of columns that lie on the ranks.
struct ColumnListing {
  SolutionList list = SolutionList::json_columns;
  bool has_values = false;
  bool has_reduced_costs = false;
};

}  // namespace bsf::lp
