// The least-squares kernel of the exact projection: an updated QR factorization of the active rows.
//
// A row with one entry (a bound) pins its variable and stays out of the factorization. The other k normals, with the
// pinned variables struck out, are the columns of N = Q R, with Q orthonormal (n x k) and R upper triangular. Adding
// or removing a member costs O(n k): Gram-Schmidt with reorthogonalization, and plane rotations.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "problems/lp/pieces/lines.hpp"

namespace bsf::quest {

/// A row that owns its entries. A dense one has no columns, and a sparse one's rise.
struct Normal {
  std::vector<int> columns;
  std::vector<double> values;

  [[nodiscard]] lp::AnyLine view() const { return lp::AnyLine::of(values, columns); }
  [[nodiscard]] double times(std::span<const double> x) const { return lp::times(view(), x); }
  bool operator==(const Normal&) const = default;
};

/// lower <= <normal, x> <= upper with a normal of length 1 (or 0), and its part in the current projection.
struct Constraint {
  std::size_t id = 0;  ///< the row's place in the farm's list
  Normal normal;
  double lower = 0;
  double upper = 0;
  double scale = 1;  ///< the factor that took the model's row to this one

  int side = 0;           ///< +1 or -1 while active at the upper or the lower bound, else 0
  double multiplier = 0;  ///< has the sign of `side`, unless the row is an equality
  double tolerated = 0;   ///< a violation up to this is rounding error that no move can mend

  [[nodiscard]] double bound() const { return side > 0 ? upper : lower; }
  [[nodiscard]] bool pins() const { return normal.values.size() == 1 && normal.values[0] != 0; }
  [[nodiscard]] int pinned_column() const { return normal.view().index(0); }
  [[nodiscard]] bool equality() const { return lower == upper; }
};

/// v = sum of weights[p] * member(p).normal, plus a residual that is orthogonal to every member.
struct Split {
  std::vector<double> weights;
  std::vector<double> residual;
  double residual_norm = 0;
  std::vector<double> coordinates;  ///< Q' v
};

class ActiveSet {
 public:
  /// A unit normal whose residual is shorter than this counts as a combination of the members.
  static constexpr double dependent = 1e-11;

  explicit ActiveSet(std::size_t dimension) : dimension_(dimension) {}

  [[nodiscard]] std::size_t size() const { return rows_.size() + pins_.size(); }
  [[nodiscard]] bool only_pins() const { return rows_.empty(); }
  /// Positions change with every add and remove.
  [[nodiscard]] Constraint& member(std::size_t position) const {
    return *(position < rows_.size() ? rows_[position] : pins_[position - rows_.size()]);
  }

  void split(lp::AnyLine v, Split& result) const;
  /// The same with the weights refined, and zero where they are mere rounding error: for certificates.
  void split_refined(lp::AnyLine v, Split& result) const;
  /// Moves x to the nearest point at which every member is at its bound.
  void move_onto_face(std::span<double> x) const;

  /// Takes the split of the constraint's own normal, which a pin does not need while only_pins(). The constraint must
  /// stay in place until it is removed.
  void add(Constraint& constraint, const Split& normal);
  void remove(std::size_t position);
  void remove(const Constraint& constraint);
  /// Factorizes afresh once updates have piled up rounding errors, dropping members that turn out dependent.
  void refresh();

 private:
  void orthogonalize(Split& result) const;
  void pin(Constraint& constraint, const Split& normal);
  void unpin(std::size_t position);
  void remove_row(std::size_t position);

  std::size_t dimension_;
  std::vector<Constraint*> rows_;
  std::vector<Constraint*> pins_;
  std::vector<std::vector<double>> q_;  // columns of Q, zero at pinned variables
  std::vector<std::vector<double>> r_;  // rows of R, each of length k
  std::size_t removals_ = 0;
};

}  // namespace bsf::quest
