#include "problems/lp/generators/generator.hpp"

#include <algorithm>

#include "bsf/farm/reductions.hpp"

namespace bsf::lp {

void FrameTerms::merge(const FrameTerms& next) {
  cost.insert(cost.end(), next.cost.begin(), next.cost.end());
  bsf::merge(right_side, next.right_side);
}

std::vector<Range> Generator::pieces(Range range) const {
  constexpr double nonzeros_per_piece = 1 << 14;
  const double line_length = 1 + shape().nonzeros / static_cast<double>(std::max<Index>(line_count(), 1));
  const auto size = static_cast<Index>(1 + nonzeros_per_piece / line_length);
  std::vector<Range> result;
  for (Index begin = range.begin; begin < range.end; begin += size) {
    result.push_back({begin, std::min(begin + size, range.end)});
  }
  return result;
}

Frame Generator::joined_frame(FrameTerms&& all) const {
  Frame frame = row_frame(std::move(all.right_side));
  Frame columns = column_frame({0, shape().columns}, std::move(all.cost));
  for (const auto part : {&Frame::cost, &Frame::column_lower, &Frame::column_upper})
    frame.*part = std::move(columns.*part);
  return frame;
}

FrameTerms Generator::stream(Range range, const LineSink& take) const {
  for (const Range piece : pieces(range)) take(lines(piece));
  return {};
}

}  // namespace bsf::lp
