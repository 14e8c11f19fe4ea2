// One lane's work on an MPS file that is read in parts. Each lane reads what precedes COLUMNS, its own run of columns,
// and their bounds. The lane in whose run COLUMNS ends, the closing one, reads the other sections too.
//
// A lane cannot know how many lines precede it. So it numbers those of a segment from the segment's offset in bytes on,
// which gives every line of the file a number of its own, and the master turns these into the true ones.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "problems/lp/formats/mps_reader.hpp"
#include "problems/lp/parts/mps_probe.hpp"

namespace bsf::lp {

/// What every lane is told.
struct MpsPlan {
  detail::InputFile file;
  bool relax = false;
  std::optional<Sense> sense;
  Index parts = 1;
  Index longest_head = 0;  ///< In bytes before COLUMNS.
};

/// Lines that were read in one go.
struct Segment {
  Index offset = 0;
  Index lines = 0;
};

struct ColumnsReport {
  bool is_read = false;
  Segment segment;
  bool starts_fixed = true;
  bool ends_fixed = true;
  std::optional<bool> ends_among_integers;
  /// For the closing part: the offset of BOUNDS, or else of ENDATA.
  std::optional<Index> next_header;
  bool has_bounds = false;
};

struct BlockReport {
  Index block = 0;
  Segment segment;
  MpsColumns::Lookups lookups;
  bool changes_state = false;  ///< The layout or the set, on which the meaning of later lines depends.
  std::optional<Index> next_header;
};

/// A remark, and when a single reader would make it.
struct StagedRemark {
  enum class Stage : std::uint8_t { reading, rows, columns, objective };
  Stage stage = Stage::reading;
  Remark remark;
};

/// The methods are called in their order here. Each throws InputError for anything that the parts cannot read exactly
/// as a single reader does, bad or not.
class MpsPartReader {
 public:
  MpsPartReader(MpsPlan plan, const Stop& stop);

  /// Whether all earlier lines have kept to the fixed columns is guessed, unless it is given.
  void read_columns(Index part, std::optional<bool> starts_fixed, ColumnsReport& report);
  /// Reads the blocks that are `for_all`, and those that begin or end at one of its columns. It may be called again.
  std::vector<BlockReport> read_bounds(std::span<const BoundsBlock> blocks, const std::vector<bool>& for_all,
                                       bool starts_fixed);
  /// For the closing part: reads on from the header at `offset`.
  void read_rest(Index offset);
  Model finish(bool starts_among_integers, bool is_closing);
  /// The entries that were read, zeros too.
  [[nodiscard]] std::int64_t entries() const { return builder_.nonzeros(); }

  std::vector<std::uint64_t> fingerprints;  ///< Of the columns' names, from finish().
  std::vector<StagedRemark> remarks;        ///< Likewise.

 private:
  void enter(Index offset);
  Index read_head();
  std::optional<MpsHeader> read_up_to(Index end);
  MpsHeader read_other_sections(MpsHeader header);
  [[nodiscard]] Segment segment() const { return {offset_, lines_->line_number() - 1 - offset_}; }
  [[nodiscard]] bool begins_here(const BoundsBlock& block) const;
  void end_stage(StagedRemark::Stage stage);
  void require(bool is_usual) const;

  MpsPlan plan_;
  ReadOptions options_;
  Index offset_ = 0;                 ///< Where `lines_` began.
  std::optional<LineReader> lines_;  ///< Always there, and replaced in place, so that the others can refer to it.
  ModelBuilder builder_;
  MpsReader reader_;
  std::vector<Remark> held_;
};

}  // namespace bsf::lp
