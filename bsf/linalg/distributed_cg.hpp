// Conjugate gradients for (H + diag(shift)) x = b on distributed vectors, with a diagonal preconditioner M. All steps
// run on the workers for one order.
//
// A step has one all-reduce, where the textbook has two: the next ρ = r·M⁻¹r is predicted from dot products that are
// known before α is, and computed afresh in the next step, so that no error piles up (Meurant's form; Chen and Carson
// call it predict-and-recompute).
#pragma once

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

struct CgVectors {
  Writes<double> x;
  Writes<double> p;
  Writes<double> q;
};

/// x = 0,  p = M⁻¹r,  q = 0
struct CgStart {
  using Order = CgVectors;
  using Result = Nothing;
  static void map_range(const Order& order, std::span<CgRow> rows, Result& result, Range range);
};

/// q += shift·p, which completes the product, and all dot products of the step.
struct CgDots {
  using Order = CgVectors;
  /// Of r and q in some diagonal metric.
  struct Gram {
    double rr = 0;
    double rq = 0;
    double qq = 0;
    /// ‖r − α q‖²
    [[nodiscard]] double after(double alpha) const { return rr - (2 * alpha * rq) + (alpha * alpha * qq); }
  };
  struct Result {
    double curvature = 0;  ///< p·q
    Gram preconditioned;
    Gram weighted;
    void merge(const Result& other);
  };
  static void map_range(const Order& order, std::span<CgRow> rows, Result& result, Range range);
};

/// x += α p,  r −= α q,  p = M⁻¹r + β p,  q = 0
struct CgUpdate {
  struct Order {
    double alpha = 0;
    double beta = 0;
    CgVectors vectors;
  };
  using Result = Nothing;
  static void map_range(const Order& order, std::span<CgRow> rows, Result& result, Range range);
};

struct CgProgress {
  ListRef<CgRow> rows;
  CgVectors vectors;
  double tolerance = 0;
  double target = 0;
  int steps = 0;

  /// The rest of a step, once q holds H p. Returns whether it was the last.
  bool advance(Team team);
};

template <class System>
struct CgStep {
  System system;
  CgProgress progress;

  bool operator()(Team team) {
    if (progress.steps == 0) {
      system.prepare(team);
      team.step<CgStart>(progress.rows, progress.vectors);
    }
    system.multiply(team);
    return progress.advance(team);
  }
};

}  // namespace detail

class DistributedCg {
 public:
  /// The system's vectors are cut like `x`, which gets the solutions and outlives this.
  DistributedCg(Farm& farm, const List<double>& x);

  List<CgRow>& rows() { return rows_; }
  [[nodiscard]] const List<double>& p() const { return p_; }
  [[nodiscard]] const List<double>& q() const { return q_; }

  /// `system` travels. Its `prepare(Team)` fills rows(), and its `multiply(Team)` adds H·p() to q().
  /// Starts from x = 0, and ends when the residual is at most `tolerance` of b, or at a direction along which the
  /// matrix is not positive. Returns the number of steps. May throw Stopped.
  template <class System>
  int solve(const System& system, double tolerance, int most_steps, const Stop& stop) {
    detail::CgStep<System> step{system, {rows_, {x_, p_, q_}, tolerance}};
    if (!farm_.repeat(step, most_steps, stop).has_ended) stop.check();
    return step.progress.steps;
  }

 private:
  Farm& farm_;
  ListRef<double> x_;
  List<CgRow> rows_;
  List<double> p_;
  List<double> q_;
};

}  // namespace bsf::linalg
