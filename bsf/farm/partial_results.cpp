#include "bsf/farm/partial_results.hpp"

namespace bsf::detail {

PartialResults::PartialResults(int job, std::optional<BlockTree> tree)
    : workspace_(Registry<JobCode>::all()[job].make_workspace()), tree_(tree) {}

int PartialResults::next_slot() {
  const auto slot = static_cast<int>(parts_.size());
  if (slot == slots_) workspace_->reserve(++slots_);
  return slot;
}

void PartialResults::reduce_last() {
  const auto last = static_cast<int>(parts_.size()) - 1;
  workspace_->reduce(last - 1, last);
  parts_[last - 1].end = parts_[last].end;
  parts_.pop_back();
}

void PartialResults::push(Range part) {
  parts_.push_back(part);
  while (parts_.size() > 1 && (!tree_ || tree_->are_siblings(parts_.end()[-2], parts_.back()))) reduce_last();
}

void PartialResults::fold(const void* order, Share& share, Range range, Index block) {
  while (range.size() > 0) {
    const Range part = block > 0 ? first_block(range, block) : range;
    workspace_->fold(order, share, part, next_slot());
    push(part);
    range.begin = part.end;
  }
}

void PartialResults::append(PartialResults& next) {
  for (int slot = 0; slot < std::ssize(next.parts_); ++slot) {
    workspace_->swap(next_slot(), *next.workspace_, slot);
    push(next.parts_[slot]);
  }
  next.clear();
}

void PartialResults::finish(Workspace& workspace, int slot) {
  while (parts_.size() > 1) reduce_last();
  if (!parts_.empty()) workspace.swap(slot, *workspace_, 0);
  clear();
}

void PartialResults::write_to(Writer& writer) const {
  write(writer, parts_);
  for (int slot = 0; slot < std::ssize(parts_); ++slot) workspace_->write_result(writer, slot);
}

void PartialResults::read_from(Reader& reader) {
  read(reader, parts_);
  slots_ = std::max(slots_, static_cast<int>(parts_.size()));
  workspace_->reserve(slots_);
  for (int slot = 0; slot < std::ssize(parts_); ++slot) workspace_->read_result(reader, slot);
}

void RankResult::merge_other(Merge merge) {
  if (!own_) {
    if (merge != Merge::from_right) workspace_.swap(own_slot, workspace_, spare_slot);
    if (merge != Merge::replace) workspace_.reduce(own_slot, spare_slot);
    return;
  }
  if (merge != Merge::from_right) std::swap(own_, arrived_);
  if (merge != Merge::replace) own_->append(*arrived_);
}

}  // namespace bsf::detail
