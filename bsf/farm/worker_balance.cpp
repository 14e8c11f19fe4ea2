// The part of Worker that dynamic balancing needs: the times of the lanes, and a share that changes.
#include <algorithm>

#include "bsf/farm/clock.hpp"
#include "bsf/farm/network.hpp"
#include "bsf/farm/worker.hpp"

namespace bsf {

void Worker::add_seconds(int list, Index element, double seconds) {
  ListState& state = lists_[list];
  const auto lane = std::ranges::upper_bound(state.lanes, element, {}, &Range::end) - state.lanes.begin();
  if (lane < std::ssize(state.lanes)) state.seconds[lane] += seconds;
}

std::vector<double> Worker::take_seconds(int list) {
  return std::exchange(lists_[list].seconds, std::vector<double>(lists_[list].lanes.size()));
}

void Worker::fold_timed(int list, int job, const void* order, double weight) {
  const Range own = range(list);
  find_busy_lanes(list, own);
  if (busy_lanes_.size() > 1) {
    prepared(list, job);
    fold_lanes(list, job, order, weight);
    return;
  }
  const double begin = now();
  fold(list, job, order, own);
  add_seconds(list, own.begin, weight * (now() - begin));
}

// The order may point into a message, so the copy that is kept is read from bytes that are kept too.
void Worker::build_and_keep(int list, int job, const void* order) {
  auto builder = std::make_unique<Builder>();
  builder->workspace = Registry<JobCode>::all()[job].make_workspace();
  builder->workspace->reserve(1);
  builder->workspace->write_order(builder->bytes, order);
  Reader reader(builder->bytes.head());
  builder->order = builder->workspace->read_order(reader);
  ListState& state = lists_[list];
  const double begin = now();
  fold(list, job, order, state.range);
  builder->seconds = (now() - begin) / static_cast<double>(std::max<Index>(state.lanes.front().size(), 1));
  state.builder = std::move(builder);
}

void Worker::rebuild(int list, Share& share, Range range) {
  const Builder& builder = *lists_[list].builder;
  builder.workspace->fold(builder.order, share, range, 0);
}

Share* Worker::begin_move(int list, const Partition& partition) {
  const Range after = partition.share(rank_);
  next_partition_ = partition;
  next_share_ = after != range(list) ? list_code(list).make_share(after) : nullptr;
  return next_share_.get();
}

void Worker::end_move(int list, bool takes_place) {
  std::unique_ptr<Share> share = std::move(next_share_);
  if (!takes_place) return;
  ListState& state = lists_[list];
  if (share) {
    list_code(list).move(*share, *state.share, overlap(state.range, next_partition_.share(rank_)));
    state.share = std::move(share);
  }
  place(state, next_partition_);
}

}  // namespace bsf
