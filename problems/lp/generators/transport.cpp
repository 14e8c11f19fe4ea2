// Optimal transport between random points of the unit square, at the squared distance:
//
//   min Σ |pᵢ - qⱼ|² xᵢⱼ,   Σⱼ xᵢⱼ = sinks,   Σᵢ xᵢⱼ = sources,   x >= 0
//
// Whole-number masses balance exactly. Column i · sinks + j is xᵢⱼ; the sources' rows come first.
#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "problems/lp/generators/generator.hpp"
#include "problems/lp/generators/random_words.hpp"

namespace bsf::lp {
namespace {

class Transport final : public Generator {
 public:
  explicit Transport(const Recipe& recipe) : sources_(recipe.sources), sinks_(recipe.sinks), seed_(recipe.seed) {
    constexpr Index most = std::numeric_limits<int>::max();
    if (Index{sources_} * sinks_ + sources_ + sinks_ > most) {
      throw InputError(
          {}, fmt::format("{} sources and {} sinks make more than {} rows and columns", sources_, sinks_, most));
    }
  }

  [[nodiscard]] Shape shape() const override { return {sources_ + sinks_, sources_ * sinks_, 2.0 * sources_ * sinks_}; }
  [[nodiscard]] bool by_rows() const override { return false; }

  [[nodiscard]] SparseMatrix lines(Range range) const override {
    SparseMatrix matrix{.rows = sources_ + sinks_};
    for (Index column = range.begin; column < range.end; ++column) {
      matrix.push(static_cast<int>(column / sinks_), 1);
      matrix.push(sources_ + static_cast<int>(column % sinks_), 1);
      matrix.end_column();
    }
    return matrix;
  }

  [[nodiscard]] Frame frame() const override { return joined_frame({}); }
  [[nodiscard]] bool splits_frame() const override { return true; }

  [[nodiscard]] Frame column_frame(Range range, std::vector<double>&& /*cost*/) const override {
    Frame frame{.column_lower = std::vector(range.size(), 0.0), .column_upper = std::vector(range.size(), infinity)};
    const auto sources = points(sources_, 0);
    const auto sinks = points(sinks_, 1);
    frame.cost.reserve(range.size());
    for (Index source = range.begin / sinks_; source * sinks_ < range.end; ++source) {
      stop().check();
      const Point from = sources[source];
      const Index first = source * sinks_;
      for (Index column = std::max(first, range.begin); column < std::min(first + sinks_, range.end); ++column) {
        const Point to = sinks[column - first];
        frame.cost.push_back((from.x - to.x) * (from.x - to.x) + (from.y - to.y) * (from.y - to.y));
      }
    }
    return frame;
  }

  [[nodiscard]] Frame row_frame(std::vector<double>&& /*right_side*/) const override {
    Frame frame{.name = "transport"};
    frame.row_lower.assign(sources_, sinks_);
    frame.row_lower.insert(frame.row_lower.end(), sinks_, sources_);
    frame.row_upper = frame.row_lower;
    return frame;
  }

 private:
  struct Point {
    double x;
    double y;
  };

  [[nodiscard]] std::vector<Point> points(int count, std::uint64_t stream) const {
    const RandomWords random(seed_, stream);
    std::vector<Point> result(count);
    for (int i = 0; i < count; ++i) {
      const auto [x, y] = random(i);
      result[i] = {unit_interval(x), unit_interval(y)};
    }
    return result;
  }

  int sources_;
  int sinks_;
  std::uint64_t seed_;
};

const GeneratorPlugin<Transport> transport("transport", {"sources", "sinks", "seed"});

}  // namespace
}  // namespace bsf::lp
