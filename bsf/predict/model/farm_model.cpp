#include "bsf/predict/model/farm_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bsf/predict/model/tree_cost.hpp"

namespace bsf::predict {
namespace {

// The corrections for cache and memory rest on a footprint, which says little of how the data are read.
constexpr double memory_uncertainty = 0.5;

// The share of `bytes`, read again and again, that a cache of `capacity` does not hold.
double missed(double bytes, double capacity) { return bytes > capacity ? 1 - capacity / bytes : 0; }

double seconds_per_byte(const Computer& node, double working_set) {
  return std::lerp(1 / node.cache_bandwidth, 1 / node.core_bandwidth, missed(working_set, node.cache));
}

// One job at one rank count.
class JobModel {
 public:
  JobModel(const JobCosts& job, const Machine& machine, int ranks, int threads)
      : job_(job),
        machine_(machine),
        node_(machine.node),
        ranks_(ranks),
        threads_(job.threaded > job.calls / 2 ? threads : 1),
        ranks_per_node_(std::max(node_.cores / threads, 1)),
        mappers_(std::clamp(job.mappers / job.calls, 1.0, job.visits ? 1.0 : ranks)),
        measured_map_(job.work / job.calls / mappers_ / node_.speed) {
    if (node_.memory_bandwidth > 0) correct_for_memory();
  }

  [[nodiscard]] Phases phases() const {
    const double map = measured_map_ - cache_gain_;
    const double crowded_map = std::max(map * crowding(), memory_floor_);
    const TreeCost tree = job_.visits ? visit_cost() : step_cost();
    const double lag = job_.imbalance / job_.calls / node_.speed * (measured_map_ > 0 ? map / measured_map_ : 1);
    // The slowest rank's place in the tree gives it a slack between none and the master's idle time.
    const double waiting = lag < tree.idle ? lag * lag / (2 * tree.idle) : lag - tree.idle / 2;
    Phases all{.map = job_.threaded * node_.thread_overhead, .master = job_.master / node_.speed};
    all.add({.map = map, .memory = crowded_map - map, .imbalance = waiting}, job_.calls);
    all.add(tree.path, job_.trips);
    all.communication += exchange_seconds();
    return all;
  }

  [[nodiscard]] double cache_gain() const { return job_.calls * cache_gain_; }

 private:
  [[nodiscard]] double busy_cores() const { return std::min<double>(mappers_, ranks_per_node_) * threads_; }

  // Cores slow one another as they fill a node: they share its clock budget, and may share a physical core.
  [[nodiscard]] double crowding() const {
    const double fullness = std::min((busy_cores() - 1) / std::max(node_.cores - 1, 1), 1.0);
    return 1 / std::lerp(1.0, node_.loaded_speed, fullness);
  }

  // In the rehearsal all blocks passed through one core's cache; on the machine each core keeps its own. Arithmetic
  // hides loads, so a map gains in proportion to the share of its time that loading takes.
  void correct_for_memory() {
    const double footprint = job_.footprint / job_.calls;
    if (footprint <= 0 || measured_map_ <= 0) return;
    const double block = footprint / (mappers_ * threads_);
    const double as_measured = seconds_per_byte(node_, footprint);
    const double loading = std::min(block * as_measured, measured_map_);
    cache_gain_ = loading * (1 - seconds_per_byte(node_, block) / as_measured) * loading / measured_map_;
    const double traffic = busy_cores() * loading / as_measured;
    memory_floor_ = traffic * missed(busy_cores() * block, node_.shared_cache + busy_cores() * node_.cache) /
                    node_.memory_bandwidth;
  }

  [[nodiscard]] StepShape shape(int ranks) const {
    const double per_trip = job_.trips > 0 ? 1 / job_.trips : 0;
    const double per_trip_here = per_trip / node_.speed;
    return {ranks,
            job_.order_bytes * per_trip,
            job_.relay * per_trip_here,
            job_.leaf_bytes * per_trip,
            job_.leaf_merge * per_trip_here,
            job_.top_bytes * per_trip,
            job_.top_merge * per_trip_here,
            job_.is_plain};
  }

  // A dedicated master is in the tree without mapping, and a list shorter than the ranks uses the first ones only.
  [[nodiscard]] TreeCost step_cost() const {
    if (job_.in_loop) return all_reduce_cost(shape(job_.trips > 0 ? ranks_ : 1), machine_, ranks_per_node_);
    const int in_tree = mappers_ >= 0.99 * ranks_ - 1 ? ranks_ : static_cast<int>(std::lround(mappers_));
    const StepShape step = shape(job_.trips > 0 ? std::max(in_tree, std::min(ranks_, 2)) : 1);
    TreeCost cost = tree_cost(step, machine_, ranks_per_node_);
    cost.path.communication += overlap_seconds(step);
    return cost;
  }

  // A rank may hand over short orders faster than its link carries them. They then share it, and the first is late for
  // each that follows it to another node: L − 1, L − 2, ... of them on the way down L levels of nodes.
  [[nodiscard]] double overlap_seconds(const StepShape& step) const {
    const Link& link = machine_.network;
    if (step.order_bytes >= link.eager_limit) return 0;
    const double levels = std::log2(std::max(static_cast<double>(step.ranks) / ranks_per_node_, 2.0));
    const double on_link = step.order_bytes / link.peak();
    const double handing_over = link.sending(step.order_bytes) - on_link;
    return levels * (levels - 1) / 2 * std::max(on_link - handing_over, 0.0);
  }

  // A round lasts as long as its busiest rank sends, or as the ranks of a node need to get their bytes through its
  // link.
  [[nodiscard]] double exchange_seconds() const {
    if (job_.rounds <= 0 || job_.messages <= 0 || job_.exchanged <= 0) return 0;
    const bool crosses_nodes = ranks_ > ranks_per_node_;
    const Link& link = crosses_nodes ? machine_.network : machine_.shared_memory;
    const double ranks_on_link = crosses_nodes ? std::min<double>(job_.reach / job_.exchanged, ranks_per_node_) : 1;
    return (job_.rounds * link.latency) + ((job_.messages - job_.rounds) * link.overhead) +
           (job_.messages * link.shared_transfer(job_.exchanged / job_.messages, std::max(ranks_on_link, 1.0)));
  }

  [[nodiscard]] TreeCost visit_cost() const {
    const StepShape visit = shape(2);
    const auto round_trip = [&](const Link& link) {
      return link.one_way(visit.order_bytes) + link.one_way(visit.leaf_bytes) + visit.relay + visit.leaf_merge;
    };
    const double nearby = std::min((ranks_per_node_ - 1.0) / std::max(ranks_ - 1, 1), 1.0);
    return {{.communication = std::lerp(round_trip(machine_.network), round_trip(machine_.shared_memory), nearby)}};
  }

  const JobCosts& job_;
  const Machine& machine_;
  const Computer& node_;
  int ranks_;
  int threads_;  // 1 for a job too small to wake its threads.
  int ranks_per_node_;
  double mappers_;
  double measured_map_;  // This and the next two are for one call on one rank.
  double cache_gain_ = 0;
  double memory_floor_ = 0;
};

}  // namespace

Estimate farm_time(const Measurement& measurement, const Machine& machine, int ranks) {
  Estimate estimate;
  double cache_gain = 0;
  for (const JobCosts& job : measurement.at(ranks)) {
    const JobModel model(job, machine, ranks, measurement.threads);
    estimate.jobs.push_back({job.name, model.phases()});
    estimate.phases.add(estimate.jobs.back().phases);
    cache_gain += model.cache_gain();
  }
  const Phases& phases = estimate.phases;
  const double doubt = measurement.uncertainty_at(ranks) * (phases.total() - phases.communication) +
                       machine.uncertainty * phases.communication + memory_uncertainty * (phases.memory + cache_gain);
  estimate.high = phases.total() + doubt;
  estimate.low = phases.total() * phases.total() / estimate.high;
  return estimate;
}

std::vector<std::string> prediction_notes(const Measurement& measurement, const Machine& machine, int ranks) {
  std::vector<std::string> notes = measurement.notes;
  const int cores = machine.node.cores;
  if (const int rehearsed = measurement.rehearsals.back().ranks; rehearsed < ranks) {
    notes.push_back(
        fmt::format("The jobs' costs were measured up to {} ranks, and are extrapolated beyond.", rehearsed));
  }
  if (machine.example) notes.emplace_back("The machine file is an example; `bsf calibrate` measures a real machine.");
  if (!machine.has_network && ranks > std::max(cores / measurement.threads, 1)) {
    notes.push_back(
        fmt::format("The machine file has no network: beyond {} cores, nodes are taken to be linked as well as "
                    "the ranks on one node are.",
                    cores));
  }
  if (measurement.threads > cores) {
    notes.push_back(fmt::format("A node has {} cores, but the prediction gives each of the {} threads its own.", cores,
                                measurement.threads));
  }
  return notes;
}

BsfCosts published_costs(const Measurement& measurement, const Machine& machine) {
  const double share = 1 / std::max(measurement.iterations, 1.0);
  const double share_here = share / machine.node.speed;
  BsfCosts costs;
  for (const JobCosts& job : measurement.at(1)) {
    costs.map += share_here * job.work;
    costs.master += share_here * job.master;
  }
  for (const JobCosts& job : measurement.at(2)) {
    if (job.trips == 0) continue;
    costs.reduce += share_here * job.leaf_merge;
    costs.latency += share * job.trips * machine.network.latency;
    costs.send += share * job.trips * machine.network.transfer(job.order_bytes / job.trips);
    costs.receive += share * job.trips * machine.network.transfer(job.leaf_bytes / job.trips);
  }
  return costs;
}

}  // namespace bsf::predict
