// How one rank adds to a vector in a reproducible run, as a fixed list of moves.
//
// Each block of the list adds into zeros, which gives a term. An entry gets the terms of the blocks that name it in one
// of two ways, which the whole pattern chooses:
//
//   in turn:    ((x + t₀) + t₁) + ...            where few blocks name an entry
//   by a tree:  x + ((t₀ + t₁) + (t₂ + t₃))      where many do; a lane then hands on only the sums of its subtrees
//
// A term that must wait for those of other lanes is put into the mail, and goes to the owner of its entries. A move
// adds to its target and leaves zeros behind.
#pragma once

#include <vector>

#include "bsf/farm/runs.hpp"
#include "bsf/farm/summands.hpp"

namespace bsf::detail {

/// The entries that a block or a subtree of blocks adds to.
struct Term {
  Range elements;
  Runs entries;
};

struct SumPlan {
  /// The areas from 0 up are a lane's arrays of partial sums, or those of the owner.
  static constexpr int window = -1;
  static constexpr int mail = -2;

  struct Transfer {
    int from = 0;
    int to = 0;
    std::vector<Move> moves;
  };
  struct Block {
    int area = 0;  ///< That it adds to.
    std::vector<Transfer> then;
  };
  struct Lane {
    int areas = 0;
    std::vector<Block> blocks;
  };
  struct Letter {
    int peer = 0;
    Range places;  ///< In the mail.
  };

  std::vector<Lane> lanes;
  std::vector<Letter> sent;
  std::vector<Letter> received;
  Index mail_written = 0;  ///< By this rank; what it receives follows.
  Index mail_size = 0;
  bool is_alone = false;  ///< There is no other rank to wait for.
  int owner_areas = 0;    ///< Each is as long as the rank's slice.
  std::vector<Transfer> at_owner;
};

class Halo;

/// The two halves of planning. The first asks the owners to expect this rank's terms, and the second needs their
/// requests.
void announce_terms(Halo& halo, const Partition& vector, Index list_size, bool by_tree);
SumPlan plan_sums(Halo& halo, const Partition& vector, Index list_size, bool by_tree);

}  // namespace bsf::detail
