#include "bsf/farm/network.hpp"

#include <mpi.h>
#ifdef SMPI_H
#include <xbt/config.h>

#include <xbt/config.hpp>
#include <xbt/parse_units.hpp>
#undef clock_gettime  // SimGrid's gives the simulated time.
#endif

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <deque>

#include "bsf/farm/clock.hpp"
#include "bsf/farm/launch.hpp"
#include "bsf/farm/quota.hpp"
#include "bsf/farm/threads.hpp"

namespace bsf {
namespace {

#ifdef SMPI_H
constexpr bool simulated = true;
#else
constexpr bool simulated = false;
#endif

double seconds_of(clockid_t clock) {
  std::timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

#ifdef SMPI_H
/// Charges a simulated rank for its computing since the last call of MPI. SimGrid's own timing would charge each rank
/// for reading the processor-time clock too, which takes longer than sending a short message, and for this computer's
/// interrupts meanwhile. Here the quick clock is read innermost, and the slow one only rules out a preemption.
/// The ranks take turns on one thread, and change only inside MPI, so they share one of these.
class Stretch {
 public:
  void take_over() {
    sg_cfg_set_boolean("smpi/simulate-computation", "no");
    flops_ = xbt_parse_get_speed("", 0, simgrid::config::get_value<std::string>("smpi/host-speed"), "");
    begin();
  }
  void begin() {
    processor_ = seconds_of(CLOCK_THREAD_CPUTIME_ID);
    wall_ = seconds_of(CLOCK_MONOTONIC);
  }
  void end() const {
    constexpr double least_charged = 1e-6;
    const double wall = seconds_of(CLOCK_MONOTONIC) - wall_;
    if (wall < least_charged) return;
    smpi_execute_flops(flops_ * std::min(wall, seconds_of(CLOCK_THREAD_CPUTIME_ID) - processor_));
  }

 private:
  double flops_ = 0;  ///< Of this computer, as SimGrid was told.
  double processor_ = 0;
  double wall_ = 0;
} stretch;
#endif

/// For every function of MPI in which another simulated rank may run.
template <class Function, class... Arguments>
auto call(Function function, Arguments... arguments) {
#ifdef SMPI_H
  stretch.end();
  const auto result = function(arguments...);
  stretch.begin();
  return result;
#else
  return function(arguments...);
#endif
}

// A head shorter than this is one message. A longer one sends its first part, its length, and the rest.
constexpr std::size_t first_part_bytes = 65536;
// MPI counts are 32-bit, so larger arrays go in pieces.
constexpr std::size_t piece_bytes = std::size_t{1} << 30;

constexpr int head_tag(Network::Channel channel) { return 1 + (2 * static_cast<int>(channel)); }
constexpr int array_tag(Network::Channel channel) { return head_tag(channel) + 1; }
bool is_one_piece(const Writer& message) {
  return message.head().size() < first_part_bytes && message.large_arrays().empty();
}

/// SimGrid lets a short message overtake a long one of the same tag, so each size has its own. MPI has 32,767 or more.
constexpr int exchange_tag(std::size_t bytes) { return 16 + static_cast<int>(bytes % 32749); }

double unshared_quota(MPI_Comm node, int ranks_on_node) {
  const Quotas mine = Quotas::of_this_process();
  std::vector<Quotas> all(ranks_on_node);
  MPI_Allgather(&mine, sizeof mine, MPI_BYTE, all.data(), sizeof mine, MPI_BYTE, node);
  return mine.part_among(all);
}

/// This rank's fair part of its cores: each is divided among the ranks on the node that may run on it.
int unshared_cores(MPI_Comm node) {
  constexpr int most_cores = 1024;
  const std::vector<int> mine = allowed_cores();
  std::vector<int> users(most_cores);
  for (const int core : mine) users[core % most_cores] = 1;
  MPI_Allreduce(MPI_IN_PLACE, users.data(), most_cores, MPI_INT, MPI_SUM, node);
  double part = 1e-6;
  for (const int core : mine) part += 1.0 / users[core % most_cores];
  return static_cast<int>(part);
}

}  // namespace

struct Network::Connection final : ArraySource {
  static constexpr int notice_tag = 5;
  /// Of fixed size, so that a receive can stand ready for it. A longer message follows it.
  struct Notice {
    std::uint64_t size = 0;
    std::array<std::byte, 56> bytes{};
  };
  struct Post {
    Notice notice;
    Writer message;
  };

  MPI_Comm communicator = MPI_COMM_NULL;
  bool started_mpi = false;
  int sender = 0;
  Channel channel = Channel::tree;  ///< Of the message that is being received.
  std::uint64_t head_bytes = 0;     ///< Of the one that is being sent.
  std::vector<MPI_Request> requests;
  std::deque<Post> posts;
  Notice awaited;
  MPI_Request awaiting = MPI_REQUEST_NULL;

  void start_send(int to, Bytes bytes, int tag) {
    for (std::size_t at = 0; at < bytes.size(); at += piece_bytes) {
      const auto size = static_cast<int>(std::min(piece_bytes, bytes.size() - at));
      call(MPI_Isend, bytes.data() + at, size, MPI_BYTE, to, tag, communicator, &requests.emplace_back());
    }
  }
  void receive(std::span<std::byte> bytes) override { receive_from(sender, bytes, array_tag(channel)); }
  /// Once the first part of a head has come.
  void open(const MPI_Status& status, Channel its_channel, std::vector<std::byte>& storage, Reader& reader) {
    channel = its_channel;
    sender = status.MPI_SOURCE;
    int received = 0;
    MPI_Get_count(&status, MPI_BYTE, &received);
    std::uint64_t size = received;
    if (size == first_part_bytes) {
      receive(std::as_writable_bytes(std::span(&size, 1)));
      if (storage.size() < size) storage.resize(size);
      receive(std::span(storage).subspan(first_part_bytes, size - first_part_bytes));
    }
    reader.open(Bytes(storage).first(size), this);
  }
  void receive_from(int from, std::span<std::byte> bytes, int tag) const {
    for (std::size_t at = 0; at < bytes.size(); at += piece_bytes) {
      const auto size = static_cast<int>(std::min(piece_bytes, bytes.size() - at));
      call(MPI_Recv, bytes.data() + at, size, MPI_BYTE, from, tag, communicator, MPI_STATUS_IGNORE);
    }
  }
};

Network::Network() : default_threads_(thread_allowance(static_cast<int>(allowed_cores().size()))) {}

Network::Network(int& argc, char**& argv) : Network() {
  if (!simulated && !should_start_mpi()) return;
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  connection_ = std::make_unique<Connection>();
  connection_->communicator = MPI_COMM_WORLD;
  connection_->started_mpi = true;
  connect();
}

Network::Network(int fortran_communicator) : connection_(std::make_unique<Connection>()) {
  MPI_Comm_dup(MPI_Comm_f2c(fortran_communicator), &connection_->communicator);
  connect();
}

void Network::connect() {
  MPI_Comm all = connection_->communicator;
  MPI_Comm_rank(all, &rank_);
  MPI_Comm_size(all, &ranks_);
  default_threads_ = 1;
#ifdef SMPI_H
  // SimGrid would charge each look for a message 100 µs, and more with each one in vain.
  sg_cfg_set_double("smpi/test", 1e-7);
  sg_cfg_set_boolean("smpi/grow-injected-times", "no");
  stretch.take_over();
#endif
  if (simulated) return;  // SimGrid does not simulate threads.
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(all, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &node);
  MPI_Comm_size(node, &ranks_on_node_);
  const int cores = unshared_cores(node);
  const int threads = thread_allowance(cores, unshared_quota(node, ranks_on_node_));
  MPI_Allreduce(&threads, &default_threads_, 1, MPI_INT, MPI_MIN, all);
  MPI_Comm_free(&node);
}

Network::~Network() {
  if (!connection_) return;
  if (connection_->started_mpi) {
    MPI_Finalize();
  } else {
    MPI_Comm_free(&connection_->communicator);
  }
}

void Network::send(int to, const Writer& message) {
  const Bytes head = message.head();
  if (is_one_piece(message)) {
    call(MPI_Send, head.data(), static_cast<int>(head.size()), MPI_BYTE, to, head_tag(Channel::tree),
         connection_->communicator);
    return;
  }
  start_send(to, message, Channel::tree);
  finish_sends();
}

void Network::start_send(int to, const Writer& message, Channel channel) {
  const Bytes head = message.head();
  connection_->start_send(to, head.first(std::min(head.size(), first_part_bytes)), head_tag(channel));
  if (head.size() >= first_part_bytes) {
    connection_->head_bytes = head.size();
    connection_->start_send(to, std::as_bytes(std::span(&connection_->head_bytes, 1)), array_tag(channel));
    connection_->start_send(to, head.subspan(first_part_bytes), array_tag(channel));
  }
  for (const Bytes array : message.large_arrays()) connection_->start_send(to, array, array_tag(channel));
}

void Network::finish_sends() {
  std::vector<MPI_Request>& requests = connection_->requests;
  if (!requests.empty()) call(MPI_Waitall, static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  requests.clear();
}

void Network::exchange(const Exchange& messages) {
  if (!connection_) return;
  if (messages.sends.size() == 1 && messages.receives.size() == 1) {
    const auto& [to, sent] = messages.sends.front();
    const auto& [from, received] = messages.receives.front();
    if (!sent.empty() && !received.empty() && std::max(sent.size(), received.size()) <= piece_bytes) {
      call(MPI_Sendrecv, sent.data(), static_cast<int>(sent.size()), MPI_BYTE, to, exchange_tag(sent.size()),
           received.data(), static_cast<int>(received.size()), MPI_BYTE, from, exchange_tag(received.size()),
           connection_->communicator, MPI_STATUS_IGNORE);
      return;
    }
  }
  for (const auto& [peer, bytes] : messages.receives) {
    for (std::size_t at = 0; at < bytes.size(); at += piece_bytes) {
      const auto size = static_cast<int>(std::min(piece_bytes, bytes.size() - at));
      call(MPI_Irecv, bytes.data() + at, size, MPI_BYTE, peer, exchange_tag(bytes.size()), connection_->communicator,
           &connection_->requests.emplace_back());
    }
  }
  for (const auto& [peer, bytes] : messages.sends) connection_->start_send(peer, bytes, exchange_tag(bytes.size()));
  finish_sends();
}

void Network::post(int to, Writer message) {
  auto& [notice, kept] = connection_->posts.emplace_back(Connection::Post{{message.head().size()}, std::move(message)});
  const bool fits = notice.size <= notice.bytes.size();
  if (fits) std::ranges::copy(kept.head(), notice.bytes.begin());
  connection_->start_send(to, std::as_bytes(std::span(&notice, 1)), Connection::notice_tag);
  if (!fits) connection_->start_send(to, kept.head(), exchange_tag(notice.size));
}

std::optional<int> Network::collect(std::vector<std::byte>& message, bool waits) {
  Connection::Notice& notice = connection_->awaited;
  MPI_Request& request = connection_->awaiting;
  if (request == MPI_REQUEST_NULL)
    call(MPI_Irecv, &notice, sizeof notice, MPI_BYTE, MPI_ANY_SOURCE, Connection::notice_tag, connection_->communicator,
         &request);
  MPI_Status status;
  int has_come = 1;
  waits ? call(MPI_Wait, &request, &status) : call(MPI_Test, &request, &has_come, &status);
  if (has_come == 0) return std::nullopt;
  message.resize(notice.size);
  if (notice.size <= notice.bytes.size()) {
    std::copy_n(notice.bytes.begin(), notice.size, message.begin());
  } else {
    connection_->receive_from(status.MPI_SOURCE, message, exchange_tag(notice.size));
  }
  return status.MPI_SOURCE;
}

void Network::finish_posts() {
  finish_sends();
  connection_->posts.clear();
}

bool Network::all_arrive(double seconds) {
  call(MPI_Ibarrier, connection_->communicator, &connection_->requests.emplace_back());
  int have_arrived = 0;
  for (const double end = now() + seconds; have_arrived == 0 && now() < end;) {
    call(MPI_Test, &connection_->requests.back(), &have_arrived, MPI_STATUS_IGNORE);
  }
  connection_->requests.pop_back();
  return have_arrived != 0;
}

void Network::receive(int from, std::vector<std::byte>& storage, Reader& reader, Channel channel) {
  if (storage.size() < first_part_bytes) storage.resize(first_part_bytes);
  MPI_Status status;
  call(MPI_Recv, storage.data(), first_part_bytes, MPI_BYTE, from == any_rank ? MPI_ANY_SOURCE : from,
       head_tag(channel), connection_->communicator, &status);
  connection_->open(status, channel, storage, reader);
}

void Network::trade(int peer, const Writer& message, std::vector<std::byte>& storage, Reader& reader, Channel channel) {
  if (!is_one_piece(message)) {
    start_send(peer, message, channel);
    return receive(peer, storage, reader, channel);
  }
  if (storage.size() < first_part_bytes) storage.resize(first_part_bytes);
  MPI_Status status;
  call(MPI_Sendrecv, message.head().data(), static_cast<int>(message.head().size()), MPI_BYTE, peer, head_tag(channel),
       storage.data(), first_part_bytes, MPI_BYTE, peer, head_tag(channel), connection_->communicator, &status);
  connection_->open(status, channel, storage, reader);
}

void Network::abort(const std::string& cause) const {
  std::fprintf(stderr, "error: rank %d: %s\n", rank_, cause.c_str());
  if (connection_) MPI_Abort(connection_->communicator, 1);
  std::_Exit(1);
}

double now() {
  if constexpr (simulated) return call(MPI_Wtime);
  // What MPI_Wtime reads too; but this works before MPI starts, and without it.
  return seconds_of(CLOCK_MONOTONIC);
}

bool is_simulated() { return simulated; }

}  // namespace bsf
