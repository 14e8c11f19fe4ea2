#include "bsf/linalg/ldl/front.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <vector>

namespace bsf::linalg {
namespace {

constexpr Index tile_width = 192;
constexpr Index tile_height = 768;
constexpr Index tile_depth = 256;
constexpr Index narrowest_panel = 8;
/// Below this many multiplications, packing the factors costs more than it saves.
constexpr Index least_packed_product = 4000;
constexpr Index least_threaded_product = 400'000;

/// A pivot below this share of its terms is rounding noise, as that of a row that depends on earlier ones. It is
/// replaced by a huge one, which takes the row out of the solves; a moderate one would let the noise grow.
constexpr double lost_pivot = 2e-15;
constexpr double replacement_pivot = 1e40;

auto as_matrix(const Block& block) {
  return Eigen::Map<Eigen::MatrixXd, Eigen::Unaligned, Eigen::OuterStride<>>(block.data, block.rows, block.columns,
                                                                             block.stride);
}

/// Four columns of L at a time, so that C is read and written a quarter as often.
void subtract_by_columns(const Block& c, const Block& l, const double* d) {
  for (Index j = 0; j < c.columns; ++j) {
    double* __restrict target = c.column(j);
    Index k = 0;
    for (; k + 4 <= l.columns; k += 4) {
      const std::array<const double*, 4> a{l.column(k), l.column(k + 1), l.column(k + 2), l.column(k + 3)};
      const std::array<double, 4> f{a[0][j] * d[k], a[1][j] * d[k + 1], a[2][j] * d[k + 2], a[3][j] * d[k + 3]};
#pragma omp simd
      for (Index i = j; i < c.rows; ++i)
        target[i] -= ((f[0] * a[0][i]) + (f[1] * a[1][i])) + ((f[2] * a[2][i]) + (f[3] * a[3][i]));
    }
    for (; k < l.columns; ++k) add_multiple(target + j, -l.column(k)[j] * d[k], l.column(k) + j, c.rows - j);
  }
}

/// `rows` begin on the diagonal or lie wholly below it.
void subtract_tile(const Block& c, const Block& l, const double* d, Range rows, Range columns) {
  const Index width = columns.size();
  const Index below = std::max(rows.begin, columns.end);
  Eigen::MatrixXd scaled;
  for (Index k = 0; k < l.columns; k += tile_depth) {
    const Index depth = std::min(tile_depth, l.columns - k);
    const auto beside = as_matrix(l.part(columns.begin, k, width, depth));
    scaled = beside * Eigen::VectorXd::Map(d + k, depth).asDiagonal();
    if (rows.begin == columns.begin) {
      as_matrix(c.part(rows.begin, columns.begin, width, width)).triangularView<Eigen::Lower>() -=
          beside * scaled.transpose();
    }
    if (below == rows.end) continue;
    add_outer_product(c.part(below, columns.begin, rows.end - below, width), -1,
                      l.part(below, k, rows.end - below, depth), {scaled.data(), width, depth, width});
  }
}

int eliminate_by_columns(const Block& panel, double* pivots, double* magnitudes) {
  int replaced = 0;
  for (Index k = 0; k < panel.columns; ++k) {
    const Index rest = panel.rows - k;
    subtract_by_columns(panel.part(k, k, rest, 1), panel.part(k, 0, rest, k), pivots);
    double* __restrict column = panel.column(k);
    const double sign = std::copysign(1.0, pivots[k]);
    const bool is_lost = !(sign * column[k] > lost_pivot * magnitudes[k]);
    pivots[k] = is_lost ? sign * replacement_pivot * magnitudes[k] : column[k];
    replaced += is_lost ? 1 : 0;
    const double inverse = 1 / pivots[k];
#pragma omp simd
    for (Index i = k + 1; i < panel.rows; ++i) {
      magnitudes[i] += std::abs(column[i] * (column[i] * inverse));
      column[i] *= inverse;
    }
  }
  return replaced;
}

}  // namespace

void subtract_symmetric(const Block& c, const Block& l, const double* d, Threads threads, const Stop& stop) {
  const Index products = c.rows * c.columns * l.columns;
  if (products < least_packed_product || l.columns <= 4) return subtract_by_columns(c, l, d);
  std::vector<std::pair<Range, Range>> tiles;
  for (Index j = 0; j < c.columns; j += tile_width) {
    const Range columns{j, std::min(j + tile_width, c.columns)};
    // An even number of equal tiles below the diagonal, which two threads share alike.
    const Index height = c.rows - j;
    const Index count = height < 2 * tile_width ? 1 : 2 * (1 + ((height - 1) / (2 * tile_height)));
    for (const Range rows : split_evenly(height, count))
      tiles.emplace_back(Range{j + rows.begin, j + rows.end}, columns);
    // The tile on the diagonal is the lighter one, so it goes to the threads in turn.
    if (count > 1 && j / tile_width % 2 == 1) std::swap(tiles.end()[-count], tiles.back());
  }
  (products < least_threaded_product ? Threads() : threads).for_each(std::ssize(tiles), [&](Index tile) {
    if (products >= least_threaded_product) stop.check();
    subtract_tile(c, l, d, tiles[tile].first, tiles[tile].second);
  });
}

int eliminate(const Block& panel, double* pivots, double* magnitudes, Threads threads, const Stop& stop) {
  if (panel.columns <= 2 * narrowest_panel) return eliminate_by_columns(panel, pivots, magnitudes);
  const Index left = (panel.columns / narrowest_panel + 1) / 2 * narrowest_panel;
  const int replaced = eliminate(panel.part(0, 0, panel.rows, left), pivots, magnitudes, threads, stop);
  const Block right = panel.part(left, left, panel.rows - left, panel.columns - left);
  subtract_symmetric(right, panel.part(left, 0, right.rows, left), pivots, threads, stop);
  return replaced + eliminate(right, pivots + left, magnitudes + left, threads, stop);
}

void solve_forward(const Block& panel, double* x) {
  Index k = 0;
  for (; k + 2 <= panel.columns; k += 2) {
    const double* first = panel.column(k);
    const double* second = panel.column(k + 1);
    const double a = x[k];
    const double b = x[k + 1] -= a * first[k + 1];
#pragma omp simd
    for (Index i = k + 2; i < panel.rows; ++i) x[i] -= (a * first[i]) + (b * second[i]);
  }
  if (k < panel.columns) add_multiple(x + k + 1, -x[k], panel.column(k) + k + 1, panel.rows - k - 1);
}

void solve_backward(const Block& panel, double* x) {
  Index k = panel.columns - 1;
  for (; k >= 1; k -= 2) {
    const double* first = panel.column(k - 1);
    const double* second = panel.column(k);
    double a = 0;
    double b = 0;
#pragma omp simd reduction(+ : a, b)
    for (Index i = k + 1; i < panel.rows; ++i) {
      a += first[i] * x[i];
      b += second[i] * x[i];
    }
    x[k] -= b;
    x[k - 1] -= a + (first[k] * x[k]);
  }
  if (k == 0) x[0] -= dot(panel.data + 1, x + 1, panel.rows - 1);
}

}  // namespace bsf::linalg
