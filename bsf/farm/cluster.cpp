#include "bsf/farm/cluster.hpp"

#include "bsf/farm/bindings.hpp"
#include "bsf/io/limits.hpp"
#include "bsf/stop.hpp"

namespace bsf {
namespace {

// Shared among the ranks, this keeps a trace file near 50 MB at most.
constexpr std::size_t most_trace_events = 500'000;

}  // namespace

Writer& Cluster::begin_order(const Header& header) {
  writer_.clear();
  write(writer_, header);
  return writer_;
}

void Cluster::send_down(TreeNode node, const Writer& message) {
  // One child at a time: the first to be served has the most ranks waiting for it, and gets the whole link.
  for (int number = node.children() - 1; number >= 0; --number) {
    network_.send(node.child(number), message);
  }
}

Cluster::~Cluster() {
  if (is_master()) or_abort([&] { run_control({Opcode::stop_serving}); });
}

void Cluster::serve() {
  or_abort([&] {
    Header header;
    do {
      network_.receive(Network::any_rank, order_storage_, order_reader_);
      read(order_reader_, header);
      all_have_order_ = header.opcode == Opcode::pieces;
      if (all_have_order_) receive_pieces(header);
      obey(header);
    } while (header.opcode != Opcode::stop_serving);
  });
}

void Cluster::obey(const Header& header) {
  if (header.opcode == Opcode::step) {
    run_step(header, worker_.workspace(header.list, header.code).read_order(order_reader_));
  } else if (header.opcode == Opcode::visit) {
    run_visit(header);
  } else if (header.opcode == Opcode::loop) {
    obey_loop(header);
  } else if (header.opcode == Opcode::open || header.opcode == Opcode::move) {
    Partition partition;
    read(order_reader_, partition);
    header.opcode == Opcode::open ? run_open(header, partition) : run_move(header, partition);
  } else if (header.opcode == Opcode::weigh) {
    run_weigh(header);
  } else if (header.opcode == Opcode::profiles) {
    run_profiles();
  } else {
    run_control(header);
  }
}

void Cluster::open(int list, int kind, const Partition& partition) {
  if (const auto failure = or_abort([&] { return run_open({Opcode::open, list, kind}, partition); })) failure->raise();
  if (!partition.rules.is_dynamic) return;
  if (list >= std::ssize(placements_)) placements_.resize(list + 1);
  placements_[list] = std::make_unique<detail::Placement>(partition, worker_.list_code(list));
}

Cluster::MaybeFailure Cluster::run_open(const Header& header, const Partition& partition) {
  const TreeNode node = whole_tree();
  write(begin_order(header), partition);
  send_down(node, writer_);
  MaybeFailure failure;
  attempt(failure, [&] { worker_.open(header.list, header.code, partition); });
  for (int number = 0; number < node.children(); ++number) take_reply(node.child(number), failure, [] {});
  if (!is_master()) reply(node.parent(), failure, [] {});
  return failure;
}

void Cluster::close(int list) noexcept {
  if (is_dynamic(list)) placements_[list].reset();
  or_abort([&] { run_control({Opcode::close, list}); });
}

void Cluster::start_profile(bool trace) {
  forget_notes();
  or_abort([&] { run_control({Opcode::start_profile, 0, trace ? 1 : 0}); });
}

void Cluster::run_control(const Header& header) {
  const TreeNode node = whole_tree();
  begin_order(header);
  send_down(node, writer_);
  if (header.opcode == Opcode::close) worker_.close(header.list);
  if (header.opcode == Opcode::settle) worker_.end_move(header.list, header.code != 0);
  if (header.opcode == Opcode::start_profile) {
    // Under SimGrid each reading of the clock switches context, so workers read it for a trace only.
    const bool trace = header.code != 0;
    stopwatch_.restart(trace ? most_trace_events / ranks() : 0, trace || is_master() || !is_simulated());
  }
  // The replies keep a later visit, which bypasses the tree, from overtaking this control message.
  MaybeFailure none;
  for (int number = 0; number < node.children(); ++number) take_reply(node.child(number), none, [] {});
  if (!is_master()) reply(node.parent(), none, [] {});
}

void* Cluster::run_here(int list, int job, const void* order, Range range, detail::Pacing pacing) {
  ++stopwatch_.job(job).calls;
  stopwatch_.lap(job, Phase::between);
  if (worker_.uses_vectors(list, job)) worker_.bind(list, job, order, range);
  if (pacing.is_plain()) {
    worker_.fold(list, job, order, range);
  } else {
    fold_paced(list, job, order, pacing);
  }
  void* result = worker_.result(list, job).finish();
  stopwatch_.lap(job, Phase::map);
  return result;
}

// A rank that has failed still takes part in the exchanges, so that no other is left waiting.
void Cluster::map_share(int list, int job, const void* order, MaybeFailure& failure, detail::Pacing pacing) {
  const Range range = worker_.range(list);
  detail::Bindings* bindings = worker_.uses_vectors(list, job) ? &worker_.bind(list, job, order, range) : nullptr;
  if (bindings != nullptr) exchange(*bindings, detail::Side::before, job);
  attempt(failure, [&] {
    if (pacing.is_plain()) {
      worker_.fold(list, job, order, range);
    } else {
      failure = fold_paced(list, job, order, pacing);
    }
  });
  stopwatch_.lap(job, Phase::map);
  if (bindings != nullptr) exchange(*bindings, detail::Side::after, job);
}

void Cluster::exchange(detail::Bindings& bindings, detail::Side side, int job) {
  const int rounds = bindings.rounds(side);
  if (rounds == 0) return;
  for (int round = 0; round < rounds; ++round) {
    network_.exchange(bindings.begin_round(side, round));
    bindings.finish_round(side, round);
  }
  stopwatch_.lap(job, Phase::exchange);
}

void* Cluster::step(int list, int job, const void* order) {
  if (loop_.is_running) return step_in_loop(list, job, order);
  return is_dynamic(list) ? balanced_step(list, job, order) : paced_step(list, job, order, {});
}

void* Cluster::paced_step(int list, int job, const void* order, detail::Pacing pacing) {
  const int ranks = worker_.ranks_of_step(list, job, order);
  if (ranks == 1) return run_here(list, job, order, worker_.range(list), pacing);
  const Header header{Opcode::step, list, job, pacing, shape_in_pieces(list, job, order, ranks)};
  if (const auto failure = or_abort([&] { return run_step(header, order); })) failure->raise();
  void* const result = worker_.result(list, job).finish();
  if (const detail::SummandCode* code = Registry<JobCode>::all()[job].summands) {
    auto& [last, before] = worker_.recent_shapes(list, job);
    before = std::exchange(last, code->shape(result));
  }
  return result;
}

Cluster::MaybeFailure Cluster::run_step(const Header& header, const void* order) {
  const int job = header.code;
  const TreeNode node{network_.rank(), worker_.ranks_of_step(header.list, job, order)};
  Workspace& workspace = worker_.workspace(header.list, job);
  ++stopwatch_.job(job).calls;
  stopwatch_.lap(job, Phase::between);
  if (node.children() > 0 && !all_have_order_) {
    workspace.write_order(begin_order(header), order);
    send_order(node);
    stopwatch_.job(job).order_bytes += static_cast<std::int64_t>(writer_.total_bytes());
    stopwatch_.lap(job, Phase::send);
  }

  MaybeFailure failure;
  map_share(header.list, job, order, failure, header.pacing);
  if (header.shape.size() > 0) {
    reduce_in_pieces(header, node, failure);
    return failure;
  }
  RankResult& result = worker_.result(header.list, job);
  for (int number = 0; number < node.children(); ++number) {
    take_reply(node.child(number), failure, [&] { result.read_other(reply_reader_); });
    stopwatch_.lap(job, Phase::wait);
    attempt(failure, [&] { result.merge_other(Merge::from_right); });
    stopwatch_.lap(job, Phase::reduce);
  }
  if (!is_master()) send_result(node.parent(), job, result, failure);
  return failure;
}

void Cluster::send_result(int to, int job, const RankResult& result, const MaybeFailure& failure) {
  reply(to, failure, [&] { result.write_to(writer_); });
  stopwatch_.job(job).result_bytes += static_cast<std::int64_t>(writer_.total_bytes());
  stopwatch_.lap(job, Phase::send);
}

void* Cluster::visit(int list, int job, const void* order, int rank, Range range) {
  if (is_dynamic(list)) rank = rank_for_visit(list, job, order, range);
  if (rank == 0) return run_here(list, job, order, range);
  Workspace& workspace = worker_.workspace(list, job);
  ++stopwatch_.job(job).calls;
  stopwatch_.lap(job, Phase::between);
  write(begin_order({Opcode::visit, list, job}), range);
  workspace.write_order(writer_, order);
  stopwatch_.job(job).order_bytes += static_cast<std::int64_t>(writer_.total_bytes());
  MaybeFailure failure;
  or_abort([&] {
    network_.send(rank, writer_);
    stopwatch_.lap(job, Phase::send);
    take_reply(rank, failure, [&] { workspace.read_result(reply_reader_, Worker::own_slot); });
  });
  stopwatch_.lap(job, Phase::wait);
  if (failure) failure->raise();
  return workspace.result(Worker::own_slot);
}

void Cluster::run_visit(const Header& header) {
  Workspace& workspace = worker_.workspace(header.list, header.code);
  Range range;
  read(order_reader_, range);
  const void* order = workspace.read_order(order_reader_);
  MaybeFailure failure;
  attempt(failure, [&] { run_here(header.list, header.code, order, range); });
  send_result(0, header.code, RankResult(workspace), failure);
}

std::vector<Profile> Cluster::profiles() {
  return or_abort([&] { return run_profiles(); });
}

std::vector<Profile> Cluster::run_profiles() {
  const TreeNode node = whole_tree();
  begin_order({Opcode::profiles});
  send_down(node, writer_);
  std::vector<Profile> all = {stopwatch_.profile()};
  if (!is_simulated()) all[0].peak_bytes = peak_memory();
  MaybeFailure none;
  for (int number = 0; number < node.children(); ++number) {
    std::vector<Profile> below;
    take_reply(node.child(number), none, [&] { read(reply_reader_, below); });
    std::move(below.begin(), below.end(), std::back_inserter(all));
  }
  if (!is_master()) reply(node.parent(), none, [&] { write(writer_, all); });
  return all;
}

}  // namespace bsf
