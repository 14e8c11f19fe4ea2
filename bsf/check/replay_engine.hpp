// An engine that holds a whole list in one process, runs each step in one of several ways, and compares it with a
// recorded run. Each element is mapped once a step, as in a real run, so jobs that change elements are no obstacle.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bsf/farm/engine.hpp"
#include "bsf/farm/worker.hpp"

namespace bsf::check {

/// How many shares the list is cut into.
inline constexpr int pieces = 4;
inline constexpr int every_job = -1;

enum class Fault : std::uint8_t { unrepeatable, order_wire, result_wire, identity, associativity, partition, threads };

struct Finding {
  Fault fault;
  int job = every_job;
  std::string evidence;
};

struct StepMode {
  bool whole = false;     ///< One accumulator takes the whole list. Otherwise each piece has its own.
  bool threaded = false;  ///< The pieces are mapped at the same time.
  bool sends_orders = false;
  bool sends_results = false;
  int job = every_job;  ///< Whose orders or results are sent.
  /// Tests reduce on the pieces' results, then hands the plugin the recorded result and the recorded sums of its
  /// vectors, so that rounding errors cannot lead it on another path.
  bool tests_reduce = false;
};

struct Recording {
  struct Step {
    int job = 0;
    std::uint64_t order = 0;
    std::uint64_t result = 0;
    std::vector<std::byte> packed_result;
    std::vector<std::vector<std::byte>> sums;  ///< The vectors that it added to.
  };
  std::vector<Step> steps;
  bool cut_short = false;
};

/// Where a run first left the recording.
struct Divergence {
  std::size_t step = 0;
  int job = every_job;
  bool in_result = false;  ///< The order was the same. Otherwise the master went another way.
};

class ReplayEngine final : public Engine {
 public:
  /// Without `expected` the run is recorded. The run ends by Stopped where it diverges or the recording ends.
  ReplayEngine(const StepMode& mode, const Recording* expected) : mode_(mode), expected_(expected) {}

  Recording recording;
  std::optional<Divergence> divergence;
  std::vector<Finding> findings;
  int most_pieces = 0;  ///< That any step had.

  [[nodiscard]] int ranks() const override { return 1; }
  [[nodiscard]] int default_threads() const override { return pieces; }
  void open(int list, int kind, const Partition& partition) override;
  void close(int list) noexcept override { worker_.close(list); }
  void* step(int list, int job, const void* order) override { return visit(list, job, order, 0, worker_.range(list)); }
  void* visit(int list, int job, const void* order, int rank, Range range) override;
  void start_profile(bool /*trace*/) override {}
  std::vector<Profile> profiles() override { return {Stopwatch().profile()}; }

 private:
  [[nodiscard]] std::vector<Range> cut(int list, Range range, bool is_whole) const;
  void fold_pieces(int list, int job, const void* order, const std::vector<Range>& parts);
  int reduce_blocks(int list, int job, int count, bool sends_results);
  void copy(Workspace& workspace, int from, int to);
  void reduce_pieces(Workspace& workspace, int count);
  void test_reduce(Workspace& workspace, int job, int count);
  void record_or_test_sums(Workspace& workspace, int job, const void* order, Recording::Step& step);
  void add_finding(Fault fault, int job, const std::optional<std::string>& evidence);
  [[noreturn]] void diverge(int job, bool in_result);

  StepMode mode_;
  const Recording* expected_;
  Worker worker_{0};
  std::vector<Partition> partitions_;
  std::vector<double> scales_;  // The largest number seen in each job's results.
  std::size_t steps_ = 0;
  std::size_t recorded_bytes_ = 0;
  Writer order_writer_;
  Writer result_writer_;
};

}  // namespace bsf::check
