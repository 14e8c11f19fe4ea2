// An engine that plays any number of ranks in one process, one after another, and times each of them. The plugin sees
// the same layout and gets the same bits as on that many real ranks. Nothing here knows a network: the costs are the
// plugin's alone, and the cost model adds a machine to them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bsf/farm/engine.hpp"
#include "bsf/farm/worker.hpp"
#include "bsf/predict/rehearsal/meters.hpp"

namespace bsf {

/// What one job costs, in seconds and bytes. Every number is a sum over the job's calls.
struct JobCosts {
  std::string name;
  bool visits = false;  ///< The calls go to one rank each, not down the tree.

  double calls = 0;
  double master = 0;     ///< Sequential code before the call.
  double work = 0;       ///< The maps of all ranks.
  double mappers = 0;    ///< Ranks that map.
  double imbalance = 0;  ///< The slowest rank's map less the average one's.
  double threaded = 0;   ///< Calls for which ranks wake their threads.
  double footprint = 0;  ///< Memory that the ranks touch, if it is watched.

  double trips = 0;  ///< Calls that leave the master; the rest is summed over these.
  double order_bytes = 0;
  double relay = 0;       ///< Packing and unpacking the order once.
  double leaf_bytes = 0;  ///< The result of one rank,
  double leaf_merge = 0;  ///< and packing, unpacking and reducing it.
  double top_bytes = 0;   ///< The same for the result of the largest subtree below the master.
  double top_merge = 0;

  bool in_loop = false;  ///< No order travels, and a trip is an all-reduce.
  double rounds = 0;     ///< Of exchanges between ranks; the next three are summed over these.
  double messages = 0;   ///< The most that a rank sends or receives,
  double exchanged = 0;  ///< and the most bytes.
  double reach = 0;      ///< Those bytes, times the mean distance in ranks that a byte goes.

  bool is_plain = false;  ///< The result is an array that is summed entry by entry, so it may travel in pieces.
};

class Rehearsal final : public Engine {
 public:
  /// Watching footprints slows the steps, so the times of such a rehearsal are of no use.
  explicit Rehearsal(int ranks, bool watch_footprints = false);

  /// The costs of solving. Entry i is the same job in every rehearsal; most entries have no calls.
  [[nodiscard]] const std::vector<JobCosts>& costs() const { return solving_costs_.empty() ? costs_ : solving_costs_; }
  /// The processor time that playing took, before and after loading ended.
  [[nodiscard]] double load_seconds() const { return loaded_at_ - began_at_; }
  [[nodiscard]] double solve_seconds() const { return ended_at_ - loaded_at_; }
  /// The most memory that the process was seen to hold.
  [[nodiscard]] double peak_bytes() const { return peak_bytes_; }

  [[nodiscard]] int ranks() const override { return static_cast<int>(workers_.size()); }
  [[nodiscard]] int default_threads() const override { return 1; }
  void open(int list, int kind, const Partition& partition) override;
  void close(int list) noexcept override;
  void* step(int list, int job, const void* order) override;
  void* visit(int list, int job, const void* order, int rank, Range range) override;
  Repetition repeat(int loop, void* body, std::int64_t most, const Stop& stop) override;
  void loaded() override;
  void solved() override;
  void start_profile(bool /*trace*/) override {}
  /// The profiles are empty: costs() has what was measured.
  std::vector<Profile> profiles() override;

 private:
  /// Carries a message in memory. Its large arrays would go straight over the link, so copying them is not timed.
  class Loopback final : public ArraySource {
   public:
    explicit Loopback(WorkClock& clock) : clock_(clock) {}
    Writer& pack();
    Reader& unpack();
    [[nodiscard]] double bytes() const { return static_cast<double>(writer_.total_bytes()); }
    void receive(std::span<std::byte> destination) override;

   private:
    WorkClock& clock_;
    Writer writer_{large_array_bytes};
    Reader reader_;
    std::size_t next_array_ = 0;
  };
  struct Call;

  JobCosts& begin_call(std::size_t entry);
  void end_call(JobCosts& costs, const Call& call);
  void count_control_message(double bytes);
  void run_subtree(Call& call, int rank, const void* order);
  void fold_with_vectors(Call& call, JobCosts& costs, const void* order);
  void exchange(Call& call, JobCosts& costs, detail::Side side);
  const void* order_on(Call& call, int rank, const void* order);
  const void* deliver_order(Call& call, int rank);
  /// The seconds, if there was anything to map.
  std::optional<double> fold(Call& call, int rank, const void* order, Range range,
                             detail::Bindings* bindings = nullptr);
  void return_result(const Call& call, int from, int to, int slot);

  std::vector<Worker> workers_;
  std::vector<Partition> partitions_;
  std::vector<JobCosts> costs_;
  std::vector<JobCosts> solving_costs_;  ///< As they stood when solving ended.
  bool is_in_loop_ = false;
  bool watch_footprints_;
  std::vector<double> footprints_;  ///< The latest of each entry.
  WorkClock clock_;
  Loopback order_loopback_{clock_};
  Loopback result_loopback_{clock_};
  double began_at_;
  double loaded_at_;
  double ended_at_;
  double peak_bytes_ = 0;
};

/// The ranks in the largest subtree below the master, in a tree of `ranks`.
int top_subtree(int ranks);

}  // namespace bsf
