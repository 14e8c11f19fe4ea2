#include "bsf/predict/model/tree_cost.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "bsf/farm/pieces.hpp"
#include "bsf/predict/rehearsal/rehearsal.hpp"

namespace bsf::predict {
namespace {

// A subtree's cost depends on its size alone, and all but one of the subtrees below a rank are powers of two.
class Tree {
 public:
  Tree(const StepShape& step, const Machine& machine, int ranks_per_node)
      : step_(step), machine_(machine), ranks_per_node_(ranks_per_node) {
    for (int ranks = 1; ranks < step.ranks; ranks *= 2) whole_.push_back(subtree(ranks).path);
  }

  // From the moment that the subtree's head has the order until it has the subtree's result.
  [[nodiscard]] TreeCost subtree(int ranks) const {
    const TreeNode head{0, ranks};
    std::vector<double> arrivals(head.children());
    TreeCost cost;
    for (int number = head.children() - 1; number >= 0; --number) {
      const Link& link = link_to(head.child(number));
      arrivals[number] = cost.path.communication + link.one_way(step_.order_bytes) + step_.relay;
      cost.path.communication += link.sending(step_.order_bytes);
    }
    for (int number = 0; number < head.children(); ++number) {
      const int child = head.child(number);
      const int below = std::min(child, ranks - child);
      Phases ready = below == child ? whole_[number] : subtree(below).path;
      ready.communication += arrivals[number];
      take_result(cost, ready, link_to(child), below);
    }
    return cost;
  }

 private:
  [[nodiscard]] const Link& link_to(int distance) const {
    return distance < ranks_per_node_ ? machine_.shared_memory : machine_.network;
  }

  // A short message travels as soon as it is `ready`; a long one only once the head asks for it.
  void take_result(TreeCost& head, Phases ready, const Link& link, int ranks) const {
    const double growth = std::min((ranks - 1.0) / std::max(top_subtree(step_.ranks) - 1, 1), 1.0);
    const double bytes = std::lerp(step_.leaf_bytes, step_.top_bytes, growth);
    const double receiving = bytes < link.eager_limit ? link.overhead : link.one_way(bytes);
    ready.communication += link.one_way(bytes) - receiving;
    if (ready.total() > head.path.total()) {
      head.idle += ready.total() - head.path.total();
      head.path = ready;
    }
    head.path.communication += receiving;
    head.path.reduce += std::lerp(step_.leaf_merge, step_.top_merge, growth);
  }

  const StepShape& step_;
  const Machine& machine_;
  int ranks_per_node_;
  std::vector<Phases> whole_;  // The paths of subtrees of 1, 2, 4, ... ranks.
};

// Rank 0 takes part in every hop, so its hops are the critical path. `merge` is the time to add two whole arrays.
Phases in_pieces(double bytes, double merge, int ranks, const Machine& machine, int ranks_per_node) {
  const int pieces = detail::piece_count(bytes, ranks);
  Phases path;
  for (const detail::Hop& hop : detail::hops_up({0, ranks}, static_cast<Index>(bytes), pieces)) {
    const auto [peer, entries] = hop.received.front();
    const auto piece = static_cast<double>(entries.size());
    const bool is_near = peer < ranks_per_node;
    const Link& link = is_near ? machine.shared_memory : machine.network;
    // So many pieces travel at once. Those of a node share its link, and a rank of a short block has several.
    const int moving = hop.adds ? std::min(peer, pieces) : peer;
    const int from_rank = std::max(moving / static_cast<int>(std::bit_floor(static_cast<unsigned>(ranks - peer))), 1);
    const int on_link = is_near ? 1 : std::min(moving, ranks_per_node);
    // Gathered pieces follow the message's head along the tree, whose latencies are counted there.
    path.communication += hop.adds ? link.latency : 0;
    path.communication += std::max(from_rank * link.transfer(piece), link.transfer(on_link * piece));
    path.reduce += hop.adds ? merge * piece / bytes : 0;
  }
  return path;
}

}  // namespace

TreeCost tree_cost(const StepShape& step, const Machine& machine, int ranks_per_node) {
  StepShape rest = step;
  Phases pieces;
  if (detail::is_worth_pieces(step.order_bytes, step.ranks)) {
    pieces = in_pieces(step.order_bytes, 0, step.ranks, machine, ranks_per_node);
    pieces.communication += std::exchange(rest.relay, 0);
    rest.order_bytes = 0;
  }
  if (step.is_plain && detail::is_worth_pieces(step.top_bytes, step.ranks)) {
    pieces.add(in_pieces(step.top_bytes, step.top_merge, step.ranks, machine, ranks_per_node));
    rest.leaf_bytes = rest.leaf_merge = rest.top_bytes = rest.top_merge = 0;
  }
  TreeCost cost = Tree(rest, machine, ranks_per_node).subtree(step.ranks);
  cost.path.add(pieces);
  return cost;
}

TreeCost all_reduce_cost(const StepShape& step, const Machine& machine, int ranks_per_node) {
  TreeCost cost;
  for (int width = 1; width < step.ranks; width *= 2) {
    const Link& link = width < ranks_per_node ? machine.shared_memory : machine.network;
    const double growth = std::min((width - 1.0) / std::max(top_subtree(step.ranks) - 1, 1), 1.0);
    const double bytes = std::lerp(step.leaf_bytes, step.top_bytes, growth);
    // All ranks of a node use its link at once.
    cost.path.communication += link.latency + (link.transfer(bytes) * (width < ranks_per_node ? 1 : ranks_per_node));
    cost.path.reduce += std::lerp(step.leaf_merge, step.top_merge, growth);
  }
  return cost;
}

}  // namespace bsf::predict
