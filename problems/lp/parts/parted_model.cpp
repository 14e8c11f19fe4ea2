#include "problems/lp/parts/parted_model.hpp"

#include <algorithm>

#include "problems/lp/parts/find_units.hpp"
#include "problems/lp/parts/part_digest.hpp"
#include "problems/lp/scaling/geometric.hpp"

namespace bsf::lp {
namespace {

template <class Facts>
struct FindFacts {
  static constexpr bool sets_up = true;
  using Order = Nothing;
  using Result = Facts;
  static void map(const Order& /*order*/, const ModelPart& part, Result& facts) { facts.merge(Facts::of(part.model)); }
};

struct SampleEntries {
  static constexpr bool sets_up = true;
  struct Order {
    std::span<const Index> nonzeros_before;
    std::int64_t stride = 1;
  };
  using Result = Concatenation<double>;
  static void map(const Order& order, const ModelPart& part, Result& sample, Index number) {
    sample_entries(part.model.matrix, order.nonzeros_before[number], order.stride, sample.items);
  }
};

struct CrossedColumn {
  Frame frame;

  static CrossedColumn of(const Model& model) {
    CrossedColumn first;
    for (int j = 0; j < model.columns() && first.frame.columns() == 0; ++j) {
      if (model.column_lower[j] <= model.column_upper[j]) continue;
      first.frame = {.column_lower = {model.column_lower[j]}, .column_upper = {model.column_upper[j]}};
      first.frame.column_names.push_back(model.column_names[j]);
    }
    return first;
  }
  void merge(const CrossedColumn& later) {
    if (frame.columns() == 0) frame = later.frame;
  }
};

struct PassGeometrically {
  static constexpr bool sets_up = true;
  using Order = std::span<const double>;
  using Result = GeometricPass;
  static void map(const Order& row_factors, const ModelPart& part, Result& pass) {
    pass.merge(GeometricPass::of(part.model.matrix, row_factors));
  }
};

}  // namespace

PartedModel::PartedModel(Farm& farm, List<ModelPart> parts, Frame row_frame, std::vector<Range> ranges,
                         const std::vector<Index>& nonzeros)
    : parts_(std::move(parts)),
      addresses_(farm.open<PartAddress>(parts_.partition())),
      row_frame_(std::move(row_frame)),
      ranges_(std::move(ranges)),
      nonzeros_before_{0} {
  for (const Index count : nonzeros) nonzeros_before_.push_back(nonzeros_before_.back() + count);
  parts_.step<TellAddress>(addresses_);
}

Shape PartedModel::shape() const {
  return {row_frame_.rows(), static_cast<int>(ranges_.back().end), static_cast<double>(nonzeros_before_.back())};
}

Model PartedModel::gather(const Stop& stop) {
  Model model{row_frame_, {.rows = row_frame_.rows()}};
  const Index columns = ranges_.back().end;
  for (auto* values : {&model.cost, &model.column_lower, &model.column_upper}) reserve_large(*values, columns);
  for (auto* starts : {&model.matrix.start, &model.column_names.start}) reserve_large(*starts, columns + 1);
  reserve_large(model.matrix.index, nonzeros_before_.back());
  reserve_large(model.matrix.value, nonzeros_before_.back());
  for_each_batch({0, columns}, Cargo::columns, stop, [&](const ColumnBatch& batch) {
    append_columns(model, batch.frame);
    append_columns(model.matrix, batch.matrix);
  });
  return model;
}

void PartedModel::for_each_batch(Range columns, Cargo cargo, const std::optional<Stop>& stop,
                                 const std::function<void(const ColumnBatch&)>& take) {
  while (columns.size() > 0) {
    if (stop) stop->check();
    const auto part = std::ranges::upper_bound(ranges_, columns.begin, {}, &Range::end);
    const ColumnBatch& batch =
        parts_.visit<CutBatch>(part - ranges_.begin(), {cargo, {columns.begin, std::min(columns.end, part->end)}});
    take(batch);
    columns.begin += batch.size;
  }
}

std::uint64_t PartedModel::digest() { return model_digest(parts_, row_frame_); }
ColumnRanges PartedModel::column_ranges() { return parts_.step<FindFacts<ColumnRanges>>(); }
LineLengths PartedModel::line_lengths() { return std::move(parts_.step<FindFacts<LineLengths>>()); }
Frame PartedModel::first_crossed_column() { return parts_.step<FindFacts<CrossedColumn>>().frame; }

std::vector<double> PartedModel::sample_entries(std::int64_t stride) {
  return std::move(parts_.step<SampleEntries>({nonzeros_before_, stride}).items);
}

std::vector<double> PartedModel::geometric_row_factors() {
  return lp::geometric_row_factors(
      [this](std::span<const double> row_factors) { return std::move(parts_.step<PassGeometrically>(row_factors)); });
}

RowUnits PartedModel::find_units() { return lp::find_units(parts_, row_frame_); }

std::vector<Range> PartedModel::cut(Index count) const {
  if (parts_.size() % count != 0) return split_evenly(ranges_.back().end, count);
  std::vector<Range> ranges;
  for (const Range parts : split_evenly(parts_.size(), count)) {
    ranges.push_back({ranges_[parts.begin].begin, ranges_[parts.end - 1].end});
  }
  return ranges;
}

std::vector<double> PartedModel::nonzeros_in(const std::vector<Range>& ranges) const {
  const auto nonzeros_before = [&](Index column) {
    const Index part = std::ranges::upper_bound(ranges_, column, {}, &Range::end) - ranges_.begin();
    const auto before = static_cast<double>(nonzeros_before_[part]);
    if (part == parts_.size()) return before;
    const double share = static_cast<double>(column - ranges_[part].begin) / static_cast<double>(ranges_[part].size());
    return before + (share * (static_cast<double>(nonzeros_before_[part + 1]) - before));
  };
  std::vector<double> nonzeros;
  for (const Range range : ranges) nonzeros.push_back(nonzeros_before(range.end) - nonzeros_before(range.begin));
  return nonzeros;
}

}  // namespace bsf::lp
