// The time that a step spends in the farm's binomial tree (bsf/farm/tree.hpp), when all maps take equally long.
//
// A rank sends the order to its children, the largest subtree first; maps; then takes and reduces their results, the
// smallest subtree first. Equal maps delay every rank alike, so they can be left out here and added afterwards.
// Large orders and plain results cross it in pieces (bsf/farm/pieces.hpp).
#pragma once

#include <vector>

#include "bsf/predict/model/machine.hpp"
#include "bsf/predict/model/phases.hpp"

namespace bsf::predict {

/// One call of a job.
struct StepShape {
  int ranks = 1;
  double order_bytes = 0;
  double relay = 0;  ///< Seconds to pack and unpack the order.
  /// The result of one rank and of the largest subtree below the master; linear in the number of ranks between.
  double leaf_bytes = 0;
  double leaf_merge = 0;
  double top_bytes = 0;
  double top_merge = 0;
  bool is_plain = false;  ///< The result is an array that is summed entry by entry.
};

struct TreeCost {
  Phases path;      ///< Communication and reduce, along the critical path.
  double idle = 0;  ///< How much of the path the master spends waiting.
};

/// Consecutive ranks fill a node before the next one is used.
TreeCost tree_cost(const StepShape& step, const Machine& machine, int ranks_per_node);

/// The same for a step of a loop, whose result is reduced onto all ranks by recursive doubling.
TreeCost all_reduce_cost(const StepShape& step, const Machine& machine, int ranks_per_node);

}  // namespace bsf::predict
