// The steps of a survey's breadth-first search. Within a level no line depends on another, so a matrix that is cut
// into parts gives the same sizes, to the bit, as one that is held whole.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "problems/lp/certificate/sizes.hpp"
#include "problems/lp/certificate/survey.hpp"

namespace bsf::lp {

/// The levels of a search, wherever the matrix lies.
class SearchLevels {
 public:
  virtual ~SearchLevels() = default;
  /// Queues the variables of the constraints that have a size of their own.
  virtual void start() = 0;
  /// Each sizes the queued lines of its kind, and queues their neighbours. `from_data` says that the constraints'
  /// sizes are still the model's own numbers. False means that the search has run dry.
  virtual void size_variables(bool from_data) = 0;
  virtual bool size_constraints() = 0;
  /// Gives the variables that are left the sizes of their own bounds, and queues their neighbours.
  virtual void take_own_sizes() = 0;

  void search();
};

/// The lines of one kind that wait for a size. A line is queued once at most.
class LineQueue {
 public:
  explicit LineQueue(const std::vector<double>& sizes) : is_open_(sizes.size()), lines_(sizes.size() + 1) {
    std::ranges::transform(sizes, is_open_.begin(), [](double size) { return size == 0 ? 1 : 0; });
  }
  void offer(int line, double entry = 1) {
    const int is_new = is_open_[line] & static_cast<int>(entry != 0);
    lines_[end_] = line;
    end_ += is_new;
    is_open_[line] -= is_new;
  }
  void close(int line) { is_open_[line] = 0; }
  /// The lines that were offered since the last call.
  std::span<const int> next_level() { return {lines_.data() + std::exchange(begin_, end_), lines_.data() + end_}; }

 private:
  std::vector<int> is_open_;
  std::vector<int> lines_;
  int begin_ = 0;
  int end_ = 0;
};

/// A number of the model counts as small from this share of its neighbours down.
inline constexpr double small_datum = 1e-3;
inline constexpr double least_strictness = 1e-6;

/// False where compare_datum() would change nothing; the margin keeps rounding from deciding that.
inline bool may_be_small(double datum, double suggested, double strictness) {
  return datum > 0 && datum < 1.01 * strictness * small_datum * suggested;
}

/// Lowers the strictness if datum / entry is small beside the size that its neighbours suggest.
inline void compare_datum(double datum, double entry, double suggested, double& strictness) {
  if (!may_be_small(datum, entry * suggested, strictness)) return;
  strictness = std::max(std::min(strictness, datum / entry / small_datum / suggested), least_strictness);
}

/// The sizes so far, and the steps of SearchLevels for the lines of a matrix at hand.
class Search {
 public:
  Search(std::vector<double> sizes, int variables, VariableBounds bounds = {});

  void start(const SparseMatrix& by_constraint);
  void size_variables(const SparseMatrix& by_variable, bool from_data);
  bool size_constraints(const SparseMatrix& by_constraint);
  void take_own_sizes(const SparseMatrix& by_variable);

  // For lines whose entries lie elsewhere.

  /// From the median of the sizes that its constraints suggest, and the least of them if they are data, else 0.
  void set_variable(int j, double median, double least_datum);
  /// Whether the variables of a constraint of this size and this largest term must be reconciled with it.
  static bool disagrees(double size, double largest_term);
  void reconcile(int i, int j, double entry);

  std::vector<double> constraints;
  Survey found;
  LineQueue waiting_constraints;
  LineQueue waiting_variables;
  std::vector<int> lowered;  ///< The variables whose sizes reconcile() has changed.

 private:
  VariableBounds bounds_;
  Sizes sizes_;
};

}  // namespace bsf::lp
