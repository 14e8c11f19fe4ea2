// A model's columns that lie on the ranks, with an answer's values and reduced costs beside them. The master then holds
// O(rows) numbers: the rows' bounds, activities and duals.
#pragma once

#include <cstdint>

#include "problems/lp/certificate/column_checks.hpp"

namespace bsf::detail {
class ListOutput;
}

namespace bsf::lp {

struct ColumnListing;

class SpreadColumns : public ColumnChecks {
 public:
  struct Traits {
    bool has_costs = false;
    bool has_crossed_bounds = false;
    bool has_ascii_names = true;
    void merge(const Traits& other);
  };
  /// Of the answer.
  struct Contents {
    bool has_values = false;
    bool has_reduced_costs = false;
    bool is_finite = true;
    void merge(const Contents& other);
  };

  [[nodiscard]] virtual Traits traits() const = 0;
  virtual Contents contents() = 0;
  /// A number that rises whenever a value, cost or bound has changed.
  virtual std::uint64_t version() = 0;
  /// Null for a generated model. The first call finds them, and those of the columns.
  virtual const RowUnits* row_units() = 0;
  /// Appends the columns' lines to a solution file.
  virtual void write(const ColumnListing& listing, detail::ListOutput& out) = 0;
  /// Brings the costs, bounds and names to the master.
  virtual void gather_into(Frame& frame) = 0;
  /// Likewise the values and reduced costs.
  virtual void gather_into(Solution& solution) = 0;
};

/// Brings an answer to the master, unless it is there.
void gather(Solution& solution);
/// Wherever it lies.
SpreadColumns::Contents contents_of(const Solution& solution);

}  // namespace bsf::lp
