// The storage on which one rank carries out a SumPlan for one vector.
#pragma once

#include <vector>

#include "bsf/farm/access.hpp"
#include "bsf/farm/network.hpp"
#include "bsf/farm/sum_plan.hpp"

namespace bsf::detail {

class PlannedSums {
 public:
  PlannedSums(const SumPlan& plan, const EntryCode& code, std::byte* window, Index own_entries);

  /// The plan's one round, if it has other ranks.
  [[nodiscard]] int rounds() const { return plan_->is_alone ? 0 : 1; }
  void list_messages(Exchange& round);
  void begin_step();
  /// These three are called on the lane's thread. An area has `entries` entries.
  void begin_lane(int thread, Index entries);
  /// The area that the lane's next block adds to.
  std::byte* begin_block(int thread);
  void end_block(int thread);
  /// Once the mail has arrived.
  void finish_step();

 private:
  /// Arrays of one length, which hold zeros between steps.
  struct alignas(64) Areas {
    std::vector<std::byte> all;
    std::size_t bytes = 0;  ///< Of one.
    std::size_t blocks_done = 0;
  };

  std::byte* area(Areas& areas, int number);
  void carry_out(std::span<const SumPlan::Transfer> transfers, Areas& areas);

  const SumPlan* plan_;
  const EntryCode* code_;
  std::byte* window_;
  std::vector<std::byte> mail_;
  std::vector<Areas> lanes_;
  Areas owner_;
};

}  // namespace bsf::detail
