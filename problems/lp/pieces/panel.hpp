// A panel is a piece of columns with their costs and bounds, and an answer's values on them: a slice of the model that
// the certificate can check where it lies. These are the jobs of a list of panels.
#pragma once

#include <span>
#include <vector>

#include "problems/lp/pieces/piece.hpp"
#include "problems/lp/spread_columns.hpp"

namespace bsf::lp {

struct Panel : Piece {
  /// What ColumnUnits gives for each column. Empty for a generated model, whose sizes are all 1.
  struct Units {
    std::vector<double> of_column;
    std::vector<double> of_reduced_cost;
    std::vector<double> typical_price_term;
  };

  Frame frame;  ///< Its columns and the model's sense; empty while the master holds the model's.
  Units units;
  std::vector<double> x;             ///< Of all its columns, or empty.
  std::vector<double> reduced_cost;  ///< Of its own slice, or empty.
  std::uint64_t digest = 0;          ///< As NoticeChanges last found it.
};

/// Gives each generated panel its frame, and sums the right side.
struct GenerateFrame {
  static constexpr bool sets_up = true;
  struct Order {
    Recipe recipe;
    TimeLeft time;
  };
  using Result = std::vector<double>;
  static void map(const Order& order, Panel& panel, Result& right_side);
};

struct FindTraits {
  static constexpr bool sets_up = true;
  using Order = Nothing;
  using Result = SpreadColumns::Traits;
  static void map(const Order& order, const Panel& panel, Result& result);
};

struct FindContents {
  using Order = Nothing;
  using Result = SpreadColumns::Contents;
  static void map(const Order& order, const Panel& panel, Result& result);
};

/// Whether a value, cost or bound has changed since this job last ran. The digests stay in the panels: as a result they
/// would turn the rounding that differs between partitions into a finding of `bsf check`.
struct NoticeChanges {
  using Order = Nothing;
  using Result = bool;
  static void map(const Order& order, Panel& panel, Result& has_changed);
  static void reduce(Result& left, const Result& right) { left = left || right; }
};

struct GatherFrame {
  using Order = Nothing;
  struct Result {
    std::vector<double> cost;
    std::vector<double> lower;
    std::vector<double> upper;
    Names names;
    void merge(const Result& later);
  };
  static void map(const Order& order, const Panel& panel, Result& result);
};

struct GatherAnswer {
  using Order = Nothing;
  struct Result {
    std::vector<double> x;
    std::vector<double> reduced_cost;
    void merge(const Result& later);
  };
  static void map(const Order& order, const Panel& panel, Result& result);
};

// One job for each of the ColumnChecks.

struct CheckValues {
  using Order = double;
  using Result = ValueSums;
  static void map(const Order& tolerance, Panel& panel, Result& result);
};

struct CheckPrices {
  using Order = Pricing;
  using Result = PriceSums;
  static void map(const Order& pricing, Panel& panel, Result& result);
};

struct CheckCombination {
  using Order = std::span<const double>;
  using Result = CombinationSums;
  static void map(const Order& ray, Panel& panel, Result& result);
};

struct FindAllowedPart {
  using Order = std::span<const Nonzero>;
  using Result = Concatenation<Nonzero>;
  static void map(const Order& ray, Panel& panel, Result& result);
};

struct CheckDirection {
  using Order = std::span<const Nonzero>;
  using Result = DirectionSums;
  static void map(const Order& ray, Panel& panel, Result& result);
};

}  // namespace bsf::lp
