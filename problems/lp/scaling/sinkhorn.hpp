// Scaling a matrix that lives on the farm, by Sinkhorn and Knopp's iteration on the squared entries.
//
// With the stored lines aⱼ, and a factor sᵢ for each line that crosses them, a pass is one step:
//
//   wⱼ = 1 / Σᵢ (sᵢ aᵢⱼ)²     gives each stored line length 1
//   qᵢ = Σⱼ wⱼ aᵢⱼ²           is summed into a distributed vector, whose owners set s from it
//
// The entries stay as they are: a method applies the factors as it reads them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "problems/lp/pieces/piece_list.hpp"

namespace bsf::lp {

struct Sinkhorn {
  enum class Rule : std::uint8_t {
    /// sᵢ = √(nᵢ / qᵢ) for a line of nᵢ nonzeros, which brings their root mean square to 1. It is not rounded.
    mean_square,
    /// sᵢ is the power of two that brings the length sᵢ √qᵢ nearest to the geometric mean of all lengths. Stored lines
    /// of one entry say nothing about that, and are left out.
    power_of_two
  };

  Rule rule = Rule::mean_square;
  int most_passes = 0;
  /// The passes end early once no factor is off by this much. For mean_square that is its last change over that of
  /// any other, and for power_of_two the binary logarithm of its length over the mean.
  double tolerance = 0;
  bool weighs_lines = true;  ///< Else w = 1.
};

/// qᵢ, and nᵢ if the rule needs it.
struct Squares {
  double sum = 0;
  double count = 0;
  void operator+=(const Squares& other) {
    sum += other.sum;
    count += other.count;
  }
};

struct SumSquares {
  struct Order {
    Sinkhorn settings;
    Reads<double> factors;
    Adds<Squares> squares;
  };
  using Result = Nothing;
  static void map(const Order& order, const Piece& piece, Result& result);
};

/// Sets the factors from a pass's sums, and returns whether they are balanced. Unless they are, it zeroes the sums.
bool update_factors(const Sinkhorn& settings, List<Squares>& squares, List<double>& factors);

/// Improves `factors`, which has one entry for each line that crosses those of the pieces. `pattern` is from
/// find_pattern().
template <class Element>
void balance(PieceList<Element>& pieces, const Pattern& pattern, const Sinkhorn& settings, List<double>& factors) {
  if (settings.most_passes == 0) return;
  List<Squares> squares = pieces.farm().template open<Squares>(factors.partition());
  for (int pass = 0; pass < settings.most_passes; ++pass) {
    pieces.template step<SumSquares>({settings, {factors, pattern}, {squares, pattern}});
    if (update_factors(settings, squares, factors)) return;
  }
}

/// The same for factors on the master.
template <class Element>
void balance(PieceList<Element>& pieces, const Sinkhorn& settings, std::span<double> factors) {
  List<double> spread = pieces.farm().deal(std::ssize(factors), [&](Index i) { return factors[i]; });
  balance(pieces, pieces.find_pattern(spread), settings, spread);
  std::ranges::copy(bsf::gather(spread), factors.begin());
}

}  // namespace bsf::lp
