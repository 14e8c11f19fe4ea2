// The quasi-definite system of an interior-point step, factorized as L D Lᵀ over the farm:
//
//   [−D  Aᵀ] [x]   [h]       for positive diagonal matrices D and E, which change while A stays.
//   [ A  E ] [y] = [g]
//
// Every order of the pivots gives a factor, so one is chosen once, for sparsity alone. The subtrees of its tree are a
// list on the workers, and the top is factorized by the master's threads. docs/linalg.md has more.
#pragma once

#include <functional>
#include <vector>

#include "bsf/farm/pattern.hpp"
#include "bsf/linalg/ldl/subtree_jobs.hpp"

namespace bsf::linalg {

/// [0 Aᵀ; A 0]
SparseMatrix augmented_matrix(const SparseMatrix& a);

class AugmentedSystem {
 public:
  struct Size {
    int elements = 0;  ///< The unknowns that are eliminated as in the normal equations.
    bool is_dissected = false;
    double entries = 0;     ///< Of L, without the elements.
    double operations = 0;  ///< Of a factorization, likewise.
    double cost = 0;        ///< Of a factorization and a few solves, in the operations of a matrix product.
    double top_cost = 0;    ///< The master's part of that.
    Index groups = 0;       ///< The length of the list.
  };
  struct Options {
    /// The unknowns whose diagonal entry is mere regularization: free columns and equations. Empty for none.
    std::vector<bool> is_weak;
    /// Called with the bytes of the factor before it is built, to refuse one that will not fit.
    std::function<void(double bytes)> require_memory;
    Stop stop;
  };

  /// `matrix` is from augmented_matrix(), for an A of so many `columns`. All vectors below have the entries of x and
  /// then those of y, and are cut like `vector`. This and every call may throw Stopped.
  AugmentedSystem(Farm& farm, const SparseMatrix& matrix, int columns, const ListHandle& vector, Options options = {});

  [[nodiscard]] const Size& size() const { return size_; }

  /// `diagonal` holds −D and E. Returns how many pivots were lost to rounding, and replaced by larger ones.
  int factorize(ListRef<double> diagonal);
  /// solution += K⁻¹·right_side, so that the same call refines a solution on its residual.
  void add_solution(ListRef<double> right_side, ListRef<double> solution);

 private:
  Threads threads_;
  Stop stop_;
  Size size_;
  int contributions_ = 0;
  Forest top_;
  List<detail::Subtrees> subtrees_;
  Pattern pattern_;
};

}  // namespace bsf::linalg
