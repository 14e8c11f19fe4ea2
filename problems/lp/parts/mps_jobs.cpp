#include "problems/lp/parts/mps_jobs.hpp"

#include <algorithm>
#include <new>

namespace bsf::lp {
namespace {

template <class Work>
bool fails(const Work& work) {
  try {
    work();
    return false;
  } catch (const InputError&) {
    return true;
  } catch (const std::bad_alloc&) {
    return true;
  }
}

template <class Item>
void join(std::vector<Item>& items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
}

/// Moves the columns out of a model, which leaves its row frame.
Model take_columns(Model& model) {
  Model columns;
  columns.cost = std::exchange(model.cost, {});
  columns.column_lower = std::exchange(model.column_lower, {});
  columns.column_upper = std::exchange(model.column_upper, {});
  columns.column_names = std::exchange(model.column_names, {});
  columns.matrix = std::exchange(model.matrix, {});
  return columns;
}

void merge_sorted(std::vector<std::uint64_t>& left, std::span<const std::uint64_t> right) {
  std::size_t k = left.size();
  std::size_t l = right.size();
  left.resize(k + l);
  // From the back, in place, and without a branch to mispredict.
  while (k > 0 && l > 0) {
    const std::size_t takes_left = left[k - 1] > right[l - 1] ? 1 : 0;
    left[k + l - 1] = std::max(left[k - 1], right[l - 1]);
    k -= takes_left;
    l -= 1 - takes_left;
  }
  std::ranges::copy(right.first(l), left.begin());
}

}  // namespace

void ReadMpsColumns::map(const Order& order, ModelPart& part, Result& result, Index number) {
  const auto again = std::ranges::find(order.again, number, &std::pair<Index, bool>::first);
  if (!order.again.empty() && again == order.again.end()) return;
  const auto starts_fixed = order.again.empty() ? std::nullopt : std::optional(again->second);
  ColumnsReport report{.starts_fixed = starts_fixed.value_or(true)};
  part.reader.reset();
  const bool has_failed = fails([&] {
    order.plan.file.identity.require_seen();
    part.reader = std::make_shared<MpsPartReader>(order.plan, order.time.stop());
    part.reader->read_columns(number, starts_fixed, report);
  });
  if (has_failed) part.reader.reset();
  result.items.emplace_back(number, report);
}

void ReadMpsBounds::Result::merge(const Result& next) {
  join(blocks, next.blocks);
  has_failed = has_failed || next.has_failed;
}

void ReadMpsBounds::map(const Order& order, ModelPart& part, Result& result, Index number) {
  if (number >= order.parts) return;
  Result own;
  own.has_failed =
      fails([&] { own.blocks = part.reader->read_bounds(order.blocks, order.for_all, order.starts_fixed); });
  result.merge(own);
}

void FinishMpsPart::Result::merge(const Result& next) {
  join(columns, next.columns);
  join(nonzeros, next.nonzeros);
  join(remarks, next.remarks);
  entries += next.entries;
  if (next.has_rows) row_frame = next.row_frame;
  has_rows = has_rows || next.has_rows;
  has_failed = has_failed || next.has_failed;
}

void FinishMpsPart::map(const Order& order, ModelPart& part, Result& result, Index number) {
  const Index closing = std::ssize(order.starts_among_integers) - 1;
  if (number > closing) part.reader.reset();
  result.has_failed =
      result.has_failed || (part.reader && fails([&] {
                              if (number == closing) part.reader->read_rest(order.rest);
                              Model model = part.reader->finish(order.starts_among_integers[number], number == closing);
                              part.model = take_columns(model);
                              result.entries += part.reader->entries();
                              join(result.remarks, part.reader->remarks);
                              if (number != closing) return;
                              result.has_rows = true;
                              result.row_frame = std::move(model);
                            }));
  result.columns.push_back(part.model.columns());
  result.nonzeros.push_back(part.model.matrix.nonzeros());
}

void MergeFingerprints::map(const Order& order, const ModelPart& part, Result& result) {
  if (!part.reader) return;
  const std::vector<std::uint64_t>& all = part.reader->fingerprints;
  merge_sorted(result, {std::ranges::lower_bound(all, order.first), std::ranges::upper_bound(all, order.last)});
}

void MergeFingerprints::reduce(Result& left, const Result& right) { merge_sorted(left, right); }

void CloseMpsPart::map(const Order& order, ModelPart& part, Result& /*result*/, Index number) {
  part.first = order.ranges[number].begin;
  part.model.matrix.rows = order.rows;
  part.model.sense = order.sense;
  part.reader.reset();
}

}  // namespace bsf::lp
