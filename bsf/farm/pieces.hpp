// How a large array crosses the tree in pieces, so that all links work at once and it costs about twice its size on any
// number of ranks.
//
// Upwards it is summed. Two neighbouring blocks of ranks each hold their own sum, cut among their ranks, and trade
// halves of their pieces to become one block. So every entry is summed with the association of the binomial tree.
// Pieces that have become small are no longer halved, and go on up the tree side by side. At last rank 0 gathers them.
// Downwards the same messages run backwards.
#pragma once

#include <cstddef>
#include <vector>

#include "bsf/farm/partition.hpp"
#include "bsf/farm/tree.hpp"

namespace bsf::detail {

/// What one rank sends and receives at once, on the way up.
struct Hop {
  struct Piece {
    int peer = 0;
    Range entries;
  };
  std::vector<Piece> sent;
  std::vector<Piece> received;
  bool adds = true;  ///< Otherwise the pieces are gathered.
};

/// Whether pieces save more than their further messages cost.
bool is_worth_pieces(double bytes, int ranks);

/// A power of two. With 1, the hops are those of the plain tree.
int piece_count(double bytes, int ranks);

std::vector<Hop> hops_up(TreeNode node, Index entries, int pieces);

}  // namespace bsf::detail
