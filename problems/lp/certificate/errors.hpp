// How the certificate grades errors. Those of the rows and of each run of columns are gathered apart, and merged.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>

#include "problems/lp/certificate.hpp"
#include "problems/lp/certificate/units.hpp"

namespace bsf::lp {

/// A `near` answer fails, but by no more than an honest solver in doubles may leave: refinement should mend it.
enum class Grade : std::uint8_t { wrong, near, right };

inline constexpr double double_rounding = std::numeric_limits<double>::epsilon();
/// What a sum of 32 digits may lose, as a share of its terms. It counts against the answer.
inline constexpr double summing_error = 0x1p-103;

/// Where the model has no number to give a unit, any error is all of it.
inline double share_of(double error, double unit) {
  return unit > 0 ? std::min(error / unit, std::numeric_limits<double>::max()) : 1;
}

/// A part of a model without a bound but zero, or without a cost, has no unit. It is a cone, whose status no tolerance
/// can change, so its sums are held to their own terms; the cap keeps huge ones from hiding a wrong objective.
inline double unit_or_terms(double unit, double magnitude) {
  if (unit > 0) return unit;
  return magnitude > 0 ? std::min(magnitude, 1.0) : 1;
}

/// Of a ray's sum that should be zero.
inline Grade grade_of_leak(double leak, double magnitude) {
  constexpr double near_leak = 1e-9;
  if (!std::isfinite(magnitude)) return Grade::wrong;
  if (std::abs(leak) <= data_rounding * magnitude) return Grade::right;
  return std::abs(leak) <= near_leak * magnitude ? Grade::near : Grade::wrong;
}

inline bool all_finite(std::span<const double> values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

/// What the errors of the primal or the dual side amount to.
struct SideErrors {
  Grade grade = Grade::right;
  double residual = 0;
  std::int64_t worst = -1;  ///< As in Verdict, like `is_far`.
  bool is_far = false;

  void offer(double candidate, std::int64_t place) {
    if (!(candidate > residual)) return;
    residual = candidate;
    worst = place;
  }
  void merge(const SideErrors& later) {
    grade = std::min(grade, later.grade);
    is_far = is_far || later.is_far;
    offer(later.residual, later.worst);
  }
};

/// Adds errors to a side.
class Grader {
 public:
  static Grader primal(SideErrors& side, double tolerance) { return {side, tolerance, 0}; }
  static Grader dual(SideErrors& side, double tolerance) { return {side, tolerance, 1 / least_unit_share}; }

  /// A variable that is beyond its bound. Returns whether it is near enough to be put on it.
  bool add_variable(double excess, double unit, std::int64_t place) {
    side_.offer(share_of(excess, unit), place);
    if (excess > tolerance_ * unit) side_.grade = Grade::wrong;
    return excess <= tolerance_ * unit;
  }

  /// A sum of terms of this `magnitude` that is beyond `bound` by `excess`, or short of it if that is negative.
  /// `unit` and `typical_term` are functions, since most sums are decided without them.
  template <class Unit, class Typical>
  void add_sum(double excess, double magnitude, double bound, const Unit& unit, const Typical& typical_term,
               std::int64_t place) {
    const double blurred = excess + (data_rounding * magnitude);
    const double surely_allowed = least_unit_share * tolerance_ * std::abs(bound);
    if (blurred <= surely_allowed || (excess <= surely_allowed / 2 && magnitude <= least_far_ * std::abs(bound))) {
      if (excess > 0) side_.offer(excess / std::abs(bound), place);
      return;
    }
    const double its_unit = unit_or_terms(unit(), magnitude);
    side_.is_far = side_.is_far || blurred > tolerance_ * its_unit;
    const bool holds = excess + (summing_error * magnitude) <= tolerance_ * its_unit;
    if (!holds) excess += summing_error * magnitude;
    if (excess > 0) side_.offer(share_of(excess, its_unit), place);
    if (holds) return;
    const bool is_near = excess <= (tolerance_ * (typical_term() + std::abs(bound))) + (double_rounding * magnitude);
    side_.grade = std::min(side_.grade, is_near ? Grade::near : Grade::wrong);
  }

 private:
  /// A sum whose terms are no more than `least_far` times its bound is not looked at for being far.
  Grader(SideErrors& side, double tolerance, double least_far)
      : side_(side), tolerance_(tolerance), least_far_(least_far) {}

  SideErrors& side_;
  double tolerance_;
  double least_far_;
};

/// Σ |multiplier| · |distance to the bound that it points to|
struct Gap {
  double sum = 0;
  double of_rounding = 0;  ///< What rounding an exact answer to doubles may put into it.

  void merge(const Gap& other) {
    sum += other.sum;
    of_rounding += other.of_rounding;
  }
};

/// A tail is the rounding error of its head, and no way to move it.
inline void drop_unless_tail(std::vector<double>& tails, const std::vector<double>& heads) {
  const auto fits = [](double tail, double head) { return std::abs(tail) <= double_rounding * std::abs(head); };
  if (!std::ranges::equal(tails, heads, fits)) tails.clear();
}

/// Puts a number of 32 digits on a double.
inline void set_exactly(std::vector<double>& heads, std::vector<double>& tails, int k, double value) {
  heads[k] = value;
  if (!tails.empty()) tails[k] = 0;
}

}  // namespace bsf::lp
