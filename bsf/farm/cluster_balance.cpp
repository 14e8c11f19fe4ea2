// The part of Cluster that balances by measured time: the master's decisions, and the moving of elements.
#include <fmt/format.h>

#include <limits>

#include "bsf/farm/clock.hpp"
#include "bsf/farm/cluster.hpp"
#include "bsf/farm/sweep.hpp"

namespace bsf {

using detail::Pacing;

void* Cluster::balanced_step(int list, int job, const void* order) {
  detail::Placement& placement = *placements_[list];
  make_ready(list, job, order);
  const Pacing pacing = placement.pace(job);
  if (pacing.is_plain()) return paced_step(list, job, order, pacing);
  const double begin = now();
  void* const result = paced_step(list, job, order, pacing);
  if (placement.end_step(job, pacing, now() - begin)) rebalance(list);
  return result;
}

void Cluster::make_ready(int list, int job, const void* order) {
  const JobCode& code = Registry<JobCode>::all()[job];
  detail::Placement& placement = *placements_[list];
  if (placement.needs_home(code)) go_home(list);
  if (code.uses_vectors) {
    for (const detail::Use& use : worker_.workspace(list, job).uses(order)) {
      if (!is_dynamic(use.vector)) continue;
      go_home(use.vector);
      placements_[use.vector]->pin_as_vector();
    }
  }
  placement.begin(code);
  if (!code.sets_up) explain_balance(list, job, placement.obstacle());
}

void Cluster::explain_balance(int list, int job, std::string_view obstacle) {
  if (obstacle.empty() || is_noted(job) || worker_.partition(list).bounds.size() <= 2) return;
  note(job, fmt::format("farm.balance: the list of job {} cannot move, as {}", Registry<JobCode>::all()[job].name(),
                        obstacle));
}

int Cluster::rank_for_visit(int list, int job, const void* order, Range range) {
  make_ready(list, job, order);
  if (const Partition& cut = worker_.partition(list); cut.owner(range.begin) != cut.owner(range.end - 1)) {
    go_home(list);
    placements_[list]->pin("visits take several of its elements at once");
  }
  return worker_.partition(list).owner(range.begin);
}

// No rank knows beforehand which lists and vectors a body will use.
void Cluster::bring_lists_home() {
  for (int list = 0; list < std::ssize(placements_); ++list) {
    if (!is_dynamic(list) || !placements_[list]->is_away) continue;
    go_home(list);
    placements_[list]->pin("the run has loops on the ranks");
  }
}

void Cluster::go_home(int list) {
  detail::Placement& placement = *placements_[list];
  if (!placement.is_away) return;
  if (const MaybeFailure failure = move(list, placement.home())) failure->raise();
  placement.is_away = false;
}

void Cluster::rebalance(int list) {
  detail::Placement& placement = *placements_[list];
  const std::vector<double> seconds = or_abort([&] { return run_weigh({Opcode::weigh, list}); });
  const std::optional<Partition> next =
      placement.balancer.propose(worker_.partition(list), seconds, !placement.crosses_ranks());
  if (next) recut(list, *next);
}

void Cluster::recut(int list, Partition partition) {
  BSF_ASSERT(is_dynamic(list) && placements_[list]->is_free());
  detail::Placement& placement = *placements_[list];
  partition.rules = placement.home().rules;
  if (move(list, partition)) {
    placement.balancer.restart(std::numeric_limits<double>::infinity());  // The builder would fail again.
  } else {
    placement.is_away = true;
    stopwatch_.count_move();
  }
}

// A builder may fail, as at the time limit, so the ranks keep their old shares until all have their new ones.
Cluster::MaybeFailure Cluster::move(int list, const Partition& partition) {
  const double begin = now();
  MaybeFailure failure = or_abort([&] { return run_move({Opcode::move, list}, partition); });
  or_abort([&] { run_control({Opcode::settle, list, failure ? 0 : 1}); });
  placements_[list]->balancer.restart(now() - begin);
  return failure;
}

std::vector<double> Cluster::run_weigh(const Header& header) {
  const TreeNode node = whole_tree();
  begin_order(header);
  send_down(node, writer_);
  std::vector<double> all = worker_.take_seconds(header.list);
  MaybeFailure none;
  for (int number = 0; number < node.children(); ++number) {
    std::vector<double> below;
    take_reply(node.child(number), none, [&] { read(reply_reader_, below); });
    all.insert(all.end(), below.begin(), below.end());
  }
  if (!is_master()) reply(node.parent(), none, [&] { write(writer_, all); });
  return all;
}

Cluster::MaybeFailure Cluster::run_move(const Header& header, const Partition& partition) {
  const TreeNode node = whole_tree();
  write(begin_order(header), partition);
  send_down(node, writer_);
  const int list = header.list;
  const Range before = worker_.range(list);
  const Range after = partition.share(network_.rank());
  Share* const share = worker_.begin_move(list, partition);
  MaybeFailure failure;
  if (share != nullptr && worker_.travels(list)) {
    trade_elements(list, partition, *share);
  } else if (share != nullptr) {
    attempt(failure, [&] {
      worker_.rebuild(list, *share, overlap(after, {0, before.begin}));
      worker_.rebuild(list, *share, overlap(after, {before.end, after.end}));
    });
  }
  for (int number = 0; number < node.children(); ++number) take_reply(node.child(number), failure, [] {});
  if (!is_master()) reply(node.parent(), failure, [] {});
  return failure;
}

void Cluster::trade_elements(int list, const Partition& after, Share& share) {
  struct Parcel {
    int peer = 0;
    Range range;
    std::uint64_t size = 0;
    std::vector<std::byte> bytes;
  };
  const Partition& before = worker_.partition(list);
  const ListCode& elements = worker_.list_code(list);
  const int rank = network_.rank();
  std::vector<Parcel> leaving;
  std::vector<Parcel> arriving;
  for (int peer = 0; peer < ranks(); ++peer) {
    if (peer == rank) continue;
    if (const Range range = overlap(before.share(rank), after.share(peer)); range.size() > 0) {
      Writer writer;
      elements.write(writer, worker_.share(list), range);
      leaving.push_back({peer, range, writer.head().size(), {writer.head().begin(), writer.head().end()}});
    }
    if (const Range range = overlap(after.share(rank), before.share(peer)); range.size() > 0)
      arriving.push_back({peer, range});
  }
  const auto trade = [&](const auto& bytes_of) {
    Exchange messages;
    for (Parcel& parcel : leaving) messages.sends.push_back({parcel.peer, bytes_of(parcel)});
    for (Parcel& parcel : arriving) messages.receives.push_back({parcel.peer, bytes_of(parcel)});
    network_.exchange(messages);
  };
  trade([](Parcel& parcel) { return std::as_writable_bytes(std::span(&parcel.size, 1)); });
  for (Parcel& parcel : arriving) parcel.bytes.resize(parcel.size);
  trade([](Parcel& parcel) { return std::span(parcel.bytes); });
  for (const Parcel& parcel : arriving) {
    Reader reader(parcel.bytes);
    elements.read(reader, share, parcel.range);
  }
}

Cluster::MaybeFailure Cluster::fold_paced(int list, int job, const void* order, Pacing pacing) {
  if (pacing.way == Pacing::Way::fixed) {
    worker_.fold_timed(list, job, order, pacing.weight);
  } else if (pacing.way == Pacing::Way::keeps_builder) {
    worker_.build_and_keep(list, job, order);
  } else {
    const Range crew = pacing.way == Pacing::Way::among_ranks
                           ? Range{worker_.partition(list).rules.first_worker, worker_.active_ranks(list)}
                           : Range{};
    std::optional<detail::Sweep> sweep;
    or_abort([&] { sweep.emplace(worker_, network_, stopwatch_, list, job, order, crew); });  // The others would wait.
    return sweep->run();
  }
  return std::nullopt;
}

}  // namespace bsf
