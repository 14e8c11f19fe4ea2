#include "bsf/farm/bindings.hpp"

#include <algorithm>

namespace bsf::detail {

void Bindings::place(std::span<const Use> uses, std::span<const Binding::Source> sources, std::span<const Range> lanes,
                     Scope& scope) {
  lanes_ = lanes;
  uses_.assign(uses.begin(), uses.end());
  bindings_.resize(uses.size());
  for (std::size_t k = 0; k < uses.size(); ++k) scope.epoch += bindings_[k].open(job_, uses[k], sources[k]) ? 1 : 0;
  std::vector<int> busy_threads;
  for (int thread = 0; thread < std::ssize(lanes); ++thread) {
    if (overlap(lanes[thread], scope.range).size() > 0) busy_threads.push_back(thread);
  }
  views_.assign(lanes.size(), {});
  adding_.clear();
  for (Binding& binding : bindings_) {
    binding.place(busy_threads, scope.is_strict);
    if (binding.adds()) adding_.push_back(&binding);
  }
  list_messages();
  is_for_pattern_ = std::ranges::any_of(uses, [](const Use& use) { return use.code == nullptr; });
  if (!is_for_pattern_) scope_ = scope;
}

void Bindings::list_messages() {
  traffic_ = {};
  for (const Side side : {Side::before, Side::after}) {
    Traffic& traffic = traffic_[static_cast<int>(side)];
    for (Binding& binding : bindings_) {
      binding.list_messages(side, traffic.rounds);
      if (binding.is_buffered(side)) traffic.buffered.push_back(&binding);
    }
  }
}

const void* Bindings::order_for(Range range, int slot) {
  if (range.size() == 0) return order_;
  const auto thread = static_cast<int>(std::ranges::upper_bound(lanes_, range.begin, {}, &Range::end) - lanes_.begin());
  std::vector<View>& views = views_[thread];
  for (std::size_t k = views.size(); k < bindings_.size(); ++k) views.push_back(bindings_[k].view_for(thread));
  for (Binding* binding : adding_) binding->begin_lane(thread);
  return workspace_.bind(order_, slot, views);
}

void Bindings::join_lanes(Threads threads) {
  for (Binding* binding : adding_) binding->join_lanes(threads);
}

}  // namespace bsf::detail
