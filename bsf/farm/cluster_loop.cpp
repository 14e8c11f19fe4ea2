// The part of Cluster in which all ranks run a loop's body side by side.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "bsf/farm/clock.hpp"
#include "bsf/farm/cluster.hpp"
#include "bsf/farm/team.hpp"

namespace bsf {
namespace {

/// A loop that reduces nothing still meets this often, to hear of limits, signals and failures.
constexpr double seconds_between_meetings = 5e-3;
constexpr double most_iterations_between_meetings = 1000;
/// How long a rank whose body has thrown waits for the others to do the same.
constexpr double seconds_to_wait_after_throw = 10;
/// Where so many iterations fit between two meetings, only a sample of them is timed.
constexpr int brisk_interval = 500;
constexpr int iterations_per_sample = 7;
constexpr int no_job = -1;

}  // namespace

Repetition Cluster::repeat(int loop, void* body, std::int64_t most, const Stop& stop) {
  if (ranks() == 1) return Engine::repeat(loop, body, most, stop);
  bring_lists_home();
  return run_loop({Opcode::loop, 0, loop}, body, most, stop);
}

void Cluster::obey_loop(const Header& header) {
  std::int64_t most = 0;
  read(order_reader_, most);
  const std::shared_ptr<void> body = Registry<detail::LoopCode>::all()[header.code].read_body(order_reader_);
  try {
    run_loop(header, body.get(), most, Stop());
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the master has the same one, and reports it.
  }
}

Repetition Cluster::run_loop(const Header& header, void* body, std::int64_t most, const Stop& stop) {
  const detail::LoopCode& code = Registry<detail::LoopCode>::all()[header.code];
  or_abort([&] {
    if (all_have_order_) return;
    write(begin_order(header), most);
    code.write_body(writer_, body);
    send_order(whole_tree());
  });
  loop_ = {.is_running = true, .stop = stop, .began_at = is_master() ? now() : 0};
  Repetition done;
  try {
    for (bool is_last = false; !is_last;) {
      const int weight = loop_.iterations % iterations_per_sample == 0 ? iterations_per_sample : 0;
      stopwatch_.set_weight(loop_.is_brisk ? weight : 1);
      done = {++loop_.iterations, code.iterate(body, Team(*this))};
      is_last = done.has_ended || done.iterations >= most || loop_.should_pause;
      if (is_last ? loop_.has_unheard_steps : loop_.iterations >= loop_.next_meeting) meet(nullptr, no_job);
      is_last = is_last || loop_.should_pause;
    }
  } catch (const std::exception& error) {
    loop_.is_running = false;
    stopwatch_.set_weight(1);
    // The others may be waiting for this rank's entries, and cannot be told.
    if (!network_.all_arrive(seconds_to_wait_after_throw)) {
      network_.abort("a loop's body threw on some ranks only: " + explain(error));
    }
    throw;
  }
  loop_.is_running = false;
  stopwatch_.set_weight(1);
  return done;
}

void* Cluster::step_in_loop(int list, int job, const void* order) {
  RankResult& result = worker_.result(list, job);
  if (is_dynamic(list)) {
    make_ready(list, job, order);
    explain_balance(list, job, "it is mapped in a loop on the ranks");
  }
  ++stopwatch_.job(job).calls;
  stopwatch_.lap(job, Phase::between);
  or_abort([&] { map_share(list, job, order, loop_.failure); });
  loop_.has_unheard_steps = true;
  if (Registry<JobCode>::all()[job].has_result) meet(&result, job);
  return result.finish();
}

void Cluster::meet(RankResult* result, int job) {
  Tidings tidings{.job = job,
                  .iteration = loop_.iterations,
                  .should_pause = loop_.stop.reason().has_value(),
                  .is_signalled = Stop().reason().has_value()};
  if (is_master()) {
    const double pace = (now() - loop_.began_at) / static_cast<double>(loop_.iterations);
    tidings.interval =
        static_cast<int>(std::clamp(seconds_between_meetings / pace, 1.0, most_iterations_between_meetings));
  }
  or_abort([&] { all_reduce(tidings, result); });
  if (tidings.is_signalled) interrupt();
  loop_.should_pause = loop_.should_pause || tidings.should_pause;
  loop_.next_meeting = loop_.iterations + tidings.interval + (result != nullptr ? 1 : 0);
  loop_.is_brisk = tidings.interval >= brisk_interval;
  loop_.has_unheard_steps = false;
  if (const MaybeFailure failure = std::exchange(loop_.failure, std::nullopt)) failure->raise();
}

// Recursive doubling, with the same association as the tree of an ordinary step. In the round of width w, the ranks of
// two blocks of w exchange in pairs. A short right block is ready early, so each of its ranks tells several on the
// left. If that leaves some out, they get the sum from their own block, by doubling again.
void Cluster::all_reduce(Tidings& tidings, RankResult* result) {
  constexpr int most_told = 8;
  const int rank = network_.rank();
  for (int width = 1; width < ranks(); width *= 2) {
    const int left = rank & -(2 * width);
    const int pairs = std::clamp(ranks() - left - width, 0, width);
    const int offset = (rank - left) % width;
    if (pairs == 0) continue;
    const int told = std::min(width, most_told * pairs);
    if (rank - left >= width) {
      write_tidings(tidings, result);
      for (int to = offset + pairs; to < told; to += pairs)
        network_.start_send(left + to, writer_, Network::Channel::loop);
      hear(left + offset, true, Merge::from_left, tidings, result);
      continue;
    }
    if (offset < pairs) write_tidings(tidings, result);
    if (offset < told) {
      hear(left + width + (offset % pairs), offset < pairs, Merge::from_right, tidings, result);
    } else {
      const int distance = told * static_cast<int>(std::bit_floor(static_cast<unsigned>(offset / told)));
      hear(rank - distance, false, Merge::replace, tidings, result);
    }
    for (int distance = told; offset + distance < width; distance *= 2) {
      if (distance <= offset) continue;
      start_telling(rank + distance, tidings, result);
      network_.finish_sends();
    }
  }
}

void Cluster::start_telling(int to, const Tidings& tidings, const RankResult* result) {
  write_tidings(tidings, result);
  network_.start_send(to, writer_, Network::Channel::loop);
}

void Cluster::write_tidings(const Tidings& tidings, const RankResult* result) {
  writer_.clear();
  write(writer_, tidings);
  write(writer_, loop_.failure);
  if (result != nullptr && !loop_.failure) result->write_to(writer_);
  if (result != nullptr) stopwatch_.job(tidings.job).result_bytes += static_cast<std::int64_t>(writer_.total_bytes());
}

void Cluster::hear(int from, bool tells, Merge merge, Tidings& tidings, RankResult* result) {
  if (tells) {
    network_.trade(from, writer_, reply_storage_, reply_reader_, Network::Channel::loop);
  } else {
    network_.receive(from, reply_storage_, reply_reader_, Network::Channel::loop);
  }
  Tidings theirs;
  MaybeFailure failure;
  read(reply_reader_, theirs);
  if (theirs.job != tidings.job || theirs.iteration != tidings.iteration) {
    network_.abort(
        fmt::format("a loop's body went another way on rank {}; it may depend only on its members and its "
                    "steps' results",
                    from));
  }
  read(reply_reader_, failure);
  if (result != nullptr && !failure) result->read_other(reply_reader_);
  network_.finish_sends();
  tidings.interval = std::max(tidings.interval, theirs.interval);
  tidings.should_pause = tidings.should_pause || theirs.should_pause;
  tidings.is_signalled = tidings.is_signalled || theirs.is_signalled;
  if (failure && (!loop_.failure || merge != Merge::from_right)) loop_.failure = std::move(failure);
  if (result == nullptr) return;

  stopwatch_.lap(tidings.job, Phase::wait);
  attempt(loop_.failure, [&] { result->merge_other(merge); });
  stopwatch_.lap(tidings.job, Phase::reduce);
}

}  // namespace bsf
