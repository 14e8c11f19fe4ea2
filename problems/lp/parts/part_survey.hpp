// A part's side of a survey (certificate/search.hpp). Its columns are whole, and are sized as in one process. A row
// runs through all parts, so its quantiles take two steps: each part counts its terms, and then gives the few that the
// master has found to be the row's samples.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bsf/farm/reductions.hpp"
#include "problems/lp/certificate/search.hpp"
#include "problems/lp/nonzeros.hpp"
#include "problems/lp/parts/model_part.hpp"

namespace bsf::lp {

/// On the primal side the rows are the constraints, and on the dual side the variables.
enum class SurveySide : std::uint8_t { primal, dual };

class PartSurvey {
 public:
  explicit PartSurvey(const Model& model) : model_(model), places_(model.matrix.rows + 1, -1) {}

  void open(SurveySide new_side, std::span<const double> row_sizes);
  std::vector<double>& row_sizes() { return is_primal() ? search->constraints : search->found.variables; }
  LineQueue& waiting_rows() { return is_primal() ? search->waiting_constraints : search->waiting_variables; }
  LineQueue& waiting_columns() { return is_primal() ? search->waiting_variables : search->waiting_constraints; }
  [[nodiscard]] bool is_primal() const { return side_ == SurveySide::primal; }
  /// The size that an entry suggests for its row.
  [[nodiscard]] double term(int j, double entry) const {
    return is_primal() ? std::abs(entry) * search->found.variables[j] : search->constraints[j] / std::abs(entry);
  }

  /// Calls visit(place in `rows`, column, entry), for each row in the order of its columns. The objective counts as a
  /// row after the last one.
  template <class Visit>
  void for_each_entry(std::span<const int> rows, const Visit& visit);

  std::optional<Search> search;

 private:
  const Model& model_;
  SurveySide side_ = SurveySide::primal;
  std::vector<int> places_;
  std::optional<SparseMatrix> by_rows_;
};

/// What the master learns from a step on the columns.
struct ColumnFindings {
  std::vector<int> waiting_rows;
  std::vector<Nonzero> lowered_rows;
  double strictness = 1;
  void merge(const ColumnFindings& other);
};

struct StartSurvey {
  static constexpr bool sets_up = true;
  struct Order {
    SurveySide side = SurveySide::primal;
    std::span<const double> row_sizes;  ///< For the primal side.
  };
  using Result = ColumnFindings;
  static void map(const Order& order, ModelPart& part, Result& result);
};

/// One of the SearchLevels' steps whose lines are the columns.
struct SurveyColumns {
  static constexpr bool sets_up = true;
  enum class Step : std::uint8_t { variables_from_data, variables, own_sizes, constraints };
  struct Order {
    Step step = Step::variables;
    std::span<const Nonzero> row_sizes;  ///< Those that have changed.
    std::span<const int> disagreeing_rows;
  };
  using Result = ColumnFindings;
  static void map(const Order& order, ModelPart& part, Result& result);
};

/// Of one row in one part.
struct RowTerms {
  int part = 0;
  int place = 0;  ///< In the order's rows.
  int count = 0;  ///< Of the terms that Sizes takes.
  double least = infinity;
  double largest = 0;
};

/// Also queues the rows' columns.
struct CountRowTerms {
  static constexpr bool sets_up = true;
  using Order = std::span<const int>;
  using Result = Concatenation<RowTerms>;
  static void map(const Order& rows, ModelPart& part, Result& result, Index number);
};

struct SampleRowTerms {
  static constexpr bool sets_up = true;
  /// A part gives the terms `first`, `first` + `stride`, ... of a row.
  struct Wanted {
    int part = 0;
    int place = 0;
    int first = 0;
    int stride = 0;
  };
  struct Order {
    std::span<const int> rows;
    std::span<const Wanted> wanted;  ///< By rising part.
  };
  using Result = Concatenation<Nonzero>;  ///< Places and terms.
  static void map(const Order& order, ModelPart& part, Result& result, Index number);
};

/// Keeps the columns' units of the side that has been surveyed. The dual side is the last.
struct KeepColumnUnits {
  static constexpr bool sets_up = true;
  using Order = double;
  using Result = Nothing;
  static void map(const Order& strictness, ModelPart& part, Result& result);
};

/// For each row, its entries in columns that are not fixed.
struct CountMovingEntries {
  static constexpr bool sets_up = true;
  using Order = Nothing;
  using Result = std::vector<int>;
  static void map(const Order& order, const ModelPart& part, Result& counts);
};

}  // namespace bsf::lp
