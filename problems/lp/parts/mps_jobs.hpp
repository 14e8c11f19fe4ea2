// The jobs that read an MPS file in parts. What goes wrong in a part is reported, not thrown: it may have come of a
// wrong guess, or lie beyond the lines that count.
#pragma once

#include <utility>
#include <vector>

#include "bsf/farm/reductions.hpp"
#include "bsf/farm/time_left.hpp"
#include "problems/lp/parts/model_part.hpp"
#include "problems/lp/parts/mps_part_reader.hpp"

namespace bsf::lp {

struct ReadMpsColumns {
  static constexpr bool sets_up = true;
  struct Order {
    MpsPlan plan;
    /// The parts to read, and whether each starts in the fixed layout. If it is empty, all read and guess.
    std::vector<std::pair<Index, bool>> again;
    TimeLeft time;
  };
  using Result = Concatenation<std::pair<Index, ColumnsReport>>;
  static void map(const Order& order, ModelPart& part, Result& result, Index number);
};

struct ReadMpsBounds {
  static constexpr bool sets_up = true;
  struct Order {
    std::vector<BoundsBlock> blocks;
    std::vector<bool> for_all;
    bool starts_fixed = true;
    Index parts = 0;  ///< Up to the closing one.
  };
  struct Result {
    std::vector<BlockReport> blocks;
    bool has_failed = false;
    void merge(const Result& next);
  };
  static void map(const Order& order, ModelPart& part, Result& result, Index number);
};

struct FinishMpsPart {
  static constexpr bool sets_up = true;
  struct Order {
    std::vector<bool> starts_among_integers;  ///< For each part up to the closing one.
    Index rest = 0;                           ///< Where that one reads on.
  };
  struct Result {
    std::vector<Index> columns;  ///< Of each part.
    std::vector<Index> nonzeros;
    Index entries = 0;  ///< With the zeros, as the limit counts them.
    std::vector<StagedRemark> remarks;
    bool has_rows = false;
    Frame row_frame;
    bool has_failed = false;
    void merge(const Result& next);
  };
  static void map(const Order& order, ModelPart& part, Result& result, Index number);
};

/// The fingerprints of the columns' names that lie in a range, in rising order.
struct MergeFingerprints {
  static constexpr bool sets_up = true;
  struct Order {
    std::uint64_t first = 0;
    std::uint64_t last = 0;
  };
  using Result = std::vector<std::uint64_t>;
  static void map(const Order& order, const ModelPart& part, Result& result);
  static void reduce(Result& left, const Result& right);
};

/// Numbers the columns, and drops the reader.
struct CloseMpsPart {
  static constexpr bool sets_up = true;
  struct Order {
    std::vector<Range> ranges;
    int rows = 0;
    Sense sense = Sense::minimize;
  };
  using Result = Nothing;
  static void map(const Order& order, ModelPart& part, Result& result, Index number);
};

}  // namespace bsf::lp
