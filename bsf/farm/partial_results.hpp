// A job's result while it is being reduced.
//
// In a reproducible run, a list is mapped in blocks of 2^k elements, each into a result of its own. These are the
// leaves of a binary tree, in which two neighbours meet the higher up, the more trailing zeros the index between them
// has. So the tree depends on the list's length alone. A thread or a rank reduces the subtrees that it has whole, and
// hands on the few that are left: at most two for each level.
#pragma once

#include <bit>
#include <memory>
#include <vector>

#include "bsf/farm/job_code.hpp"

namespace bsf::detail {

/// The tree over a list of `size` elements.
struct BlockTree {
  static constexpr int top = 64;
  Index size = 0;

  /// Of the node that joins the elements before `bound` to those from it on.
  [[nodiscard]] int height(Index bound) const {
    return bound == size ? top : std::countr_zero(static_cast<std::uint64_t>(bound));
  }
  /// For two subtrees that touch.
  [[nodiscard]] bool are_siblings(Range left, Range right) const {
    return height(left.end) <= std::min(height(left.begin), height(right.end));
  }
};

/// The results of consecutive parts of a list. Part k is in slot k of a workspace.
class PartialResults {
 public:
  /// Without a tree, each part is reduced into the one before it at once.
  PartialResults(int job, std::optional<BlockTree> tree);

  void clear() { parts_.clear(); }
  /// Maps the next part: block by block, unless `block` is 0.
  void fold(const void* order, Share& share, Range range, Index block);
  /// Takes over the parts that follow these.
  void append(PartialResults& next);
  /// Reduces what there is, and moves it into a slot. Without parts, the slot stays as it is.
  void finish(Workspace& workspace, int slot);
  void write_to(Writer& writer) const;
  void read_from(Reader& reader);

 private:
  int next_slot();
  void push(Range part);
  void reduce_last();

  std::unique_ptr<Workspace> workspace_;
  std::optional<BlockTree> tree_;
  std::vector<Range> parts_;
  int slots_ = 0;
};

/// Where a result that has arrived belongs, beside a rank's own.
enum class Merge : std::uint8_t { from_left, from_right, replace };

/// One rank's result of a step, as ranks hand it on: one value in a workspace, or partial results.
class RankResult {
 public:
  static constexpr int own_slot = 0;
  static constexpr int spare_slot = 1;

  explicit RankResult(Workspace& workspace) : workspace_(workspace) {}
  RankResult(Workspace& workspace, int job, std::optional<BlockTree> tree)
      : workspace_(workspace), own_(std::in_place, job, tree), arrived_(std::in_place, job, tree) {}

  /// Null for one value.
  PartialResults* parts() { return own_ ? &*own_ : nullptr; }
  void write_to(Writer& writer) const { own_ ? own_->write_to(writer) : workspace_.write_result(writer, own_slot); }
  void read_other(Reader& reader) { own_ ? arrived_->read_from(reader) : workspace_.read_result(reader, spare_slot); }
  void merge_other(Merge merge);
  /// Leaves the value in own_slot, and returns it.
  void* finish() {
    if (own_) own_->finish(workspace_, own_slot);
    return workspace_.result(own_slot);
  }

 private:
  Workspace& workspace_;
  std::optional<PartialResults> own_;
  std::optional<PartialResults> arrived_;
};

}  // namespace bsf::detail
