// A long point for Cimmino's method, which stays on the workers from step to step, together with the best one so far.
// The rows fetch the entries that they have, and add their moves to those; the master hears a few numbers.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "bsf/farm/pattern.hpp"
#include "problems/lp/rows/cimmino.hpp"

namespace bsf::lp {

class DistributedPoint {
 public:
  struct Coordinate {
    double z = 0;
    double best = 0;
    double scale = 1;
    double sum = 0;  ///< Of Σ ρᵢ, as last measured.
  };

  /// Whether the point would cost the master more than the further messages of this form do.
  static bool pays(const RowList& rows);

  explicit DistributedPoint(RowList& rows);

  /// In scaled coordinates, for the rows' present scale.
  void assign(std::span<const double> point, std::span<const double> best);
  /// z ← z + length·Σρᵢ, and the sums at the new z but for `sum`, which stays here.
  CimminoSums move_and_measure(double length);
  /// Makes z the best point.
  void mark_best() { is_best_ = true; }
  [[nodiscard]] std::vector<double> point();
  /// It lasts until the next call.
  [[nodiscard]] const std::vector<double>& best();
  /// cost·x at the best point.
  [[nodiscard]] double best_cost();

 private:
  RowList* rows_;
  List<Coordinate> coordinates_;
  List<double> x_;
  List<double> sum_;  ///< Zeros between steps.
  List<double> cost_;
  std::optional<std::uint64_t> cost_version_;
  std::vector<double> fetched_best_;
  Pattern columns_;
  std::optional<std::uint64_t> pattern_version_;
  bool is_best_ = false;  ///< The copy waits for the next move.
  bool is_new_ = true;
};

}  // namespace bsf::lp
