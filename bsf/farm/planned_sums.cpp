#include "bsf/farm/planned_sums.hpp"

#include <algorithm>

namespace bsf::detail {

PlannedSums::PlannedSums(const SumPlan& plan, const EntryCode& code, std::byte* window, Index own_entries)
    : plan_(&plan), code_(&code), window_(window), mail_(plan.mail_size * code.bytes), lanes_(plan.lanes.size()) {
  owner_.bytes = own_entries * code.bytes;
  owner_.all.resize(plan.owner_areas * owner_.bytes);
}

void PlannedSums::list_messages(Exchange& round) {
  const auto bytes_of = [&](Range places) {
    return std::span(mail_).subspan(places.begin * code_->bytes, places.size() * code_->bytes);
  };
  for (const auto& [peer, places] : plan_->sent) round.sends.push_back({peer, bytes_of(places)});
  for (const auto& [peer, places] : plan_->received) round.receives.push_back({peer, bytes_of(places)});
}

void PlannedSums::begin_step() { std::fill_n(mail_.begin(), plan_->mail_written * code_->bytes, std::byte{}); }

void PlannedSums::begin_lane(int thread, Index entries) {
  Areas& areas = lanes_[thread];
  const SumPlan::Lane& lane = plan_->lanes[thread];
  areas.bytes = entries * code_->bytes;
  // Only a first step, or one after a failure, does not find the zeros that the last moves leave.
  if (std::exchange(areas.blocks_done, 0) != lane.blocks.size())
    areas.all.assign(lane.areas * areas.bytes, std::byte{});
}

std::byte* PlannedSums::begin_block(int thread) {
  Areas& areas = lanes_[thread];
  return area(areas, plan_->lanes[thread].blocks[areas.blocks_done].area);
}

void PlannedSums::end_block(int thread) {
  Areas& areas = lanes_[thread];
  carry_out(plan_->lanes[thread].blocks[areas.blocks_done++].then, areas);
}

void PlannedSums::finish_step() { carry_out(plan_->at_owner, owner_); }

std::byte* PlannedSums::area(Areas& areas, int number) {
  if (number >= 0) return areas.all.data() + (number * areas.bytes);
  return number == SumPlan::window ? window_ : mail_.data();
}

void PlannedSums::carry_out(std::span<const SumPlan::Transfer> transfers, Areas& areas) {
  for (const auto& [from, to, moves] : transfers) code_->move_sums(area(areas, to), area(areas, from), moves);
}

}  // namespace bsf::detail
