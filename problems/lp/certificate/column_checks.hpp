// The certificate's loops over the columns. Each gives a few sums, or a vector over the rows, so that it can run
// wherever a run of columns lies, and the runs' results be merged.
#pragma once

#include <span>
#include <vector>

#include "bsf/farm/partition.hpp"
#include "problems/lp/certificate/errors.hpp"
#include "problems/lp/nonzeros.hpp"

namespace bsf::lp {

struct ValueSums {
  bool is_point = true;  ///< There are values, and they are finite. Otherwise the rest means nothing.
  SideErrors errors;
  AccurateSum objective;
  Product activity;
  void merge(const ValueSums& later);
};

struct Pricing {
  std::span<const double> dual;
  std::span<const double> dual_tail;
  double objective = 0;
  double tolerance = 0;
};

struct PriceSums {
  bool is_finite = true;
  SideErrors errors;
  Gap gap;
  void merge(const PriceSums& later);
};

struct CombinationSums {
  Grade grade = Grade::right;  ///< Of the entries of Aᵀy that point to an infinite bound, and so must be zero.
  DoubleDouble greatest;       ///< Of yᵀA x within the columns' bounds.
  void merge(const CombinationSums& later);
};

struct DirectionSums {
  Product moved;      ///< A d
  DoubleDouble gain;  ///< Of the objective, along d.
  double unit = 0;    ///< Σ |dⱼ| · the unit of reduced cost j
  void merge(const DirectionSums& later);
};

/// A model's columns, and an answer's values and reduced costs on them.
class ColumnChecks {
 public:
  virtual ~ColumnChecks() = default;
  [[nodiscard]] virtual int columns() const = 0;
  /// Puts the values that are within the tolerance of their bounds on them, and forgets the reduced costs.
  virtual ValueSums check_values(double tolerance) = 0;
  /// After check_values(). Sets the reduced costs.
  virtual PriceSums check_prices(const Pricing& pricing) = 0;
  /// For a ray y over the rows.
  virtual CombinationSums check_combination(std::span<const double> ray) = 0;
  /// The entries of a ray over the columns that no finite bound forbids.
  virtual std::vector<Nonzero> allowed_part(std::span<const Nonzero> ray) = 0;
  virtual DirectionSums check_direction(std::span<const Nonzero> ray) = 0;
};

/// For columns in this process: those of a whole model, or of one of its panels. All arguments outlive this.
class HeldColumns final : public ColumnChecks {
 public:
  struct Answer {
    std::vector<double>& x;
    std::vector<double>& x_tail;
    std::vector<double>& reduced_cost;
  };
  /// Where the frame's columns lie in the model.
  struct Place {
    int rows = 0;
    Index first = 0;
    Range own;  ///< The columns to check, counted from the first. Aᵀy and the reduced costs have these entries only.
  };

  HeldColumns(const Frame& frame, Operator& matrix, ColumnUnits& units, Answer answer, Place place)
      : frame_(frame), matrix_(matrix), units_(units), answer_(answer), place_(place) {}
  HeldColumns(const Frame& frame, Operator& matrix, ColumnUnits& units, Solution& solution)
      : HeldColumns(frame, matrix, units, {solution.x, solution.x_tail, solution.reduced_cost},
                    {frame.rows(), 0, {0, frame.columns()}}) {}

  [[nodiscard]] int columns() const override { return frame_.columns(); }
  ValueSums check_values(double tolerance) override;
  PriceSums check_prices(const Pricing& pricing) override;
  CombinationSums check_combination(std::span<const double> ray) override;
  std::vector<Nonzero> allowed_part(std::span<const Nonzero> ray) override;
  DirectionSums check_direction(std::span<const Nonzero> ray) override;

 private:
  [[nodiscard]] int begin() const { return static_cast<int>(place_.own.begin); }
  [[nodiscard]] std::int64_t place_of(int j) const { return place_.rows + place_.first + j; }
  [[nodiscard]] DoubleDouble value(int j) const {
    return {answer_.x[j], answer_.x_tail.empty() ? 0 : answer_.x_tail[j]};
  }
  void check_price(int j, double multiplier, double magnitude, const Pricing& pricing, PriceSums& sums);

  const Frame& frame_;
  Operator& matrix_;
  ColumnUnits& units_;
  Answer answer_;
  Place place_;
};

/// The residual of a reduced cost is taken for a change of its cost below this share of the tolerance, and is then
/// not multiplied by the distance to a far bound.
inline constexpr double negligible_share = 1e-3;

}  // namespace bsf::lp
