// The engine that runs on real ranks. Every rank makes one; the master uses it and the others serve():
//
//   bsf::Cluster cluster(network);
//   if (cluster.is_master()) { bsf::Farm farm(cluster); ... } else { cluster.serve(); }
#pragma once

#include <optional>

#include "bsf/farm/engine.hpp"
#include "bsf/farm/failure.hpp"
#include "bsf/farm/network.hpp"
#include "bsf/farm/placement.hpp"
#include "bsf/farm/tree.hpp"
#include "bsf/farm/worker.hpp"

namespace bsf {

class Cluster final : public Engine {
 public:
  explicit Cluster(Network& network) : network_(network), worker_(network.rank()) {}
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  /// On the master, releases the workers from serve().
  ~Cluster() override;

  [[nodiscard]] bool is_master() const { return network_.rank() == 0; }
  [[nodiscard]] const Network& network() const { return network_; }
  /// Carries out the master's orders until its Cluster goes.
  void serve();

  [[nodiscard]] int ranks() const override { return network_.ranks(); }
  [[nodiscard]] int default_threads() const override { return network_.default_threads(); }
  [[nodiscard]] double share_on_node() const override { return 1.0 * network_.ranks_on_node() / ranks(); }
  void open(int list, int kind, const Partition& partition) override;
  void close(int list) noexcept override;
  void* step(int list, int job, const void* order) override;
  void* visit(int list, int job, const void* order, int rank, Range range) override;
  Repetition repeat(int loop, void* body, std::int64_t most, const Stop& stop) override;
  void start_profile(bool trace) override;
  std::vector<Profile> profiles() override;

  /// Moves a list to another cut, as dynamic balancing does by measured time. The list must be free to move there.
  void recut(int list, Partition partition);

 private:
  enum class Opcode : std::int32_t {
    open,
    close,
    step,
    visit,
    loop,
    start_profile,
    profiles,
    pieces,
    weigh,
    move,
    settle,
    stop_serving
  };
  struct Header {
    Opcode opcode = Opcode::stop_serving;
    std::int32_t list = 0;
    std::int32_t code = 0;  ///< The list's kind, the job, the loop, the ranks that get pieces, or a yes or no.
    detail::Pacing pacing{};
    detail::ArrayShape shape{};  ///< Of a result that is to be summed in pieces.
  };
  using MaybeFailure = std::optional<Failure>;
  struct Loop {
    bool is_running = false;
    Stop stop;
    double began_at = 0;
    std::int64_t iterations = 0;
    std::int64_t next_meeting = 1;
    bool is_brisk = false;          ///< Its iterations are too short to time each.
    bool should_pause = false;      ///< All ranks have heard so.
    bool has_unheard_steps = true;  ///< Since the last meeting, so a failure may be unknown to the others.
    MaybeFailure failure;
  };
  /// What travels with every all-reduce.
  struct Tidings {
    int job = 0;
    std::int64_t iteration = 0;
    int interval = 0;  ///< The iterations until the next meeting, as the master sets them.
    bool should_pause = false;
    bool is_signalled = false;
  };
  using Merge = detail::Merge;
  using RankResult = detail::RankResult;
  /// Passes an array from the master to all ranks of a tree.
  struct Spreader final : ArraySource {
    Network* network = nullptr;
    TreeNode node{};
    void receive(std::span<std::byte> bytes) override;
  };

  [[nodiscard]] TreeNode whole_tree() const { return {network_.rank(), ranks()}; }
  void* paced_step(int list, int job, const void* order, detail::Pacing pacing);
  void* run_here(int list, int job, const void* order, Range range, detail::Pacing pacing = {});

  // The master and the workers run the same code for each opcode; only the master's failures are thrown.
  void obey(const Header& header);
  MaybeFailure run_open(const Header& header, const Partition& partition);
  MaybeFailure run_step(const Header& header, const void* order);
  void run_visit(const Header& header);
  void run_control(const Header& header);
  std::vector<Profile> run_profiles();
  void map_share(int list, int job, const void* order, MaybeFailure& failure, detail::Pacing pacing = {});
  void exchange(detail::Bindings& bindings, detail::Side side, int job);

  void announce_pieces(TreeNode node, std::uint64_t head_bytes);
  void receive_pieces(Header& header);
  detail::ArrayShape shape_in_pieces(int list, int job, const void* order, int ranks);
  void sum_pieces(TreeNode node, const detail::SummandCode& code, std::span<std::byte> sums);
  void reduce_in_pieces(const Header& header, TreeNode node, MaybeFailure& failure);

  [[nodiscard]] bool is_dynamic(int list) const {
    return list >= 0 && list < std::ssize(placements_) && placements_[list];
  }
  void* balanced_step(int list, int job, const void* order);
  void make_ready(int list, int job, const void* order);
  void explain_balance(int list, int job, std::string_view obstacle);
  int rank_for_visit(int list, int job, const void* order, Range range);
  void bring_lists_home();
  void go_home(int list);
  void rebalance(int list);
  MaybeFailure move(int list, const Partition& partition);
  std::vector<double> run_weigh(const Header& header);
  MaybeFailure run_move(const Header& header, const Partition& partition);
  void trade_elements(int list, const Partition& after, Share& share);
  /// Returns the failure of elements that another rank has mapped.
  MaybeFailure fold_paced(int list, int job, const void* order, detail::Pacing pacing);

  void obey_loop(const Header& header);
  Repetition run_loop(const Header& header, void* body, std::int64_t most, const Stop& stop);
  void* step_in_loop(int list, int job, const void* order);
  /// All ranks agree on whether to pause or fail and, if there is one, on the result.
  void meet(RankResult* result, int job);
  void all_reduce(Tidings& tidings, RankResult* result);
  void write_tidings(const Tidings& tidings, const RankResult* result);
  void start_telling(int to, const Tidings& tidings, const RankResult* result);
  /// If it `tells`, it sends what write_tidings() has written to the same rank.
  void hear(int from, bool tells, Merge merge, Tidings& tidings, RankResult* result);

  Writer& begin_order(const Header& header);
  void send_down(TreeNode node, const Writer& message);
  /// Sends what was written since begin_order(), in pieces if it is large. For steps and loops.
  void send_order(TreeNode node);
  void send_result(int to, int job, const RankResult& result, const MaybeFailure& failure);
  template <class Payload>
  void reply(int to, const MaybeFailure& failure, const Payload& write_payload);
  template <class Payload>
  void take_reply(int from, MaybeFailure& failure, const Payload& read_payload);
  template <class Work>
  void attempt(MaybeFailure& failure, const Work& work);
  template <class Work>
  auto or_abort(const Work& work);

  Network& network_;
  Worker worker_;
  Stopwatch stopwatch_;
  Loop loop_;
  std::vector<std::unique_ptr<detail::Placement>> placements_;  ///< On the master, for lists under dynamic balancing.
  Spreader spreader_;
  bool all_have_order_ = false;  ///< It came in pieces, so this rank need not pass it on.
  Writer writer_{large_array_bytes};
  Reader order_reader_;
  Reader reply_reader_;
  std::vector<std::byte> order_storage_;
  std::vector<std::byte> reply_storage_;
};

template <class Payload>
void Cluster::reply(int to, const MaybeFailure& failure, const Payload& write_payload) {
  writer_.clear();
  write(writer_, Stop().reason().has_value());  // A signal may have reached this rank only.
  write(writer_, failure);
  if (!failure) write_payload();
  network_.send(to, writer_);
}

template <class Payload>
void Cluster::take_reply(int from, MaybeFailure& failure, const Payload& read_payload) {
  network_.receive(from, reply_storage_, reply_reader_);
  bool signalled = false;
  read(reply_reader_, signalled);
  if (signalled) interrupt();
  MaybeFailure theirs;
  read(reply_reader_, theirs);
  if (!theirs) read_payload();
  if (theirs && !failure) failure = std::move(theirs);
}

/// Keeps the first failure, and lets the step finish so that no rank is left waiting.
template <class Work>
void Cluster::attempt(MaybeFailure& failure, const Work& work) {
  if (failure) return;
  try {
    work();
  } catch (const std::exception& error) {
    failure = Failure::from(error, network_.rank());
  } catch (...) {
    if (is_simulated()) throw;  // SimGrid ends a rank by an exception of its own.
    failure = Failure{.rank = network_.rank(), .cause = "a job threw something that is not a std::exception"};
  }
}

template <class Work>
auto Cluster::or_abort(const Work& work) {
  try {
    return work();
  } catch (const std::exception& error) {
    network_.abort(explain(error));
  }
}

}  // namespace bsf
