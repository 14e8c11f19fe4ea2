// Making the blocks of a distributed matrix where they live, from a builder of rows or columns.
#pragma once

#include <vector>

#include "bsf/farm/reductions.hpp"
#include "bsf/farm/time_left.hpp"
#include "bsf/linalg/distributed/matrix_block.hpp"

namespace bsf::linalg {
namespace detail {

/// Set-up reads the clock once for so many blocks.
inline constexpr Index blocks_per_poll = 16;

template <class Builder>
struct BuildBlocks;

}  // namespace detail

/// Takes the entries of one row or column from a builder, in any order. Those at one place add up.
class LineWriter {
 public:
  /// Throws std::out_of_range.
  void add(Index index, double value) {
    if (index < 0 || index >= width_) refuse(index);
    if (wanted_.contains(index)) entries_.push_back({line_, static_cast<int>(index), value});
  }

 private:
  template <class Builder>
  friend struct detail::BuildBlocks;
  [[noreturn]] void refuse(Index index) const;

  Index width_ = 0;
  Range wanted_;
  int line_ = 0;
  std::vector<Triplet> entries_;
};

template <class Builder>
struct detail::BuildBlocks {
  static constexpr bool sets_up = true;
  struct Order {
    Builder builder;
    Tiling tiling;
    TimeLeft time;
  };
  using Result = Nothing;
  static void map_range(const Order& order, std::span<MatrixBlock> blocks, Result& /*result*/, Range range) {
    LineWriter writer;
    writer.width_ = order.tiling.columns;
    for (Index block = range.begin; block < range.end; ++block) {
      if (block % blocks_per_poll == 0) order.time.stop().check();
      const auto [lines, wanted] = order.tiling.tile(block);
      writer.wanted_ = wanted;
      writer.entries_.clear();
      for (writer.line_ = static_cast<int>(lines.begin); writer.line_ < lines.end; ++writer.line_)
        order.builder(Index{writer.line_}, writer);
      blocks[block - range.begin] = MatrixBlock::make(lines, writer.entries_);
    }
  }
};

}  // namespace bsf::linalg
