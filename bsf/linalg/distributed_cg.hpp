// Conjugate gradients for (H + diag(shift)) x = b on distributed vectors, with a diagonal preconditioner M. All steps
// run on the workers for one order.
//
// A step has one all-reduce, where the textbook has two: the next ρ = r·M⁻¹r is predicted from dot products that are
// known before α is, and computed afresh in the next step, so that no error piles up (Meurant's form; Chen and Carson
// call it predict-and-recompute).
#pragma once

#include <utility>

#include "bsf/farm/farm.hpp"

namespace bsf::linalg {

/// One equation.
struct CgRow {
  double residual = 0;  ///< b at the start.
  double shift = 0;
  double inverse_diagonal = 1;  ///< M⁻¹
  double weight = 1;            ///< A residual is measured by Σ weight · r².
};

namespace detail {

template <class Number>
struct CgVectors {
  Writes<double> x;
  Writes<Number> p;
  Writes<Number> q;
};

/// x = 0,  p = M⁻¹r,  q = 0
template <class Number>
struct CgStart {
  using Order = CgVectors<Number>;
  using Result = Nothing;
  static void map(const Order& vectors, const CgRow& row, Result& /*result*/, Index i) {
    vectors.x[i] = 0;
    vectors.p[i] = static_cast<Number>(row.inverse_diagonal * row.residual);
    vectors.q[i] = 0;
  }
};

struct CgSums {
  /// Of r and q in some diagonal metric.
  struct Gram {
    double rr = 0;
    double rq = 0;
    double qq = 0;

    /// ‖r − α q‖²
    [[nodiscard]] double after(double alpha) const { return rr - (2 * alpha * rq) + (alpha * alpha * qq); }
    Gram operator+(const Gram& other) const { return {rr + other.rr, rq + other.rq, qq + other.qq}; }
  };

  double curvature = 0;  ///< p·q
  Gram preconditioned;
  Gram weighted;

  void merge(const CgSums& other) {
    *this = {curvature + other.curvature, preconditioned + other.preconditioned, weighted + other.weighted};
  }
};

/// All dot products of a step, whose whole product is q + shift·p.
template <class Number>
struct CgDots {
  using Order = CgVectors<Number>;
  using Result = CgSums;
  static void map(const Order& vectors, const CgRow& row, Result& sums, Index i) {
    const double p = vectors.p[i];
    const double q = vectors.q[i] + (row.shift * p);
    const double r = row.residual;
    const auto gram = [&](double metric) { return CgSums::Gram{r * metric * r, r * metric * q, q * metric * q}; };
    sums.merge({p * q, gram(row.inverse_diagonal), gram(row.weight)});
  }
};

/// x += α p,  r −= α (q + shift·p),  p = M⁻¹r + β p,  q = 0
template <class Number>
struct CgUpdate {
  struct Order {
    double alpha = 0;
    double beta = 0;
    CgVectors<Number> vectors;
  };
  using Result = Nothing;
  static void map(const Order& order, CgRow& row, Result& /*result*/, Index i) {
    const double p = order.vectors.p[i];
    order.vectors.x[i] += order.alpha * p;
    row.residual -= order.alpha * (std::exchange(order.vectors.q[i], 0) + (row.shift * p));
    order.vectors.p[i] = static_cast<Number>((row.inverse_diagonal * row.residual) + (order.beta * p));
  }
};

struct CgProgress {
  double tolerance = 0;
  double target = 0;
  int steps = 0;
  double alpha = 0;
  double beta = 0;
  bool has_converged = false;  ///< After the update by α.

  /// Returns false if there is no step to take.
  bool take(const CgSums& sums);
};

template <class Number, class System>
struct CgStep {
  System system;
  ListRef<CgRow> rows;
  CgVectors<Number> vectors;
  CgProgress progress;

  bool operator()(Team team) {
    if (progress.steps == 0) {
      system.prepare(team);
      team.step<CgStart<Number>>(rows, vectors);
    }
    system.multiply(team);
    if (!progress.take(team.step<CgDots<Number>>(rows, vectors))) return true;
    team.step<CgUpdate<Number>>(rows, {progress.alpha, progress.beta, vectors});
    return progress.has_converged;
  }
};

}  // namespace detail

/// p and q are of the type `Number`. With float, half as much travels, which suits a well-conditioned system that is
/// solved to a few digits; x and the residual stay doubles.
template <class Number>
class DistributedCg {
 public:
  /// `x` gets the solutions. It and `rows` are cut alike, and outlive this.
  DistributedCg(Farm& farm, ListRef<CgRow> rows, const List<double>& x)
      : farm_(farm), rows_(rows), x_(x), p_(farm.open<Number>(x.partition())), q_(farm.open<Number>(x.partition())) {}

  [[nodiscard]] const List<Number>& p() const { return p_; }
  [[nodiscard]] const List<Number>& q() const { return q_; }

  /// `system` travels. Its `prepare(Team)` fills the rows, and its `multiply(Team)` adds H·p() to q().
  /// Starts from x = 0, and ends when the residual is at most `tolerance` of b, or at a direction along which the
  /// matrix is not positive. Returns the number of steps. May throw Stopped.
  template <class System>
  int solve(const System& system, double tolerance, int most_steps, const Stop& stop) {
    detail::CgStep<Number, System> step{system, rows_, {x_, p_, q_}, {tolerance}};
    if (!farm_.repeat(step, most_steps, stop).has_ended) stop.check();
    return step.progress.steps;
  }

 private:
  Farm& farm_;
  ListRef<CgRow> rows_;
  ListRef<double> x_;
  List<Number> p_;
  List<Number> q_;
};

}  // namespace bsf::linalg
