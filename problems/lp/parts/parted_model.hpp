// A model whose columns lie on the lanes that have read them, as the master sees it. The master holds the rows' bounds
// and names. Only gather() brings it more than a megabyte or so of the columns at a time.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "problems/lp/certificate/units.hpp"
#include "problems/lp/column_facts.hpp"
#include "problems/lp/parts/part_copies.hpp"
#include "problems/lp/pieces/piece_list.hpp"

namespace bsf::lp {

class PartedModel {
 public:
  /// Part k holds the columns ranges[k], with nonzeros[k] entries.
  PartedModel(Farm& farm, List<ModelPart> parts, Frame row_frame, std::vector<Range> ranges,
              const std::vector<Index>& nonzeros);

  [[nodiscard]] Shape shape() const;
  [[nodiscard]] const Frame& row_frame() const { return row_frame_; }
  /// Throws Stopped.
  Model gather(const Stop& stop);

  std::uint64_t digest();
  ColumnRanges column_ranges();
  LineLengths line_lengths();
  std::vector<double> sample_entries(std::int64_t stride);
  /// A frame of the first column whose bounds cross, or of none.
  Frame first_crossed_column();
  /// Those of Scaling::geometric(), or nothing if it leaves the matrix alone.
  std::vector<double> geometric_row_factors();
  /// Leaves those of the columns in the parts.
  RowUnits find_units();

  /// Ranges of columns of about equal work, which follow the parts if they can; and the nonzeros to expect in each.
  [[nodiscard]] std::vector<Range> cut(Index count) const;
  [[nodiscard]] std::vector<double> nonzeros_in(const std::vector<Range>& ranges) const;

  /// Gives empty panels their columns, or their units after find_units(). A panel that is cut like the part on its lane
  /// copies from that, and otherwise the master passes the columns on in batches. Throws Stopped.
  template <class Element>
  void fill(PieceList<Element>& panels, Cargo cargo, const std::optional<Stop>& stop) {
    if (panels.ranges() == ranges_ && panels.partition().bounds == parts_.partition().bounds) {
      panels.template step<CopyPart>({addresses_, cargo});
      return;
    }
    for (Index panel = 0; panel < std::ssize(panels.ranges()); ++panel) {
      const auto send = [&](const ColumnBatch& batch) { panels.template send<TakeBatch>(panel, batch); };
      for_each_batch(panels.ranges()[panel], cargo, stop, send);
    }
  }

 private:
  void for_each_batch(Range columns, Cargo cargo, const std::optional<Stop>& stop,
                      const std::function<void(const ColumnBatch&)>& take);

  List<ModelPart> parts_;
  List<PartAddress> addresses_;
  Frame row_frame_;
  std::vector<Range> ranges_;
  std::vector<Index> nonzeros_before_;  ///< Each part, and the end.
};

}  // namespace bsf::lp
