// Quest: a feasible point by Cimmino's method. With rho_i the move that takes x onto a violated row i,
//
//   x <- x + lambda * L * sum of rho_i,   0 < lambda < 2,
//
// where the rule sets L. The NSLP paper's a_i, b_i and m are the finite sides of the rows and of the column bounds.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "problems/lp/rows/distributed_point.hpp"
#include "problems/lp/rows/stepper.hpp"
#include "problems/quest/projector.hpp"

namespace bsf::quest {

enum class Rule : std::uint8_t {
  automatic,     ///< extrapolated while that converges fast, then projection
  paper,         ///< L = 1 / m
  violated,      ///< L = 1 / (rows violated)
  extrapolated,  ///< L = sum of |rho_i|^2 / |sum of rho_i|^2
  projection     ///< the exact projection, which ends in finitely many steps or proves infeasibility
};

struct Settings {
  Rule rule = Rule::automatic;
  double relaxation = 1.8;  ///< lambda
  double tolerance = 1e-8;

  void declare(Keys& parameters);
  /// `rule: paper` works in the model's own coordinates, as the NSLP paper does.
  [[nodiscard]] bool scales() const { return rule != Rule::paper; }
};

class Quest final : public lp::Stepper {
 public:
  Quest(const Settings& settings, lp::RowList& rows, Projector& projector, std::span<const double> start);

  /// Begins a new search.
  void restart(std::span<const double> start);
  /// Lets the automatic rule turn to the projection only once Cimmino's steps have cost a good part of what that
  /// would, and never if the factorization would be huge.
  void delay_projection();

  /// Moves once and tests the new point against the same data. Answers `feasible`, `infeasible` or `stalled`.
  std::optional<lp::Solution> step() override;
  [[nodiscard]] Standing standing() const override;
  void keep(Run& run, std::vector<Kept>& guards) override;

 private:
  struct State {
    std::vector<double> point;
    std::vector<double> best;  // the point with the least sum of squared distances, on the present data
    double best_squares = lp::infinity;
    double best_violation = lp::infinity;
    double marked_squares = lp::infinity;  // best_squares when progress was last judged
    std::int64_t steps = 0;
    bool projecting = false;
  };

  /// Moves the point by length·Σρᵢ first.
  void measure(double length = 0);
  /// Brings state_ up to date with a point that is on the workers.
  void fetch_points();
  [[nodiscard]] double length() const;
  [[nodiscard]] bool is_slow(std::int64_t window, double factor);
  std::optional<lp::Solution> relax();
  std::optional<lp::Solution> project();

  Settings settings_;
  lp::RowList* rows_;
  Projector* projector_;
  State state_;
  std::unique_ptr<lp::DistributedPoint> distributed_;
  bool is_distributed_ = false;  // state_'s two points are out of date
  lp::CimminoSums sums_;         // at state_.point
  std::uint64_t version_ = 0;    // of the rows, when sums_ was measured
  double steps_before_projection_ = 0;
};

}  // namespace bsf::quest
