#include "problems/lp/parts/part_copies.hpp"

#include <algorithm>
#include <bit>
#include <span>

namespace bsf::lp {
namespace {

constexpr Index columns_a_batch = 1 << 14;
constexpr Index nonzeros_a_batch = 1 << 16;

constexpr auto frame_vectors = {&Frame::cost, &Frame::column_lower, &Frame::column_upper};
constexpr auto unit_vectors = {&Panel::Units::of_column, &Panel::Units::of_reduced_cost,
                               &Panel::Units::typical_price_term};

template <class Vectors>
void append_slices(Vectors& to, const Vectors& from, std::initializer_list<std::vector<double> Vectors::*> members,
                   Range slice) {
  for (const auto member : members) {
    (to.*member).insert((to.*member).end(), (from.*member).begin() + slice.begin, (from.*member).begin() + slice.end);
  }
}

void append_slice(Frame& frame, const Frame& more, Range slice) {
  append_slices(frame, more, frame_vectors, slice);
  const Names& names = more.column_names;
  const std::int64_t first = names.start[slice.begin];
  const std::int64_t shift = std::ssize(frame.column_names.text) - first;
  frame.column_names.text.append(names.text, first, names.start[slice.end] - first);
  for (Index j = slice.begin; j < slice.end; ++j) frame.column_names.start.push_back(names.start[j + 1] + shift);
  frame.sense = more.sense;
}

}  // namespace

void append_columns(Frame& frame, const Frame& more) { append_slice(frame, more, {0, more.columns()}); }

void append_columns(SparseMatrix& matrix, const SparseMatrix& more) {
  const std::int64_t offset = matrix.nonzeros();
  for (int j = 0; j < more.columns(); ++j) matrix.start.push_back(offset + more.start[j + 1]);
  matrix.index.insert(matrix.index.end(), more.index.begin(), more.index.end());
  matrix.value.insert(matrix.value.end(), more.value.begin(), more.value.end());
}

void CutBatch::map(const Order& order, const ModelPart& part, Result& batch) {
  Range slice{order.columns.begin - part.first, order.columns.end - part.first};
  slice.end = std::min(slice.end, slice.begin + columns_a_batch);
  batch.cargo = order.cargo;
  if (order.cargo == Cargo::units) {
    append_slices(batch.units, part.units, unit_vectors, slice);
  } else {
    const SparseMatrix& matrix = part.model.matrix;
    const auto full = std::ranges::upper_bound(matrix.start, matrix.start[slice.begin] + nonzeros_a_batch);
    slice.end = std::min<Index>(slice.end, full - matrix.start.begin());
    append_slice(batch.frame, part.model, slice);
    batch.matrix = matrix.slice(static_cast<int>(slice.begin), static_cast<int>(slice.end));
  }
  batch.size = slice.size();
}

void CutBatch::reduce(Result& left, const Result& right) {
  if (right.size > 0) left = right;
}

void TakeBatch::map(const Order& batch, Panel& panel, Result& /*result*/) {
  if (batch.cargo == Cargo::units) return append_slices(panel.units, batch.units, unit_vectors, {0, batch.size});
  panel.matrix.append(LinesView::of(batch.matrix));
  append_columns(panel.frame, batch.frame);
}

void TellAddress::map(const Order& addresses, ModelPart& part, Result& /*result*/, Index number) {
  addresses[number] = std::bit_cast<PartAddress>(&part);
}

void CopyPart::map(const Order& order, Panel& panel, Result& /*result*/, Index number) {
  ModelPart& part = *std::bit_cast<ModelPart*>(order.addresses[number]);
  if (order.cargo == Cargo::units) {
    panel.units = std::move(part.units);
  } else {
    panel.matrix.append(LinesView::of(part.model.matrix));
    panel.frame = static_cast<const Frame&>(part.model);
  }
}

}  // namespace bsf::lp
