#include "bsf/farm/worker.hpp"

#include <algorithm>
#include <stdexcept>

#include "bsf/farm/bindings.hpp"
#include "bsf/farm/clock.hpp"
#include "bsf/farm/threads.hpp"

namespace bsf {
void Worker::open(int list, int kind, const Partition& partition) {
  if (list >= std::ssize(lists_)) lists_.resize(list + 1);
  ++epoch_;
  ListState& state = lists_[list] = {};
  state.range = partition.share(rank_);
  state.kind = kind;
  state.cut = partition.digest();
  state.ranks = partition.ranks();
  state.active_ranks = partition.active_ranks();
  for (int thread = 0; thread < partition.threads; ++thread) state.lanes.push_back(partition.lane(rank_, thread));
  state.jobs.resize(Registry<JobCode>::all().size());
  state.share = Registry<ListCode>::all().at(kind).make_share(state.range);
}

void Worker::close(int list) {
  ++epoch_;
  if (list < std::ssize(lists_)) lists_[list] = {};
}

void Worker::prepare(int list, int job) {
  const JobCode& code = Registry<JobCode>::all()[job];
  auto workspace = code.make_workspace();
  workspace->reserve(std::max(spare_slot + 1, static_cast<int>(lists_[list].lanes.size())));
  lists_[list].jobs[job] = {std::move(workspace), seconds_worth_threads, code.uses_vectors};
}

int Worker::ranks_of_step(int list, int job, const void* order) {
  const JobState& state = prepared(list, job);
  const auto has_pattern = [](const detail::Use& use) { return use.pattern.halos >= 0; };
  const bool exchanges = state.uses_vectors && std::ranges::any_of(state.workspace->uses(order), has_pattern);
  return exchanges ? lists_[list].ranks : lists_[list].active_ranks;
}

Worker::ListState& Worker::vector_of(const detail::Use& use) {
  ListState& vector = lists_.at(use.vector);
  if (vector.kind != *use.code->kind || vector.cut != use.cut)
    throw std::logic_error("an order names a vector that is gone");
  return vector;
}

detail::Bindings& Worker::bind(int list, int job, const void* order, Range range, bool is_strict) {
  JobState& state = prepared(list, job);
  const std::span<const detail::Use> uses = state.workspace->uses(order);
  const detail::Bindings::Scope scope{range, is_strict, epoch_};
  const auto known = std::ranges::find_if(state.bindings, [&](const auto& one) { return one->serves(uses, scope); });
  if (known == state.bindings.end()) {
    rebind(list, job, uses, range, is_strict);
  } else {
    std::iter_swap(state.bindings.begin(), known);
  }
  state.bindings.front()->begin_step(order);
  return *state.bindings.front();
}

void Worker::rebind(int list, int job, std::span<const detail::Use> uses, Range range, bool is_strict) {
  constexpr std::size_t most_kept = 8;
  const auto source_of = [this](const detail::Use& use) {
    detail::Binding::Source source;
    if (use.code != nullptr) source = {vector_of(use).share.get(), vector_of(use).lanes};
    if (use.pattern.halos < 0) return source;
    ListState& halos = lists_.at(use.pattern.halos);
    if (halos.kind != detail::list_code<detail::Halo>) throw std::logic_error("an order names a pattern that is gone");
    source.halo = static_cast<detail::TypedShare<detail::Halo>&>(*halos.share).elements.data();
    return source;
  };
  JobState& state = prepared(list, job);
  auto& kept = state.bindings;
  auto spare = std::ranges::find_if(kept, [&](const auto& one) { return one->epoch() != epoch_; });
  if (spare == kept.end()) {
    if (kept.size() < most_kept) kept.push_back(std::make_shared<detail::Bindings>(*state.workspace, job));
    spare = kept.end() - 1;
  }
  std::rotate(kept.begin(), spare, spare + 1);
  detail::Bindings::Scope scope{range, is_strict, epoch_};
  try {
    kept.front()->open(uses, source_of, lists_[list].lanes, scope);
  } catch (...) {
    ++epoch_;
    throw;
  }
  epoch_ = scope.epoch;
}

void* Worker::fold(int list, int job, const void* order, Range range) {
  ListState& state = lists_[list];
  JobState& job_state = prepared(list, job);
  busy_lanes_.clear();
  if (state.lanes.size() > 1) {
    for (const Range lane : state.lanes) {
      const Range part = overlap(lane, range);
      if (part.size() > 0) busy_lanes_.push_back(part);
    }
  }
  if (busy_lanes_.size() > 1) {
    fold_lanes(state, job_state, order);
  } else {
    if (job_state.uses_vectors) order = job_state.bindings.front()->order_for(range, own_slot);
    job_state.workspace->fold(order, *state.share, range, own_slot);
  }
  return job_state.workspace->result(own_slot);
}

void Worker::fold_lanes(ListState& list, JobState& job, const void* order) {
  const int lanes = static_cast<int>(busy_lanes_.size());
  double first_lane_seconds = 0;
  const Threads threads(job.seconds >= seconds_worth_threads ? static_cast<int>(list.lanes.size()) : 1);
  threads.for_each(lanes, [&](Index lane) {
    const double begin = lane == 0 ? now() : 0;
    const auto slot = static_cast<int>(lane);
    const Range range = busy_lanes_[lane];
    job.workspace->fold(job.uses_vectors ? job.bindings.front()->order_for(range, slot) : order, *list.share, range,
                        slot);
    if (lane == 0) first_lane_seconds = now() - begin;
  });
  if (job.uses_vectors) job.bindings.front()->join_lanes(threads);
  // A capped moving average, so that one preempted fold does not make many small steps wake the threads.
  job.seconds = (job.seconds + std::min(first_lane_seconds * lanes, 8 * seconds_worth_threads)) / 2;
  for (int lane = 1; lane < lanes; ++lane) job.workspace->reduce(own_slot, lane);
}

}  // namespace bsf
