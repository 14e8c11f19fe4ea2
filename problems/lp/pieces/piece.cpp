#include "problems/lp/pieces/piece.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace bsf::lp {
namespace {

/// The lines `range` of a model that is generated the other way: columns from rows, or rows from columns.
SparseMatrix generate_crosswise(const Generator& generator, Range range, const Stop& stop) {
  SparseMatrix part{.rows = static_cast<int>(range.size())};
  std::ignore = generator.stream({0, generator.line_count()}, [&](const SparseMatrix& lines) {
    stop.check();
    for (int j = 0; j < lines.columns(); ++j) {
      for (auto k = lines.start[j]; k < lines.start[j + 1]; ++k) {
        if (range.contains(lines.index[k])) part.push(lines.index[k] - static_cast<int>(range.begin), lines.value[k]);
      }
      part.end_column();
    }
  });
  return part.transposed();
}

FrameTerms generate_lines(const Generator& generator, bool by_rows, const Stop& stop, Piece& piece) {
  const auto take = [&](const SparseMatrix& more) {
    stop.check();
    piece.matrix.append(LinesView::of(more));
  };
  stop.check();
  if (generator.by_rows() != by_rows) {
    take(generate_crosswise(generator, piece.range, stop));
  } else if (by_rows) {  // A piece of rows is small, and each call of the generator costs as much as a few rows.
    take(generator.lines(piece.range));
  } else {
    return generator.stream(piece.range, take);
  }
  return {};
}

template <class Integer>
AccurateSum accurate_times(const SparseLine<Integer>& line, const double* vector) {
  return accurate_dot({line.values, line.values + line.size}, line.indices, vector);
}

AccurateSum accurate_times(const DenseLine& line, const double* vector) {
  return accurate_dot({line.values, line.values + line.size}, vector);
}

AccurateSum accurate_times(const AnyLine& any, const double* vector) {
  return any.resolve([&](auto line) { return accurate_times(line, vector); });
}

}  // namespace

std::vector<double> line_work(const LinesView& lines, double overhead) {
  std::vector<double> work(lines.size());
  for (int j = 0; j < lines.size(); ++j) work[j] = overhead + static_cast<double>(lines.start[j + 1] - lines.start[j]);
  return work;
}

std::vector<Range> cut_by_work(const LinesView& lines, double overhead, Index parts) {
  return parts == 1 ? split_evenly(lines.size(), 1) : split_by_weight(line_work(lines, overhead), parts);
}

Piece MakePiece::operator()(Index index) const {
  const Range range = cut.ranges[index / cut.copies];
  const Index copy = index % cut.copies;
  Piece piece{range, split_evenly(range.size(), cut.copies)[copy], Lines(cut.storage, cut.width())};
  piece.is_first_copy = copy == 0;
  if (range.end > cut.lines()) {
    piece.matrix.append_units({range.begin - cut.lines(), range.end - cut.lines()}, 1);
    return piece;
  }
  piece.matrix.reserve(range.size(), nonzeros[index / cut.copies]);
  if (!recipe) return piece;
  piece.frame_terms = generate_lines(*make_generator(*recipe), cut.by_rows, time.stop(), piece);
  return piece;
}

void TakeLines::map(const Order& order, Piece& piece, Result& /*result*/) {
  const Range wanted{std::max<Index>(piece.range.begin - order.first, 0),
                     std::min<Index>(piece.range.end - order.first, order.lines.size())};
  if (wanted.size() > 0) piece.matrix.append(order.lines.part(wanted));
}

void FindReach::map(const Order& order, Piece& piece, Result& /*result*/) {
  const int width = piece.matrix.width();
  piece.reach = {0, width};
  if (order == Order::whole || piece.matrix.storage() == Storage::plain) return;
  int begin = width;
  int end = 0;
  piece.matrix.with_any_lines([&](auto line_at) {
    for (int j = 0; j < piece.size() && end - begin < width; ++j) {
      const auto line = line_at(j);
      if (line.size == 0) continue;
      begin = std::min(begin, line.index(0));
      end = std::max(end, line.index(line.size - 1) + 1);
    }
  });
  piece.reach = begin < end ? Range{begin, end} : Range{};
}

void CollectFrameTerms::map(const Order& /*order*/, Piece& piece, Result& result) {
  const FrameTerms terms = std::exchange(piece.frame_terms, {});
  if (piece.is_first_copy) result.merge(terms);
}

void DotLines::map(const Order& order, const Piece& piece, Result& result) {
  if (piece.range.begin >= order.end) return;
  if (result.value.empty()) {  // A lane with many pieces is left to grow by doubling.
    for (auto* part : {&result.value, &result.magnitude, &result.tail}) part->reserve(piece.own.size());
  }
  piece.matrix.with_any_lines([&](auto line_at) {
    for (auto j = static_cast<int>(piece.own.begin); j < piece.own.end; ++j)
      result.push_back(accurate_times(line_at(j), order.vector.data()));
  });
}

void SumLines::map(const Order& x, const Piece& piece, Result& result) {
  if (result.value.empty()) result = Product::zeros(piece.matrix.width());
  piece.matrix.with_any_lines([&](auto line_at) {
    for (const Nonzero factor : within(x, piece.range.begin, piece.own)) {
      for_each_entry(line_at(piece.local(factor.index)),
                     [&](int i, double value) { result.add_product(i, value, factor.value); });
    }
  });
}

}  // namespace bsf::lp
