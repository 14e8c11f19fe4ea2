// The test problem of the Newton paper:  min c·x,  A x = b,  x >= 0,  with a planted optimum (x*, u*).
//
//   A    entries uniform in [-50, 50], at the given density
//   x*   3m entries in (0, 10], the rest zero          b = A x*
//   u*   half zero, the rest in [-10, 10]              c = Aᵀu* + ξ, with ξ = 0 where x* > 0 and in [1, 10] elsewhere
//
// `support` sets the 3. At 0 the costs are ξ for every column, and x* is merely a feasible point.
//
// A, x* and u* lie on binary grids coarse enough for b and Aᵀu* to be summed without rounding. So the planted optimum
// is exact, and the order of the sums, which depends on the ranks, does not matter.
#include <algorithm>
#include <cmath>

#include "problems/lp/generators/generator.hpp"
#include "problems/lp/generators/random_words.hpp"

namespace bsf::lp {
namespace {

constexpr double entry_step = 0x1p-16;
constexpr double point_step = 0x1p-10;

enum Stream : std::uint8_t { entries, lengths, planted_columns, planted_duals };

/// An odd multiple of `step` in (-limit, limit), so never zero, from the lower half of the word.
double signed_draw(std::uint64_t word, double limit, double step) {
  const auto count = static_cast<std::uint32_t>(limit / step);
  return (2 * static_cast<int>(one_of(word << 32, count)) + 1 - static_cast<int>(count)) * step;
}

/// Whole numbers 0, ..., total - 1, cut into `count` runs of nearly equal length.
struct Strata {
  Index total;
  Index count;
  [[nodiscard]] Index of(Index number) const { return number * count / total; }
  [[nodiscard]] Index begin(Index stratum) const { return (stratum * total + count - 1) / count; }
};

/// Draws columns. One of length k has an entry in each of k runs of rows, which keeps its rows sorted and distinct.
class ColumnSampler {
 public:
  explicit ColumnSampler(const Recipe& recipe)
      : recipe_(recipe), mean_length_(recipe.density * recipe.rows), shortest_(static_cast<int>(mean_length_)) {
    for (int extra = 0; extra < 2; ++extra) {
      const Strata runs{recipe.rows, shortest_ + extra};
      for (Index k = 0; runs.count > 0 && k <= runs.count; ++k)
        run_begin_[extra].push_back(static_cast<int>(runs.begin(k)));
    }
    words_.resize(static_cast<std::size_t>(shortest_) + 2);
  }

  void draw(Range range, SparseMatrix& matrix) {
    matrix.rows = recipe_.rows;
    matrix.start.assign(1, 0);
    const RandomWords random(recipe_.seed, lengths);
    for (Index j = range.begin; j < range.end; ++j) {
      const bool longer = mean_length_ > shortest_ && unit_interval(random(j)[0]) < mean_length_ - shortest_;
      matrix.start.push_back(matrix.nonzeros() + shortest_ + (longer ? 1 : 0));
    }
    matrix.index.resize(matrix.nonzeros());
    matrix.value.resize(matrix.nonzeros());
    for (int j = 0; j < matrix.columns(); ++j) {
      const auto at = matrix.start[j];
      fill(range.begin + j, static_cast<int>(matrix.start[j + 1] - at), matrix.index.data() + at,
           matrix.value.data() + at);
    }
  }

 private:
  void fill(Index column, int length, int* __restrict rows, double* __restrict values) {
    const RandomWords random(recipe_.seed, entries);
    std::uint64_t* __restrict words = words_.data();
    for (Index pair = 0; pair < (length + 1) / 2; ++pair) {
      const auto [first, second] = random(column, pair);
      words[2 * pair] = first;
      words[2 * pair + 1] = second;
    }
    const int* begin = run_begin_[length - shortest_].data();
    for (int k = 0; k < length; ++k) {
      rows[k] = begin[k] + static_cast<int>(one_of(words[k], static_cast<std::uint32_t>(begin[k + 1] - begin[k])));
      values[k] = signed_draw(words[k], 50, entry_step);
    }
  }

  const Recipe& recipe_;
  double mean_length_;
  int shortest_;
  std::array<std::vector<int>, 2> run_begin_;  ///< For the shorter and the longer columns.
  std::vector<std::uint64_t> words_;
};

class Wide final : public Generator {
 public:
  explicit Wide(Recipe recipe)
      : recipe_(std::move(recipe)),
        planted_{recipe_.columns,
                 std::min<Index>(recipe_.columns, Index{is_planted() ? recipe_.support : 3} * recipe_.rows)} {}

  [[nodiscard]] Shape shape() const override {
    return {recipe_.rows, recipe_.columns, recipe_.density * recipe_.rows * recipe_.columns};
  }
  [[nodiscard]] bool by_rows() const override { return false; }
  [[nodiscard]] bool leaves_imprint() const override { return true; }

  [[nodiscard]] SparseMatrix lines(Range range) const override {
    SparseMatrix matrix;
    ColumnSampler(recipe_).draw(range, matrix);
    return matrix;
  }

  [[nodiscard]] FrameTerms stream(Range range, const LineSink& take) const override {
    const std::vector<double> dual = planted_dual();
    FrameTerms terms{.right_side = std::vector<double>(recipe_.rows)};
    terms.cost.reserve(range.size());
    ColumnSampler sampler(recipe_);
    SparseMatrix matrix;
    Planted next = planted_from(range.begin);
    for (const Range piece : pieces(range)) {
      sampler.draw(piece, matrix);
      for (int j = 0; j < matrix.columns(); ++j) {
        const Index column = piece.begin + j;
        const double slack = column == next.column && is_planted() ? 0 : reduced_cost(column);
        terms.cost.push_back(slack + (is_planted() ? price(matrix, j, dual) : 0));
        if (column != next.column) continue;
        for (auto k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
          terms.right_side[matrix.index[k]] += matrix.value[k] * next.value;
        }
        next = planted_from(column + 1);
      }
      take(matrix);
    }
    return terms;
  }

  [[nodiscard]] Frame frame() const override {
    return frame_from(stream({0, recipe_.columns}, [this](const SparseMatrix& /*lines*/) { stop().check(); }));
  }

  [[nodiscard]] Frame frame_from(FrameTerms&& all) const override { return joined_frame(std::move(all)); }
  [[nodiscard]] bool splits_frame() const override { return true; }

  [[nodiscard]] Frame column_frame(Range range, std::vector<double>&& cost) const override {
    return {.cost = std::move(cost),
            .column_lower = std::vector(range.size(), 0.0),
            .column_upper = std::vector(range.size(), infinity)};
  }

  [[nodiscard]] Frame row_frame(std::vector<double>&& right_side) const override {
    return {.name = "wide", .row_lower = right_side, .row_upper = std::move(right_side)};
  }

  [[nodiscard]] std::optional<double> known_objective() const override {
    if (!is_planted()) return std::nullopt;
    const std::vector<double> dual = planted_dual();
    ColumnSampler sampler(recipe_);
    SparseMatrix matrix;
    long double objective = 0;
    for (Index stratum = 0; stratum < planted_.count; ++stratum) {
      if (known_objective_is_slow()) stop().check();
      const auto [column, value] = planted_in(stratum);
      sampler.draw({column, column + 1}, matrix);
      objective += static_cast<long double>(price(matrix, 0, dual)) * value;
    }
    return static_cast<double>(objective);
  }

  [[nodiscard]] bool known_objective_is_slow() const override {
    constexpr double quick_entries = 1e8;
    constexpr double entries_per_column = 20;  // What starting a column costs.
    const double entries = static_cast<double>(planted_.count) * (entries_per_column + recipe_.density * recipe_.rows);
    return entries + entries_per_column * recipe_.rows > quick_entries;
  }

 private:
  [[nodiscard]] bool is_planted() const { return recipe_.support > 0; }

  /// A nonzero of x*. Each of as many runs of columns holds one.
  struct Planted {
    Index column = -1;
    double value = 0;
  };

  [[nodiscard]] Planted planted_in(Index stratum) const {
    const auto [place, size] = RandomWords(recipe_.seed, planted_columns)(stratum);
    const Index begin = planted_.begin(stratum);
    return {begin + one_of(place, planted_.begin(stratum + 1) - begin),
            static_cast<double>(1 + one_of(size, static_cast<std::uint64_t>(10 / point_step))) * point_step};
  }

  /// The first one at or after `column`.
  [[nodiscard]] Planted planted_from(Index column) const {
    for (Index stratum = planted_.of(column); stratum < planted_.count; ++stratum) {
      if (const Planted planted = planted_in(stratum); planted.column >= column) return planted;
    }
    return {};
  }

  /// One of each two neighbouring rows has a nonzero.
  [[nodiscard]] std::vector<double> planted_dual() const {
    std::vector<double> dual(recipe_.rows);
    const RandomWords random(recipe_.seed, planted_duals);
    for (Index first = 0; first < recipe_.rows; first += 2) {
      const auto [place, size] = random(first);
      dual[std::min<Index>(first + one_of(place, 2), recipe_.rows - 1)] = signed_draw(size, 10, point_step);
    }
    return dual;
  }

  /// ξ
  [[nodiscard]] double reduced_cost(Index column) const {
    const auto word = RandomWords(recipe_.seed, lengths)(column)[1];
    return 1 + static_cast<double>(one_of(word, static_cast<std::uint64_t>(9 / entry_step))) * entry_step;
  }

  static double price(const SparseMatrix& matrix, int j, const std::vector<double>& dual) {
    double even = 0;
    double odd = 0;
    auto k = matrix.start[j];
    for (; k + 1 < matrix.start[j + 1]; k += 2) {
      even += matrix.value[k] * dual[matrix.index[k]];
      odd += matrix.value[k + 1] * dual[matrix.index[k + 1]];
    }
    return even + odd + (k < matrix.start[j + 1] ? matrix.value[k] * dual[matrix.index[k]] : 0);
  }

  Recipe recipe_;
  Strata planted_;
};

const GeneratorPlugin<Wide> wide("wide", {"rows", "columns", "density", "support", "seed"});

}  // namespace
}  // namespace bsf::lp
