// Finds where to cut an MPS file from a few of its lines. These are guesses: a wrong one may cost time or balance, and
// is noticed when the parts are read.
#pragma once

#include <string>
#include <vector>

#include "bsf/parts/inputs.hpp"

namespace bsf::lp {

/// A run of lines of BOUNDS, which ends where the next one begins.
struct BoundsBlock {
  Index offset = 0;
  std::vector<std::string> names;  ///< Those on its first line that may be a column's.
};

class MpsProbe {
 public:
  MpsProbe(const detail::InputFile& file, const Stop& stop) : file_(file), stop_(stop) {}

  /// Where BOUNDS begins, or else the file ends, for a COLUMNS header at `header`.
  [[nodiscard]] Index end_of_columns(Index header) const;
  /// The first line of a column that follows another one after `offset`, with no marker between them; else the end of
  /// the file. Its meaning depends on earlier lines only through the layout and the markers.
  [[nodiscard]] Index next_column(Index offset) const;
  /// Whether the lines of COLUMNS just after `offset` keep to the fixed columns.
  [[nodiscard]] bool looks_fixed(Index offset) const;
  /// At most `count` + 1 blocks of about equal size. The first holds the header at `header` and one more line.
  [[nodiscard]] std::vector<BoundsBlock> cut_bounds(Index header, Index count) const;

 private:
  const detail::InputFile& file_;
  Stop stop_;
};

}  // namespace bsf::lp
