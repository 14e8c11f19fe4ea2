#include "problems/lp/scaling/sinkhorn.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bsf::lp {
namespace {

/// squares += w a²
template <class Line>
void add_squares(const Line& line, bool weighs, std::span<const double> factors, Squares* squares) {
  const double square = weighs ? scaled_square(line, factors) : 1;
  if (std::isnormal(square)) {
    const double weight = 1 / square;
    for_each_entry(line, [&](int i, double value) { squares[i].sum += weight * value * value; });
  } else if (const double length = scaled_norm(line, factors); std::isnormal(length)) {
    for_each_entry(line, [&](int i, double value) { squares[i].sum += (value / length) * (value / length); });
  }
}

struct Statistics {
  double least = infinity;
  double most = -infinity;
  double sum = 0;
  double count = 0;

  void add(double value) { merge({value, value, value, 1}); }
  void merge(const Statistics& other) {
    *this = {std::min(least, other.least), std::max(most, other.most), sum + other.sum, count + other.count};
  }
};

/// The result is of the factors' changes.
struct ToUnitMeanSquare {
  using Order = Writes<double>;
  using Result = Statistics;
  static void map(const Order& factors, Squares& squares, Result& changes, Index i) {
    const double mean_square = squares.sum / std::max(squares.count, 1.0);
    squares = {};
    if (!std::isnormal(mean_square)) return;
    const double before = std::exchange(factors[i], 1 / std::sqrt(mean_square));
    changes.add(factors[i] / before);
  }
};

double log_length(double factor, const Squares& squares) { return std::log2(factor * std::sqrt(squares.sum)); }

struct MeasureLengths {
  using Order = Reads<double>;
  using Result = Statistics;
  static void map(const Order& factors, const Squares& squares, Result& logarithms, Index i) {
    if (std::isnormal(squares.sum)) logarithms.add(log_length(factors[i], squares));
  }
};

struct ToEqualLengths {
  struct Order {
    double mean_logarithm = 0;
    Writes<double> factors;
  };
  using Result = Nothing;
  static void map(const Order& order, Squares& squares, Result& /*result*/, Index i) {
    double& factor = order.factors[i];
    if (std::isnormal(squares.sum)) {
      const double power = std::round(order.mean_logarithm - log_length(factor, squares));
      factor = std::clamp(factor * std::exp2(power), 0x1p-60, 0x1p60);
    }
    squares = {};
  }
};

}  // namespace

void SumSquares::map(const Order& order, const Piece& piece, Result& /*result*/) {
  const bool counts = order.settings.rule == Sinkhorn::Rule::mean_square;
  const std::span factors(origin_of(order.factors, piece.reach), piece.reach.end);
  Squares* squares = origin_of(order.squares, piece.reach);
  piece.matrix.with_any_lines([&](auto line_at) {
    for (auto j = static_cast<int>(piece.own.begin); j < piece.own.end; ++j) {
      const auto line = line_at(j);
      if (counts || line.size > 1) add_squares(line, order.settings.weighs_lines, factors, squares);
      if (counts) for_each_entry(line, [&](int i, double value) { squares[i].count += value != 0 ? 1 : 0; });
    }
  });
}

bool update_factors(const Sinkhorn& settings, List<Squares>& squares, List<double>& factors) {
  if (settings.rule == Sinkhorn::Rule::mean_square) {
    const Statistics changes = squares.step<ToUnitMeanSquare>(factors);
    return !(changes.most / changes.least > settings.tolerance);
  }
  const Statistics logarithms = squares.step<MeasureLengths>(factors);
  const double mean = logarithms.sum / std::max(logarithms.count, 1.0);
  if (std::max(logarithms.most - mean, mean - logarithms.least) < settings.tolerance) return true;
  squares.step<ToEqualLengths>({mean, factors});
  return false;
}

}  // namespace bsf::lp
