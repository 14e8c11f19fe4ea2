#include "bsf/predict/rehearsal/rehearsal.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "bsf/farm/bindings.hpp"
#include "bsf/farm/team.hpp"
#include "bsf/farm/tree.hpp"
#include "bsf/predict/rehearsal/delivery.hpp"

namespace bsf {
namespace {

// costs() starts with two entries that are not jobs; then each job has one for each way of calling it.
constexpr std::size_t control_entry = 0;
constexpr std::size_t end_entry = 1;
enum class Way : std::uint8_t { step, visit, in_loop };
std::size_t entry_of(int job, Way way) {
  return 2 + (3 * static_cast<std::size_t>(job)) + static_cast<std::size_t>(way);
}

std::vector<JobCosts> no_costs() {
  std::vector<JobCosts> costs{{.name = "(lists)"}, {.name = "(end)"}};
  for (const JobCode& code : Registry<JobCode>::all()) {
    costs.push_back({.name = code.name(), .is_plain = code.summands != nullptr});
    costs.push_back({.name = costs.back().name, .visits = true});
    costs.push_back({.name = costs.back().name, .in_loop = true});
  }
  return costs;
}

// The mean and the maximum of one quantity over the ranks.
struct Statistic {
  double count = 0;
  double sum = 0;
  double most = 0;

  void add(double value) { *this = {count + 1, sum + value, std::max(most, value)}; }
  [[nodiscard]] double mean() const { return count > 0 ? sum / count : 0; }
};

}  // namespace

// The measurements of one step or visit.
struct Rehearsal::Call {
  int list;
  int job;
  int ranks;
  Statistic maps{};
  bool threaded = false;
  double packing = 0;
  Statistic unpacking{};
  Statistic leaf_bytes{};
  Statistic leaf_merge{};
  double top_bytes = 0;
  double top_merge = 0;
  bool is_folded = false;
  std::vector<detail::Bindings*> bindings{};
  std::vector<double> seconds{};  ///< Of each rank: its map, and packing and unpacking its entries.

  void add_map(std::optional<double> its_seconds) {
    if (its_seconds) maps.add(*its_seconds);
  }
};

int top_subtree(int ranks) {
  const int last_child = static_cast<int>(std::bit_floor(static_cast<unsigned>(ranks - 1)));
  return std::max(ranks - last_child, last_child / 2);
}

Writer& Rehearsal::Loopback::pack() {
  writer_.clear();
  return writer_;
}

Reader& Rehearsal::Loopback::unpack() {
  next_array_ = 0;
  reader_.open(writer_.head(), this);
  return reader_;
}

void Rehearsal::Loopback::receive(std::span<std::byte> destination) {
  const Bytes source = writer_.large_arrays()[next_array_++];
  clock_.aside([&] { std::memcpy(destination.data(), source.data(), destination.size()); });
}

Rehearsal::Rehearsal(int ranks, bool watch_footprints)
    : costs_(no_costs()),
      watch_footprints_(watch_footprints),
      footprints_(costs_.size()),
      began_at_(processor_seconds()),
      loaded_at_(began_at_),
      ended_at_(began_at_) {
  for (int rank = 0; rank < ranks; ++rank) workers_.emplace_back(rank);
}

void Rehearsal::loaded() {
  costs_ = no_costs();
  loaded_at_ = processor_seconds();
  clock_.lap();
}

void Rehearsal::solved() {
  begin_call(end_entry);
  ended_at_ = processor_seconds();
  solving_costs_ = costs_;
}

std::vector<Profile> Rehearsal::profiles() { return std::vector<Profile>(workers_.size(), Stopwatch().profile()); }

JobCosts& Rehearsal::begin_call(std::size_t entry) {
  JobCosts& costs = costs_[entry];
  costs.master += clock_.lap();
  costs.calls += 1;
  if (watch_footprints_ && std::has_single_bit(static_cast<std::uint64_t>(costs.calls))) forget_touched_memory();
  return costs;
}

void Rehearsal::end_call(JobCosts& costs, const Call& call) {
  costs.work += call.maps.sum;
  costs.mappers += std::max(call.maps.count, 1.0);
  costs.imbalance += call.maps.most - call.maps.mean();
  costs.threaded += call.threaded ? 1 : 0;
  // Reading the page tables is slow, so it is done at calls 1, 2, 4, ... and the figure is reused in between.
  if (watch_footprints_) {
    double& footprint = footprints_[&costs - costs_.data()];
    if (std::has_single_bit(static_cast<std::uint64_t>(costs.calls))) footprint = touched_bytes();
    costs.footprint += footprint;
  }
  if (is_in_loop_ ? call.leaf_bytes.count > 0 : call.unpacking.count > 0) {
    costs.trips += 1;
    costs.order_bytes += is_in_loop_ ? 0 : order_loopback_.bytes();
    costs.relay += call.packing + call.unpacking.mean();
    // Ranks' results may differ in size, and the largest is not always on the critical path: take the middle.
    costs.leaf_bytes += (call.leaf_bytes.mean() + call.leaf_bytes.most) / 2;
    costs.leaf_merge += call.leaf_merge.mean();
    costs.top_bytes += call.top_bytes;
    costs.top_merge += call.top_merge;
  }
  clock_.lap();
}

// Opening or closing a list costs a step of all ranks. The time since begin_call() is their work, added up.
void Rehearsal::count_control_message(double bytes) {
  JobCosts& costs = costs_[control_entry];
  costs.work += clock_.lap();
  costs.mappers += ranks();
  costs.trips += ranks() > 1 ? 1 : 0;
  costs.order_bytes += ranks() > 1 ? bytes : 0;
}

void Rehearsal::open(int list, int kind, const Partition& partition) {
  begin_call(control_entry);
  if (list >= std::ssize(partitions_)) partitions_.resize(list + 1);
  partitions_[list] = partition;
  for (Worker& worker : workers_) worker.open(list, kind, partition);
  count_control_message(static_cast<double>(partition.bounds.size() * sizeof(Index)));
}

void Rehearsal::close(int list) noexcept {
  clock_.aside([&] { peak_bytes_ = std::max(peak_bytes_, resident_bytes()); });
  begin_call(control_entry);
  for (Worker& worker : workers_) worker.close(list);
  count_control_message(0);
}

// As Worker::fold does, but with the lanes one after another; the time is what threads would have taken.
std::optional<double> Rehearsal::fold(Call& call, int rank, const void* order, Range range,
                                      detail::Bindings* bindings) {
  Workspace& workspace = workers_[rank].workspace(call.list, call.job);
  Share& share = workers_[rank].share(call.list);
  const Partition& partition = partitions_[call.list];
  Statistic lanes;
  for (int thread = 0; thread < partition.threads; ++thread) {
    const Range part = overlap(partition.lane(rank, thread), range);
    if (part.size() <= 0) continue;
    const auto slot = static_cast<int>(lanes.count);
    workspace.fold(bindings != nullptr ? bindings->order_for(part, slot) : order, share, part, slot);
    lanes.add(clock_.lap());
  }
  if (lanes.count == 0) {
    workspace.fold(order, share, range, Worker::own_slot);
    clock_.lap();
    return std::nullopt;
  }
  double joining = 0;
  if (bindings != nullptr && lanes.count > 1) {
    bindings->join_lanes(Threads());
    joining = clock_.lap();
  }
  for (int slot = 1; slot < lanes.count; ++slot) workspace.reduce(Worker::own_slot, slot);
  const bool threaded = lanes.count > 1 && lanes.sum >= Worker::seconds_worth_threads;
  call.threaded = call.threaded || threaded;
  return (threaded ? lanes.most + (joining / lanes.count) : lanes.sum + joining) + (lanes.count > 1 ? clock_.lap() : 0);
}

// All ranks must have fetched their entries before any maps, and have mapped before any takes its sums.
void Rehearsal::fold_with_vectors(Call& call, JobCosts& costs, const void* order) {
  std::vector<const void*> orders;
  for (int rank = 0; rank < call.ranks; ++rank) {
    orders.push_back(order_on(call, rank, order));
    call.bindings.push_back(&workers_[rank].bind(call.list, call.job, orders.back(), workers_[rank].range(call.list)));
    call.seconds.push_back(clock_.lap());
  }
  exchange(call, costs, detail::Side::before);
  for (int rank = 0; rank < call.ranks; ++rank) {
    call.seconds[rank] +=
        fold(call, rank, orders[rank], workers_[rank].range(call.list), call.bindings[rank]).value_or(0);
  }
  exchange(call, costs, detail::Side::after);
  for (int rank = 0; rank < call.ranks; ++rank) {
    if (workers_[rank].range(call.list).size() > 0) call.maps.add(call.seconds[rank]);
  }
  call.is_folded = true;
}

void Rehearsal::exchange(Call& call, JobCosts& costs, detail::Side side) {
  std::vector<const Exchange*> messages(call.ranks);
  for (int round = 0; round < call.bindings.front()->rounds(side); ++round) {
    for (int rank = 0; rank < call.ranks; ++rank) {
      messages[rank] = &call.bindings[rank]->begin_round(side, round);
      call.seconds[rank] += clock_.lap();
    }
    const Traffic traffic = deliver(messages);
    costs.rounds += traffic.most_messages > 0 ? 1 : 0;
    costs.messages += traffic.most_messages;
    costs.exchanged += traffic.most_bytes;
    costs.reach += traffic.most_bytes * traffic.mean_distance;
    clock_.lap();
    for (int rank = 0; rank < call.ranks; ++rank) {
      call.bindings[rank]->finish_round(side, round);
      call.seconds[rank] += clock_.lap();
    }
  }
}

const void* Rehearsal::order_on(Call& call, int rank, const void* order) {
  return rank == 0 || is_in_loop_ || call.is_folded ? order : deliver_order(call, rank);
}

const void* Rehearsal::deliver_order(Call& call, int rank) {
  const void* order = workers_[rank].workspace(call.list, call.job).read_order(order_loopback_.unpack());
  call.unpacking.add(clock_.lap());
  return order;
}

void Rehearsal::return_result(const Call& call, int from, int to, int slot) {
  workers_[from].workspace(call.list, call.job).write_result(result_loopback_.pack(), Worker::own_slot);
  workers_[to].workspace(call.list, call.job).read_result(result_loopback_.unpack(), slot);
}

void Rehearsal::run_subtree(Call& call, int rank, const void* order) {
  if (!call.is_folded) call.add_map(fold(call, rank, order, workers_[rank].range(call.list)));
  const TreeNode node{rank, call.ranks};
  for (int number = 0; number < node.children(); ++number) {
    const int child = node.child(number);
    run_subtree(call, child, order_on(call, child, order));
    if (is_in_loop_ && !Registry<JobCode>::all()[call.job].has_result) continue;
    return_result(call, child, rank, Worker::spare_slot);
    workers_[rank].workspace(call.list, call.job).reduce(Worker::own_slot, Worker::spare_slot);
    const double merge = clock_.lap();
    if (number == 0) {
      call.leaf_bytes.add(result_loopback_.bytes());
      call.leaf_merge.add(merge);
    }
    if (rank == 0 && std::min(child, call.ranks - child) == top_subtree(call.ranks)) {
      call.top_bytes = result_loopback_.bytes();
      call.top_merge = merge;
    }
  }
}

void* Rehearsal::step(int list, int job, const void* order) {
  JobCosts& costs = begin_call(entry_of(job, is_in_loop_ ? Way::in_loop : Way::step));
  Call call{list, job, is_in_loop_ ? ranks() : workers_[0].ranks_of_step(list, job, order)};
  Workspace& workspace = workers_[0].workspace(list, job);
  if (call.ranks > 1 && !is_in_loop_) {
    workspace.write_order(order_loopback_.pack(), order);
    call.packing = clock_.lap();
  }
  if (workers_[0].uses_vectors(list, job)) fold_with_vectors(call, costs, order);
  run_subtree(call, 0, order);
  end_call(costs, call);
  return workspace.result(Worker::own_slot);
}

// The body runs once, as the master's; its steps are costed as if every rank had run it.
Repetition Rehearsal::repeat(int loop, void* body, std::int64_t most, const Stop& stop) {
  begin_call(control_entry);
  Registry<detail::LoopCode>::all()[loop].write_body(order_loopback_.pack(), body);
  count_control_message(order_loopback_.bytes());
  is_in_loop_ = true;
  try {
    const Repetition done = Engine::repeat(loop, body, most, stop);
    is_in_loop_ = false;
    return done;
  } catch (...) {
    is_in_loop_ = false;
    throw;
  }
}

void* Rehearsal::visit(int list, int job, const void* order, int rank, Range range) {
  JobCosts& costs = begin_call(entry_of(job, Way::visit));
  Call call{list, job, 1};
  Workspace& workspace = workers_[0].workspace(list, job);
  if (rank != 0) workspace.write_order(order_loopback_.pack(), order);
  order = order_on(call, rank, order);
  Worker& worker = workers_[rank];
  call.add_map(
      fold(call, rank, order, range, worker.uses_vectors(list, job) ? &worker.bind(list, job, order, range) : nullptr));
  if (rank != 0) {
    return_result(call, rank, 0, Worker::own_slot);
    call.leaf_merge.add(clock_.lap());
    call.leaf_bytes.add(result_loopback_.bytes());
  }
  end_call(costs, call);
  return workspace.result(Worker::own_slot);
}

}  // namespace bsf
