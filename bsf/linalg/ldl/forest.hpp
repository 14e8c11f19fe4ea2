// Some fronts with all that they need, so that one thread or one rank can factorize them and solve with them: either a
// few subtrees, or the top of the tree, to which the subtrees' Schur complements come.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bsf/farm/threads.hpp"
#include "bsf/linalg/ldl/assembly_tree.hpp"

namespace bsf::linalg {

/// A Schur complement: its lower triangle by columns, and then the magnitudes of its diagonal.
using Contribution = std::vector<double>;

class Forest {
 public:
  Forest() = default;
  /// The nodes under `roots`, of which only the last may have a boundary. `scratch` has an entry for each position.
  Forest(const SparseMatrix& matrix, const AssemblyTree& tree, std::span<const int> roots, std::vector<int>& scratch);

  template <class Wire>
  void wire(Wire& wire) {
    wire(fronts_, unknowns_, pivot_count_, rows_, places_, entries_, elements_);
  }

  /// The pivots and then the elements. The vectors below have an entry for each.
  [[nodiscard]] const std::vector<int>& unknowns() const { return unknowns_; }

  /// Returns its own Schur complement. May throw Stopped.
  Contribution factorize(std::vector<double> diagonal, std::span<const Contribution> arrived, Threads threads,
                         const Stop& stop);
  /// Of the last factorization.
  [[nodiscard]] int replaced_pivots() const { return replaced_pivots_; }

  /// x ← D⁻¹L⁻¹x. Sets `outside` to what that adds to the right side on the boundary.
  void solve_forward(std::span<double> x, std::span<double> outside);
  /// x ← L⁻ᵀx, given the solution on the boundary.
  void solve_backward(std::span<double> x, std::span<const double> outside);

 private:
  struct Front {
    int pivots = 0;
    int boundary = 0;
    int children = 0;
    int contribution = -1;
    int first_pivot = 0;
    Range elements;
    Range entries;
    std::int64_t first_row = 0;  ///< In rows_ and places_.
    std::int64_t first_value = 0;

    [[nodiscard]] int size() const { return pivots + boundary; }
  };
  struct Entry {
    std::int64_t place = 0;  ///< In its front's panel.
    double value = 0;
  };
  class Assembly;

  /// The entry of x or of `outside` for each row of a front's boundary.
  template <class Visit>
  void for_each_row(const Front& front, const Visit& visit) const;

  std::vector<Front> fronts_;  ///< Children come just before their parents.
  std::vector<int> unknowns_;
  int pivot_count_ = 0;
  std::vector<int> rows_;    ///< Of each front's boundary: a pivot, or pivot_count_ + a place in `outside`.
  std::vector<int> places_;  ///< Of the same rows in the parent's front.
  std::vector<Entry> entries_;
  SparseMatrix elements_;  ///< With rising places in their fronts.

  std::vector<double> panels_;
  std::vector<double> pivots_;  ///< D, for all of unknowns().
  std::vector<double> work_;
  int replaced_pivots_ = 0;
};

}  // namespace bsf::linalg
