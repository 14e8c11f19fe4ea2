// A matrix on the farm is cut by rows or by columns into pieces of consecutive lines. A method's element derives from
// Piece and adds its own data on those lines. These are the jobs that every such list shares.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bsf/farm/reductions.hpp"
#include "bsf/farm/time_left.hpp"
#include "problems/lp/generators/generator.hpp"
#include "problems/lp/nonzeros.hpp"
#include "problems/lp/operator.hpp"
#include "problems/lp/pieces/lines.hpp"

namespace bsf::lp {

struct Piece {
  Range range;             ///< The numbers of its lines in the whole list.
  Range own;               ///< The slice that it adds to sums, counted from its first line; its copies add the rest.
  Lines matrix;            ///< The lines themselves, counted from zero.
  FrameTerms frame_terms;  ///< Of generated lines, until they are collected.
  bool is_first_copy = true;
  Range reach;  ///< The entries of vectors that it has named in its list's pattern.

  [[nodiscard]] int size() const { return matrix.size(); }
  /// From a line's place in the piece to its number in the list, and back.
  [[nodiscard]] Index number(Index j) const { return range.begin + j; }
  [[nodiscard]] int local(Index number) const { return static_cast<int>(number - range.begin); }
};

/// For the kernels of lines, which index from zero: where a distributed vector would begin if it were all here. Only
/// the entries of `reach`, which the element has named, may be used.
template <class Entries>
auto* origin_of(const Entries& vector, Range reach) {
  return reach.size() > 0 ? vector[reach].data() - reach.begin : nullptr;
}

/// How a matrix is cut. Element i of the list holds the lines ranges[i / copies].
struct Cut {
  Shape shape;
  bool by_rows = false;
  Storage storage = Storage::plain;
  /// Consecutive. Those that lie beyond the matrix's lines hold the lines of the identity.
  std::vector<Range> ranges;
  int copies = 1;

  [[nodiscard]] int lines() const { return by_rows ? shape.rows : shape.columns; }
  [[nodiscard]] int width() const { return by_rows ? shape.columns : shape.rows; }
};

/// The work on each line: its nonzeros, and `overhead` more.
std::vector<double> line_work(const LinesView& lines, double overhead);
/// Cuts the lines into ranges of about equal work.
std::vector<Range> cut_by_work(const LinesView& lines, double overhead, Index parts);

/// Makes a piece where it lives: generated, or else with room for the lines that TakeLines brings.
struct MakePiece {
  Cut cut;
  std::vector<double> nonzeros;  ///< Expected in each range.
  std::optional<Recipe> recipe;
  TimeLeft time;

  Piece operator()(Index index) const;
};

/// Appends to a piece those of the lines that lie in its range.
struct TakeLines {
  static constexpr bool sets_up = true;
  struct Order {
    Index first = 0;  ///< The line at which the view begins.
    LinesView lines;
  };
  using Result = Nothing;
  static void map(const Order& order, Piece& piece, Result& result);
};

/// Sets the reach to the least range that holds the indices of the piece's entries, or to the whole width.
struct FindReach {
  static constexpr bool sets_up = true;
  enum class Order : std::uint8_t { least, whole };
  using Result = Nothing;
  static void map(const Order& order, Piece& piece, Result& result);
};

struct CollectFrameTerms {
  static constexpr bool sets_up = true;
  using Order = Nothing;
  using Result = FrameTerms;
  static void map(const Order& order, Piece& piece, Result& result);
};

/// aⱼ·vector for each line before `end`, as accurately as the certificate needs.
struct DotLines {
  struct Order {
    std::span<const double> vector;
    Index end = 0;
  };
  using Result = Product;
  static void map(const Order& order, const Piece& piece, Result& result);
  static void reduce(Result& left, const Result& right) { left.append(right); }
};

/// Σ xⱼ aⱼ over the nonzeros of x, likewise.
struct SumLines {
  using Order = std::span<const Nonzero>;
  using Result = Product;
  static void map(const Order& x, const Piece& piece, Result& result);
  static void reduce(Result& left, const Result& right) { left.add(right); }
};

}  // namespace bsf::lp
