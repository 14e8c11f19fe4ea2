// The model as Newton sees it:  A x − s = 0,  with the row bounds on the slacks s.
// The columns of A live in the workers' cells. The rows, with their slacks and duals, live in slices on the workers
// too.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "bsf/run/run.hpp"
#include "problems/lp/pieces/panel_list.hpp"
#include "problems/lp/scaling/sinkhorn.hpp"
#include "problems/newton/cells/row_jobs.hpp"
#include "problems/newton/cells/setup_jobs.hpp"
#include "problems/newton/scheme.hpp"

namespace bsf::newton {

/// The metric in which x moves away from x̂.
enum class Metric : std::uint8_t { scaled, euclidean };

/// The rows, and the vectors beside them that the cells read and add to.
struct Slices {
  Slices(Farm& farm, int count);

  List<Row> rows;
  List<double> scale;      ///< R: the rows of R A W^½ have entries of about one size, and its columns have length 1.
  List<double> dual;       ///< u
  List<double> direction;  ///< d
  List<RowSums> sums;      ///< Zero between gradients.
};

/// Names a grid's lists, for the body of a loop.
struct GridRef {
  ListRef<Cell> cells;
  ListRef<Row> rows;
  ListRef<double> dual;
  ListRef<double> direction;
  ListRef<RowSums> sums;
  PatternRef pattern;
};

class Grid final : public lp::Operator {
 public:
  /// Deals out a model that the master holds, which must outlive this. A caller that has asked has_long_lines() gives
  /// the answer, which spares a pass over the model.
  Grid(Run& run, const Parameters& parameters, const lp::Model& model, std::optional<bool> long_lines = {});
  /// Has the cells build their own columns, and gives the source its row_frame().
  Grid(Run& run, const Parameters& parameters, lp::Source& source, bool long_lines = false);

  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] int rows() const { return shape_.rows; }
  [[nodiscard]] int columns() const { return shape_.columns; }
  [[nodiscard]] const Weigh::Result& sizes() const { return sizes_; }
  List<Cell>& cells() { return *cells_; }
  Slices& slices() { return slices_; }
  /// For the cells' use of any vector that is cut like the slices.
  [[nodiscard]] PatternRef pattern() const { return pattern_; }
  [[nodiscard]] GridRef ref() const {
    return {*cells_, slices_.rows, slices_.dual, slices_.direction, slices_.sums, pattern_};
  }
  /// A copy of R on the master.
  std::span<const double> row_scale();

  /// Scales, with the model's own bounds and costs. Its columns' may lie in the cells only.
  void load_model(const lp::Frame& frame, Metric metric);
  /// The same with those of any whole frame. A slack weighs `slack_weight` scaled columns.
  void load(const lp::Frame& frame, Metric metric, double slack_weight);
  /// Brings the columns' part of a spread model's frame to the master.
  void complete_frame();
  /// Sends a change, which `frame` already holds, to the cells and rows that it touches.
  void amend(const lp::Frame& frame, const lp::Update& update);

  /// An answer whose values are `part`, or which has none. They stay in the cells if the loaded frame does.
  lp::Solution answer(Status status, std::optional<Part> part);

  lp::Product times(std::span<const double> x) override { return cells_->times(x); }
  lp::Product transposed_times(std::span<const double> y) override { return cells_->transposed_times(y); }
  [[nodiscard]] const lp::SparseMatrix* entries() const override {
    return source_ != nullptr ? source_->entries() : entries_;
  }

 private:
  Grid(Run& run, const Parameters& parameters, const lp::Shape& shape);
  [[nodiscard]] lp::Storage storage() const { return lp::uniform_storage(shape_.rows, density(shape_)); }
  [[nodiscard]] lp::Cut cut_into(std::vector<Range> panels) const;
  void start_from_geometric(std::span<const double> row_factors);
  void set_up_cells(const Stop& stop);
  void find_pattern();
  void scale(const lp::Frame& frame, Metric metric, double slack_weight);

  lp::Shape shape_;
  const lp::SparseMatrix* entries_ = nullptr;
  lp::Source* source_ = nullptr;
  bool is_spread_ = false;        ///< The cells hold the model's frame,
  bool uses_own_frames_ = false;  ///< and have loaded that one.
  Plan plan_;
  Slices slices_;
  std::shared_ptr<lp::PanelList<Cell>> cells_;
  Pattern pattern_;
  lp::Sinkhorn balancing_;  ///< What loading does to R in the scaled metric.
  bool is_unscaled_ = true;
  std::vector<double> row_scale_;  ///< Empty until it is asked for.
  Weigh::Result sizes_;
};

/// Whether a large model has hardly a short line. Presolve then finds little, and its rows balance in a few passes.
bool has_long_lines(const lp::Model& model);
bool has_long_lines(lp::Source& source);

}  // namespace bsf::newton
