#include "bsf/farm/work_pool.hpp"

#include <algorithm>
#include <cmath>

#include "bsf/farm/clock.hpp"
#include "bsf/farm/network.hpp"

namespace bsf::detail {
namespace {

// A chunk is long enough that taking it costs little, and short enough that nobody waits long for a loan.
constexpr double shortest_chunk = 100e-6;
constexpr double longest_chunk = 1e-3;
constexpr double chunks_in_elapsed_time = 64;
constexpr double resets_in_chunk = 50;
/// The elements after cheap ones may be costly.
constexpr Index fewest_chunks_in_lane = 32;

bool is_finished(const WorkPool::Holding& holding) {
  return std::ranges::all_of(holding.stretches, [](const auto& one) { return one.rest.size() == 0 && !one.is_taken; });
}

}  // namespace

WorkPool::WorkPool(Worker& worker, int list, int job, const void* order)
    : worker_(worker),
      list_(list),
      job_(job),
      order_(order),
      block_(worker.maps_blocks(list, job) ? worker.partition(list).rules.block : 0),
      unit_(std::max<Index>(block_, 1)),
      began_at_(now()),
      shortest_chunk_seconds_(shortest_chunk) {
  Holding& own = holdings_.emplace_back(Holding{.range = worker.range(list), .share = &worker.share(list)});
  for (const Range lane : worker.lanes(list)) own.stretches.push_back(stretch(lane));
  const Partition& partition = worker.partition(list);
  longest_chunk_ = std::max<Index>(partition.size() / (std::ssize(partition.bounds) - 1) / fewest_chunks_in_lane, 1);
  // This gives an empty share its result, and shows what a result costs each chunk.
  const double before = now();
  try {
    worker.workspace(list, job).fold(order, *own.share, {}, Worker::own_slot);
  } catch (const std::exception&) {
    own.stretches.front().error = std::current_exception();
  }
  shortest_chunk_seconds_ = std::max(shortest_chunk, resets_in_chunk * (now() - before));
}

WorkPool::Stretch WorkPool::stretch(Range range) const {
  return {range.begin, range, worker_.empty_results(list_, job_)};
}

template <class Score>
WorkPool::Place WorkPool::best(const Score& score) {
  Place found{};
  Index highest = 0;
  for (Holding& holding : holdings_) {
    for (auto one = holding.stretches.begin(); one != holding.stretches.end(); ++one) {
      if (score(*one) <= highest) continue;
      highest = score(*one);
      found = {&holding, one};
    }
  }
  return found;
}

WorkPool::Place WorkPool::longest() {
  return best([](const Stretch& one) { return one.rest.size(); });
}

WorkPool::Place WorkPool::split(Place place, Index count) {
  auto& [holding, front] = place;
  const Range rest = front->rest;
  const Index cut = std::max((rest.end - count) / unit_ * unit_, rest.begin);
  front->rest.end = cut;
  return {holding, holding->stretches.insert(std::next(front), stretch({cut, rest.end}))};
}

WorkPool::Place WorkPool::claim(Index next) {
  const Place free = best([&](const Stretch& one) -> Index {
    if (one.is_taken || one.rest.size() == 0) return 0;
    return one.rest.begin == next ? std::numeric_limits<Index>::max() : one.rest.size();
  });
  if (free.first != nullptr) return free;
  const Place taken = longest();
  return taken.first != nullptr ? split(taken, (taken.second->rest.size() + 1) / 2) : taken;
}

bool WorkPool::work(Cursor& cursor) {
  std::unique_lock lock(mutex_);
  const auto [holding, one] = claim(cursor.next);
  if (holding == nullptr) return false;
  if (one->rest.begin != cursor.next) cursor.chunk = 1;
  const Range chunk = overlap(one->rest, {0, (one->rest.begin + cursor.chunk + unit_ - 1) / unit_ * unit_});
  cursor.next = one->rest.begin = chunk.end;
  one->is_taken = true;
  lock.unlock();

  const double begin = now();
  std::exception_ptr error;
  try {
    one->results.fold(order_, *holding->share, chunk, block_);
  } catch (const std::exception&) {
    error = std::current_exception();
  } catch (...) {
    if (is_simulated()) throw;  // SimGrid ends a rank by an exception of its own.
    error = std::current_exception();
  }
  const double end = now();
  const double pace = (end - begin) / static_cast<double>(chunk.size());
  const double wanted =
      std::max(shortest_chunk_seconds_, std::min((end - began_at_) / chunks_in_elapsed_time, longest_chunk));
  const auto most = static_cast<double>(std::min(4 * chunk.size(), longest_chunk_));
  cursor.chunk = static_cast<Index>(pace * most <= wanted ? most : std::max(wanted / pace, 1.0));

  lock.lock();
  pace_ = pace;
  one->seconds += end - begin;
  one->is_taken = false;
  if (error) {
    one->error = error;
    one->rest.begin = one->rest.end;
  }
  return true;
}

bool WorkPool::wait_for_work() {
  std::unique_lock lock(mutex_);
  has_news_.wait(lock, [&] { return is_closed_ || longest().first != nullptr; });
  return !is_closed_;
}

void WorkPool::close() {
  const std::scoped_lock lock(mutex_);
  is_closed_ = true;
  has_news_.notify_all();
}

bool WorkPool::is_busy() {
  const std::scoped_lock lock(mutex_);
  const auto is_open = [](const Stretch& one) -> Index {
    return one.rest.size() + (one.is_taken && !one.is_lent ? 1 : 0);
  };
  return best(is_open).first != nullptr || std::ranges::any_of(holdings_, is_finished);
}

std::optional<WorkPool::Loan> WorkPool::lend(int askers, double seconds_to_move, Index most) {
  const std::scoped_lock lock(mutex_);
  if (pace_ <= seconds_to_move) return std::nullopt;
  Index left = 0;
  for (const Holding& holding : holdings_) {
    for (const Stretch& one : holding.stretches) left += one.rest.size();
  }
  const double fewest = std::max(std::ceil(shortest_chunk_seconds_ / pace_), static_cast<double>(unit_));
  if (2 * fewest > static_cast<double>(left)) return std::nullopt;
  const Index count = std::max(std::min(left / (askers + 1), most), static_cast<Index>(fewest));
  const auto [holding, lent] = split(longest(), count);
  lent->is_taken = lent->is_lent = true;
  return Loan{std::exchange(lent->rest, {}), holding->share};
}

void WorkPool::take_back(Range range, const std::function<void(Stretch&, Share&)>& settle) {
  std::unique_lock lock(mutex_);
  // Elements may come round to a rank that has lent them. The latest loan of them is the first to end.
  for (auto holding = holdings_.rbegin(); holding != holdings_.rend(); ++holding) {
    for (Stretch& one : holding->stretches) {
      if (!one.is_lent || one.begin != range.begin) continue;
      settle(one, *holding->share);
      one.is_taken = one.is_lent = false;
      return;
    }
  }
  BSF_ASSERT(false);
}

void WorkPool::borrow(int lender, Range range, std::unique_ptr<Share> share, const std::exception_ptr& error) {
  const std::scoped_lock lock(mutex_);
  Share* const elements = share.get();
  Stretch& all =
      holdings_.emplace_back(Holding{lender, range, elements, std::move(share)}).stretches.emplace_back(stretch(range));
  if (error) {
    all.error = error;
    all.rest = {};
  }
  has_news_.notify_all();
}

std::optional<WorkPool::Holding> WorkPool::take_finished() {
  const std::scoped_lock lock(mutex_);
  const auto finished = std::ranges::find_if(holdings_, is_finished);
  if (finished == holdings_.end()) return std::nullopt;
  Holding holding = std::move(*finished);
  holdings_.erase(finished);
  return holding;
}

}  // namespace bsf::detail
