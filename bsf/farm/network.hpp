// The processes of a run, and the bytes between them. network.cpp is the only file that includes mpi.h.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "bsf/farm/message.hpp"

namespace bsf {

/// Messages whose sizes both ends know. Those between two ranks are matched in their order.
struct Exchange {
  struct Message {
    int peer = 0;
    std::span<std::byte> bytes;
  };
  std::vector<Message> sends;
  std::vector<Message> receives;
};

class Network {
 public:
  static constexpr int any_rank = -1;
  /// A rank that waits for an order must not take a message from one that is already in a loop.
  enum class Channel : std::uint8_t { tree, loop };

  /// This process alone; MPI is not touched.
  Network();
  /// The processes that a launcher (mpirun, srun, smpirun) started, or this one alone: see launch.hpp.
  Network(int& argc, char**& argv);
  /// A communicator of a program that has started MPI itself: pass MPI_Comm_c2f(communicator). Collective.
  explicit Network(int fortran_communicator);
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;
  ~Network();

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int ranks() const { return ranks_; }
  /// The least number of threads that any rank can run without taking another's core.
  [[nodiscard]] int default_threads() const { return default_threads_; }
  /// The ranks on this rank's node, itself included.
  [[nodiscard]] int ranks_on_node() const { return ranks_on_node_; }

  /// Sends a message of any size.
  void send(int to, const Writer& message);
  /// Waits for a message and opens `reader` on it; its large arrays arrive as they are read.
  /// The head is kept in `storage`.
  void receive(int from, std::vector<std::byte>& storage, Reader& reader, Channel channel = Channel::tree);
  /// The message must stay as it is until finish_sends().
  void start_send(int to, const Writer& message, Channel channel);
  void finish_sends();
  /// start_send() and receive() with one peer, in one call of MPI if the message is short.
  void trade(int peer, const Writer& message, std::vector<std::byte>& storage, Reader& reader, Channel channel);
  void exchange(const Exchange& messages);
  /// Messages that the receiver does not expect at any certain time. They are kept until finish_posts().
  void post(int to, Writer message);
  /// Returns the sender of the next one, if one has come or if it `waits`. Call it only while one is yet to come.
  std::optional<int> collect(std::vector<std::byte>& message, bool waits);
  void finish_posts();
  /// Waits for all ranks to call this; false if they have not within `seconds`, after which only abort() is left.
  bool all_arrive(double seconds);

  /// For a failure in the middle of a message, after which ranks cannot agree on how to end.
  [[noreturn]] void abort(const std::string& cause) const;

 private:
  struct Connection;
  void connect();

  std::unique_ptr<Connection> connection_;
  int rank_ = 0;
  int ranks_ = 1;
  int ranks_on_node_ = 1;
  int default_threads_ = 1;
};

/// Whether this program is the build that runs under SimGrid.
bool is_simulated();

}  // namespace bsf
