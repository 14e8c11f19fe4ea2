// Cutting a model into row blocks, and scaling its columns.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "problems/lp/rows/row_list.hpp"
#include "problems/lp/scaling/sinkhorn.hpp"
#include "problems/lp/source.hpp"

namespace bsf::lp {
namespace {

constexpr double row_overhead = 8;  // the work of visiting a row, in nonzeros
constexpr double most_block_weight = 1 << 17;
constexpr Sinkhorn equilibration{.rule = Sinkhorn::Rule::power_of_two, .most_passes = 30, .tolerance = 1.5};

struct Blocks {
  Cut cut;
  std::vector<double> weights;
};

/// Blocks of about equal work, several for each lane. One holds rows of the model or bounds of columns, never both.
Blocks cut_blocks(const Shape& shape, std::span<const double> row_work, int lanes) {
  Blocks blocks{{.shape = shape, .by_rows = true, .storage = Storage::mixed}};
  const auto append = [&](std::span<const double> work, Index first) {
    if (work.empty()) return;
    const double total = std::accumulate(work.begin(), work.end(), 0.0);
    const auto per_lane = static_cast<Index>(std::ceil(total / (most_block_weight * lanes)));
    for (const Range range : split_by_weight(work, std::min<Index>(per_lane * lanes, std::ssize(work)))) {
      blocks.cut.ranges.push_back({first + range.begin, first + range.end});
      blocks.weights.push_back(std::accumulate(work.begin() + range.begin, work.begin() + range.end, 0.0));
    }
  };
  append(row_work, 0);
  append(std::vector<double>(shape.columns, row_overhead), shape.rows);
  return blocks;
}

struct SetBounds {
  static constexpr bool sets_up = true;
  struct Order {
    std::span<const double> lower;
    std::span<const double> upper;
  };
  using Result = Nothing;
  static void map(const Order& order, RowBlock& block, Result& /*result*/) {
    block.lower.assign(order.lower.begin(), order.lower.end());
    block.upper.assign(order.upper.begin(), order.upper.end());
    for (auto* values : {&block.norm, &block.activity, &block.uncertainty}) values->resize(block.size());
  }
};

struct MeasureRows {
  using Order = std::span<const double>;
  using Result = Nothing;
  static void map(const Order& scale, RowBlock& block, Result& /*result*/) {
    for (int i = 0; i < block.size(); ++i) block.measure(i, scale);
  }
};

struct CountLongRows {
  using Order = Nothing;
  using Result = std::size_t;
  static void map(const Order& /*order*/, const RowBlock& block, Result& count) {
    for (int i = 0; i < block.size(); ++i) count += block.matrix.length(i) > 1 ? 1 : 0;
  }
};

}  // namespace

RowList::RowList(Run& run, Source& source) : farm_(&run.farm()) {
  if (source.recipe() != nullptr && make_generator(*source.recipe())->by_rows()) {
    generate(run, source);
  } else {
    deal(run, source.model());
  }
}

RowList::RowList(Run& run, const Model& model) : farm_(&run.farm()) { deal(run, model); }

void RowList::deal(Run& run, const Model& model) {
  const Shape shape{model.rows(), model.columns(), static_cast<double>(model.matrix.nonzeros())};
  run.require_memory(12 * shape.nonzeros, 12 * shape.nonzeros);
  frame_ = model;
  entries_ = &model.matrix;
  const SparseMatrix transposed = model.matrix.transposed();
  const auto lines = LinesView::of(transposed);
  const auto [cut, weights] = cut_blocks(shape, line_work(lines, row_overhead), run.farm().lanes());
  blocks_ = {run.farm(), cut, lines, weights};
  send_bounds();
}

void RowList::generate(Run& run, Source& source) {
  const Shape shape = source.shape();
  const double list_rows = static_cast<double>(shape.rows) + shape.columns;
  run.require_memory(8 * shape.nonzeros + 64 * list_rows, 64 * list_rows);
  frame_ = source.frame();
  const std::vector<double> row_work(rows(), row_overhead + shape.nonzeros / std::max(shape.rows, 1));
  const auto [cut, weights] = cut_blocks(shape, row_work, run.farm().lanes());
  blocks_ = {run.farm(), cut, *source.recipe(), run.stop(), weights};
  send_bounds();
}

void RowList::send_bounds() {
  for (Index index = 0; index < blocks_.size(); ++index) {
    const Range range = blocks_.ranges()[index];
    const bool of_rows = range.begin < frame_.rows();
    const auto part = [&](const std::vector<double>& row_bounds, const std::vector<double>& column_bounds) {
      return std::span(of_rows ? row_bounds : column_bounds)
          .subspan(range.begin - (of_rows ? 0 : frame_.rows()), range.size());
    };
    blocks_.visit<SetBounds>(
        index, {part(frame_.row_lower, frame_.column_lower), part(frame_.row_upper, frame_.column_upper)});
  }
  changed_at_.assign(rows() + columns(), 0);
  set_scale(std::vector<double>(columns(), 1));
}

void RowList::set_scale(std::vector<double> scale) {
  scale_ = std::move(scale);
  blocks_.step<MeasureRows>(scale_);
  moved_at_ = ++version_;
}

void RowList::equilibrate() {
  std::vector<double> scale = scale_;
  balance(blocks_, equilibration, scale);
  if (scale != scale_) set_scale(std::move(scale));
}

std::size_t RowList::long_rows() { return blocks_.step<CountLongRows>(); }

}  // namespace bsf::lp
