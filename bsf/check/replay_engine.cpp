#include "bsf/check/replay_engine.hpp"

#include <algorithm>
#include <array>

#include "bsf/check/comparison.hpp"
#include "bsf/farm/bindings.hpp"
#include "bsf/farm/threads.hpp"
#include "bsf/stop.hpp"

namespace bsf::check {
namespace {

constexpr std::size_t most_steps = 5000;
constexpr std::size_t most_recorded_bytes = std::size_t{256} << 20U;

// `total` and `spare` are filled only through the wire, so a member that is not serialized shows up as a difference.
enum Slot : int { total, spare, identity, first_piece, slots = first_piece + pieces };

Numbers numbers_in(const Workspace& workspace, int slot) {
  Numbers numbers;
  workspace.list_result(numbers, slot);
  return numbers;
}

}  // namespace

void ReplayEngine::open(int list, int kind, const Partition& partition) {
  if (list >= std::ssize(partitions_)) partitions_.resize(list + 1);
  partitions_[list] = partition;
  worker_.open(list, kind, partition);
}

std::vector<Range> ReplayEngine::cut(int list, Range range, bool is_whole) const {
  std::vector<Range> parts;
  for (int thread = 0; thread < partitions_[list].threads && !is_whole; ++thread) {
    const Range part = overlap(partitions_[list].lane(0, thread), range);
    if (part.size() > 0) parts.push_back(part);
  }
  return parts.empty() ? std::vector{range} : parts;
}

void ReplayEngine::copy(Workspace& workspace, int from, int to) {
  result_writer_.clear();
  workspace.write_result(result_writer_, from);
  Reader reader(result_writer_.head());
  workspace.read_result(reader, to);
}

// Reduces copies of the pieces' results from the left, into `total`.
void ReplayEngine::reduce_pieces(Workspace& workspace, int count) {
  copy(workspace, first_piece, total);
  for (int piece = 1; piece < count; ++piece) {
    copy(workspace, first_piece + piece, spare);
    workspace.reduce(total, spare);
  }
}

void ReplayEngine::add_finding(Fault fault, int job, const std::optional<std::string>& evidence) {
  const auto is_known = [&](const Finding& known) {
    return known.job == job && (known.fault == fault || fault == Fault::partition);
  };
  if (evidence && std::ranges::none_of(findings, is_known)) findings.push_back({fault, job, *evidence});
}

void ReplayEngine::test_reduce(Workspace& workspace, int job, int count) {
  scales_.resize(Registry<JobCode>::all().size());
  double& scale = scales_[job];
  for (int piece = first_piece; piece < first_piece + count; ++piece) {
    const Numbers alone = numbers_in(workspace, piece);
    scale = std::max(scale, largest_real(alone));
    for (const auto& [left, right] : {std::pair<int, int>{identity, piece}, {piece, identity}}) {
      copy(workspace, left, total);
      workspace.reduce(total, right);
      add_finding(Fault::identity, job, difference(numbers_in(workspace, total), alone, scale));
    }
  }
  reduce_pieces(workspace, count);
  const Numbers from_left = numbers_in(workspace, total);
  for (int piece = first_piece + count - 1; piece > first_piece; --piece) workspace.reduce(piece - 1, piece);
  add_finding(Fault::associativity, job, difference(from_left, numbers_in(workspace, first_piece), scale));

  Reader reader(expected_->steps[steps_].packed_result);
  workspace.read_result(reader, total);
  add_finding(Fault::partition, job, difference(from_left, numbers_in(workspace, total), scale));
}

void ReplayEngine::record_or_test_sums(Workspace& workspace, int job, const void* order, Recording::Step& step) {
  std::size_t number = 0;
  for (const detail::Use& use : workspace.uses(order)) {
    if (use.access != detail::Access::adds) continue;
    const Range all = worker_.range(use.vector);
    const std::span sums(use.code->widen(worker_.share(use.vector), all), all.size() * use.code->bytes);
    if (mode_.whole && expected_ == nullptr) {
      step.sums.emplace_back(sums.begin(), sums.end());
      recorded_bytes_ += sums.size();
    } else if (mode_.tests_reduce) {
      const std::vector<std::byte>& recorded = expected_->steps[steps_].sums.at(number++);
      std::array<Numbers, 2> both;
      use.code->list_sums(both[0], sums);
      use.code->list_sums(both[1], recorded);
      scales_[job] = std::max(scales_[job], largest_real(both[1]));
      add_finding(Fault::partition, job, difference(both[0], both[1], scales_[job]));
      std::ranges::copy(recorded, sums.begin());
    }
  }
}

// Each piece gets only the entries of vectors that it would have on a rank of its own.
void ReplayEngine::fold_pieces(int list, int job, const void* order, const std::vector<Range>& parts) {
  const Range range{parts.front().begin, parts.back().end};
  detail::Bindings* bindings =
      worker_.uses_vectors(list, job) ? &worker_.bind(list, job, order, range, !mode_.whole) : nullptr;
  Workspace& workspace = worker_.workspace(list, job);
  const bool by_blocks = worker_.maps_blocks(list, job) && range.size() > 0;
  Threads(mode_.threaded ? pieces : 1).for_each(std::ssize(parts), [&](Index piece) {
    if (by_blocks) {
      worker_.fold_lane(list, job, order, parts[piece], static_cast<int>(piece));
      return;
    }
    const int slot = first_piece + static_cast<int>(piece);
    workspace.fold(bindings != nullptr ? bindings->order_for(parts[piece], slot) : order, worker_.share(list),
                   parts[piece], slot);
  });
  if (bindings != nullptr) bindings->join_lanes(Threads());
}

// The pieces of a reproducible run are partial results. Returns the slot that they are reduced into.
int ReplayEngine::reduce_blocks(int list, int job, int count, bool sends_results) {
  for (int piece = 0; piece < count && sends_results; ++piece) {
    detail::PartialResults& arrived = worker_.lane_results(list, job, piece);
    result_writer_.clear();
    arrived.write_to(result_writer_);
    arrived = worker_.empty_results(list, job);
    Reader reader(result_writer_.head());
    arrived.read_from(reader);
  }
  worker_.reduce_lanes(list, job, count);
  worker_.result(list, job).parts()->finish(worker_.workspace(list, job), first_piece);
  return first_piece;
}

void ReplayEngine::diverge(int job, bool in_result) {
  divergence = divergence.value_or(Divergence{steps_, job, in_result});
  throw Stopped(Status::iteration_limit);
}

void* ReplayEngine::visit(int list, int job, const void* order, int /*rank*/, Range range) {
  const bool ended = expected_ != nullptr ? expected_->cut_short && steps_ == expected_->steps.size()
                                          : steps_ == most_steps || recorded_bytes_ > most_recorded_bytes;
  recording.cut_short = recording.cut_short || ended;
  if (ended || divergence) throw Stopped(Status::iteration_limit);

  Workspace& workspace = worker_.workspace(list, job);
  workspace.reserve(slots);
  Numbers numbers;
  if (!Registry<JobCode>::all()[job].sets_up) workspace.list_order(numbers, order);
  Recording::Step step{job, digest(numbers)};
  if (expected_ != nullptr && steps_ == expected_->steps.size()) diverge(job, false);
  const Recording::Step* before = expected_ != nullptr ? &expected_->steps[steps_] : nullptr;
  if (before != nullptr && (before->job != job || before->order != step.order)) diverge(job, false);

  const bool chosen = mode_.job == every_job || mode_.job == job;
  Reader reader;
  if (chosen && mode_.sends_orders) {
    order_writer_.clear();
    workspace.write_order(order_writer_, order);
    reader.open(order_writer_.head(), nullptr);
    order = workspace.read_order(reader);
  }
  const bool by_blocks = worker_.maps_blocks(list, job) && range.size() > 0;
  // A reproducible run has the same bits however it is cut, and plans its sums for each lane.
  const std::vector<Range> parts = cut(list, range, mode_.whole && partitions_[list].rules.block == 0);
  const auto count = static_cast<int>(parts.size());
  if (!Registry<JobCode>::all()[job].sets_up) most_pieces = std::max(most_pieces, count);
  fold_pieces(list, job, order, parts);

  int slot = total;
  if (mode_.tests_reduce) {
    workspace.fold(order, worker_.share(list), {range.begin, range.begin}, identity);
    for (int piece = 0; piece < count && by_blocks; ++piece)
      worker_.lane_results(list, job, piece).finish(workspace, first_piece + piece);
    test_reduce(workspace, job, count);
  } else if (by_blocks) {
    slot = reduce_blocks(list, job, count, chosen && mode_.sends_results);
  } else if (chosen && mode_.sends_results) {
    reduce_pieces(workspace, count);
  } else {
    slot = first_piece;
    for (int piece = 1; piece < count; ++piece) workspace.reduce(first_piece, first_piece + piece);
  }

  if (worker_.uses_vectors(list, job)) record_or_test_sums(workspace, job, order, step);
  step.result = digest(numbers_in(workspace, slot));
  if (before != nullptr && before->result != step.result) diverge(job, true);
  if (before == nullptr) {
    result_writer_.clear();
    if (mode_.whole) workspace.write_result(result_writer_, slot);
    step.packed_result.assign(result_writer_.head().begin(), result_writer_.head().end());
    recorded_bytes_ += step.packed_result.size();
    recording.steps.push_back(std::move(step));
  }
  ++steps_;
  return workspace.result(slot);
}

}  // namespace bsf::check
