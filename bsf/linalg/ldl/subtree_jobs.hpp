// The list of a distributed factorization, and its jobs. The map factorizes some subtrees, and the reduce adds up their
// Schur complements.
#pragma once

#include <vector>

#include "bsf/farm/access.hpp"
#include "bsf/farm/time_left.hpp"
#include "bsf/linalg/ldl/forest.hpp"

namespace bsf::linalg::detail {

struct Subtrees {
  Forest forest;
  int contribution = -1;
  std::vector<int> boundary;  ///< As places among the top's unknowns.
  /// The first element of the list carries the top's entries of vectors to the master and back.
  std::vector<int> top_unknowns;
  TimeLeft time;
  std::vector<double> x;  ///< Between the two halves of a solve.
};

inline const std::vector<int>& own_unknowns(const Subtrees& subtrees) { return subtrees.forest.unknowns(); }

struct FactorizeSubtrees {
  struct Order {
    int contributions = 0;
    Reads<double> diagonal;
  };
  struct Result {
    std::vector<Contribution> contributions;
    std::vector<double> top_diagonal;
    int replaced_pivots = 0;
    void merge(const Result& other);
  };
  static void map(const Order& order, Subtrees& subtrees, Result& result);
};

/// The result is the right side of the top.
struct SolveForward {
  struct Order {
    Index top_size = 0;
    Reads<double> right_side;
  };
  using Result = std::vector<double>;
  static void map(const Order& order, Subtrees& subtrees, Result& result);
};

struct SolveBackward {
  struct Order {
    std::span<const double> top;
    Adds<double> solution;
  };
  using Result = Nothing;
  static void map(const Order& order, Subtrees& subtrees, Result& result);
};

}  // namespace bsf::linalg::detail
