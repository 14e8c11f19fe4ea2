// The part of Cluster that carries large orders and results in pieces (pieces.hpp).
#include <algorithm>
#include <cstring>
#include <ranges>
#include <stdexcept>

#include "bsf/farm/cluster.hpp"
#include "bsf/farm/pieces.hpp"

namespace bsf {

void Cluster::Spreader::receive(std::span<std::byte> bytes) {
  const int pieces = detail::piece_count(static_cast<double>(bytes.size()), node.ranks);
  const std::vector<detail::Hop> hops = detail::hops_up(node, std::ssize(bytes), pieces);
  for (const detail::Hop& hop : hops | std::views::reverse) {
    Exchange messages;
    for (const auto& [peer, piece] : hop.received) {
      if (peer != 0) messages.sends.push_back({peer, bytes.subspan(piece.begin, piece.size())});
    }
    for (const auto& [peer, piece] : hop.sent) {
      if (node.rank != 0) messages.receives.push_back({peer, bytes.subspan(piece.begin, piece.size())});
    }
    network->exchange(messages);
  }
}

// An order in pieces is announced down the tree. Its head and its arrays follow, each as the ranks come to read it.
void Cluster::send_order(TreeNode node) {
  const auto is_large = [&](Bytes bytes) {
    return detail::is_worth_pieces(static_cast<double>(bytes.size()), node.ranks);
  };
  if (!is_master() || !(is_large(writer_.head()) || std::ranges::any_of(writer_.large_arrays(), is_large))) {
    send_down(node, writer_);
    return;
  }
  announce_pieces(node, writer_.head().size());
  // The master only sends.
  const auto spread = [&](Bytes bytes) { spreader_.receive({const_cast<std::byte*>(bytes.data()), bytes.size()}); };
  spread(writer_.head());
  std::ranges::for_each(writer_.large_arrays(), spread);
}

void Cluster::announce_pieces(TreeNode node, std::uint64_t head_bytes) {
  Writer notice;
  write(notice, Header{Opcode::pieces, 0, node.ranks});
  write(notice, head_bytes);
  send_down(node, notice);
  spreader_.network = &network_;
  spreader_.node = node;
}

void Cluster::receive_pieces(Header& header) {
  const std::uint64_t head_bytes = order_reader_.count();
  announce_pieces({network_.rank(), header.code}, head_bytes);
  if (order_storage_.size() < head_bytes) order_storage_.resize(head_bytes);
  const std::span<std::byte> head = std::span(order_storage_).first(head_bytes);
  spreader_.receive(head);
  order_reader_.open(head, &spreader_);
  read(order_reader_, header);
}

// No rank knows the sizes of the others' results, and asking would cost a trip. So the master goes by the job's last
// two results, or else by its identity.
detail::ArrayShape Cluster::shape_in_pieces(int list, int job, const void* order, int ranks) {
  const detail::SummandCode* code = Registry<JobCode>::all()[job].summands;
  if (code == nullptr || ranks < 4) return {};
  const auto [last, before] = worker_.recent_shapes(list, job);
  detail::ArrayShape shape = last;
  if (last != before || last.size() == 0) {
    Workspace& workspace = worker_.workspace(list, job);
    MaybeFailure comes_again_in_the_map;
    attempt(comes_again_in_the_map, [&] {
      workspace.fold(order, worker_.share(list), {}, Worker::spare_slot);
      const detail::ArrayShape identity = code->shape(workspace.result(Worker::spare_slot));
      shape = identity.size() > 0 || before.size() > 0 ? identity : last;
    });
  }
  const bool is_large = detail::is_worth_pieces(static_cast<double>(shape.size() * code->entry_bytes), ranks);
  return is_large ? shape : detail::ArrayShape{};
}

void Cluster::sum_pieces(TreeNode node, const detail::SummandCode& code, std::span<std::byte> sums) {
  const auto bytes_of = [&](Range piece) {
    return sums.subspan(piece.begin * code.entry_bytes, piece.size() * code.entry_bytes);
  };
  const auto entries = static_cast<Index>(sums.size() / code.entry_bytes);
  const int pieces = detail::piece_count(static_cast<double>(sums.size()), node.ranks);
  for (const detail::Hop& hop : detail::hops_up(node, entries, pieces)) {
    Exchange messages;
    for (const auto& [peer, piece] : hop.sent) messages.sends.push_back({peer, bytes_of(piece)});
    for (const auto& [peer, piece] : hop.received) {  // One at most.
      const std::span<std::byte> place = bytes_of(piece);
      if (hop.adds && reply_storage_.size() < place.size()) reply_storage_.resize(place.size());
      messages.receives.push_back({peer, hop.adds ? std::span(reply_storage_).first(place.size()) : place});
    }
    network_.exchange(messages);
    for (const auto& [peer, piece] : hop.received) {
      if (hop.adds) code.add(bytes_of(piece).data(), reply_storage_.data(), piece.size());
    }
  }
}

// A rank whose result has not the expected shape joins in with zeros. Such results, and failures, then go up the tree.
void Cluster::reduce_in_pieces(const Header& header, TreeNode node, MaybeFailure& failure) {
  const int job = header.code;
  const detail::SummandCode& code = *Registry<JobCode>::all()[job].summands;
  Workspace& workspace = worker_.workspace(header.list, job);
  const auto shape_in = [&](int slot) { return code.shape(workspace.result(slot)); };
  const std::size_t bytes = header.shape.size() * code.entry_bytes;
  const bool fits = !failure && shape_in(Worker::own_slot) == header.shape;
  std::vector<std::byte> stand_in(fits ? 0 : bytes);
  if (!fits) code.fill_neutral(stand_in.data(), header.shape.size());
  sum_pieces(node, code,
             {fits ? code.entries(workspace.result(Worker::own_slot), header.shape) : stand_in.data(), bytes});

  bool is_summed = fits;
  bool has_misfit = !fits && shape_in(Worker::own_slot).size() > 0;
  for (int number = 0; number < node.children(); ++number) {
    bool is_summed_below = false;
    take_reply(node.child(number), failure, [&] {
      read(reply_reader_, is_summed_below);
      if (!is_summed_below) workspace.read_result(reply_reader_, Worker::spare_slot);
    });
    attempt(failure, [&] {
      is_summed = is_summed || is_summed_below;
      has_misfit = has_misfit || (!is_summed_below && shape_in(Worker::spare_slot).size() > 0);
      if (is_summed && has_misfit) {
        throw std::invalid_argument("the results of job " + Registry<JobCode>::all()[job].name() +
                                    " differ in size, so they cannot be summed");
      }
      if (!is_summed) workspace.reduce(Worker::own_slot, Worker::spare_slot);
    });
  }
  stopwatch_.lap(job, Phase::wait);
  if (is_master()) {
    if (is_summed && !fits) std::ranges::copy(stand_in, code.entries(workspace.result(Worker::own_slot), header.shape));
    return;
  }
  reply(node.parent(), failure, [&] {
    write(writer_, is_summed);
    if (!is_summed) workspace.write_result(writer_, Worker::own_slot);
  });
  stopwatch_.job(job).result_bytes += static_cast<std::int64_t>(bytes);
  stopwatch_.lap(job, Phase::send);
}

}  // namespace bsf
