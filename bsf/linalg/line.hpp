// A line is a row or a column of a matrix. These are views of one, with its products. Each kind has
//
//   size, values[k], index(k)   the stored entries
//   sum(line, x, term)          Σ term(aᵢ, xᵢ)
//   add_to(y, factor)           y += factor · a
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>

#include "bsf/linalg/vectors.hpp"

namespace bsf::linalg {

/// The loops are unrolled by hand, since they outrun the processor's gather and scatter.
template <class Integer>
struct SparseLine {
  const Integer* indices;
  const double* values;
  int size;

  [[nodiscard]] int index(int k) const { return static_cast<int>(indices[k]); }

  /// a·x in four partial sums, which pays on long lines; times() suits short ones.
  [[nodiscard, gnu::always_inline]] double dot(const double* x) const {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int k = 0;
    for (; k + 4 <= size; k += 4) {
      first += values[k] * x[indices[k]];
      second += values[k + 1] * x[indices[k + 1]];
      third += values[k + 2] * x[indices[k + 2]];
      fourth += values[k + 3] * x[indices[k + 3]];
    }
    for (; k < size; ++k) first += values[k] * x[indices[k]];
    return (first + second) + (third + fourth);
  }

  [[gnu::always_inline]] void add_to(double* __restrict y, double factor) const {
#pragma GCC unroll 4
    for (int k = 0; k < size; ++k) y[indices[k]] += factor * values[k];
  }

  void prefetch() const {
    constexpr int per_cache_line = 8;
    constexpr int most = 160;
    for (int k = 0; k < std::min(size, most); k += per_cache_line) __builtin_prefetch(values + k);
    for (int k = 0; k < std::min(size, most); k += 4 * per_cache_line) __builtin_prefetch(indices + k);
  }
};

struct DenseLine {
  const double* values;
  int size;

  [[nodiscard]] static int index(int k) { return k; }
  [[nodiscard]] double dot(const double* x) const { return linalg::dot(values, x, size); }
  void add_to(double* y, double factor) const { add_multiple(y, factor, values, size); }
  void prefetch() const { __builtin_prefetch(values); }
};

/// A line that is known to be sparse or dense only at run time.
struct AnyLine {
  const int* indices = nullptr;
  const double* values = nullptr;
  int size = 0;
  bool has_indices = false;

  /// A dense line if there are no indices.
  static AnyLine of(std::span<const double> values, std::span<const int> indices = {}) {
    return {indices.data(), values.data(), static_cast<int>(values.size()), !indices.empty()};
  }

  [[nodiscard]] bool is_dense() const { return !has_indices; }
  [[nodiscard]] int index(int k) const { return is_dense() ? k : indices[k]; }
  /// Calls body(this line, as a SparseLine or a DenseLine).
  template <class Body>
  auto resolve(Body body) const {
    return is_dense() ? body(DenseLine{values, size}) : body(SparseLine<int>{indices, values, size});
  }

  void add_to(double* y, double factor) const {
    resolve([&](auto line) { line.add_to(y, factor); });
  }
  /// The entry at `wanted`, stored or not. The indices must rise.
  [[nodiscard]] double at(int wanted) const {
    if (is_dense()) return size == 0 ? 0 : values[wanted];
    const int* found = std::lower_bound(indices, indices + size, wanted);
    return found != indices + size && *found == wanted ? values[found - indices] : 0;
  }
};

/// Calls visit(index, value) for every stored entry.
template <class Line, class Visit>
void for_each_entry(const Line& line, Visit visit) {
  for (int k = 0; k < line.size; ++k) visit(line.index(k), line.values[k]);
}

template <class Visit>
void for_each_entry(const AnyLine& any, Visit visit) {
  any.resolve([&](auto line) { for_each_entry(line, visit); });
}

/// Σ term(aᵢ, xᵢ) over the stored entries, in their order.
template <class Line, class Term>
double sum(const Line& line, const double* x, Term term) {
  double total = 0;
  for (int k = 0; k < line.size; ++k) total += term(line.values[k], x[line.index(k)]);
  return total;
}

/// The same in vector lanes if the line is dense, so `term` must take vectors too.
template <class Term>
double sum(const AnyLine& line, const double* x, Term term) {
  if (line.is_dense()) return sum_over({line.values, line.values + line.size}, x, term);
  return sum(SparseLine<int>{line.indices, line.values, line.size}, x, term);
}

/// a·x
template <class Line>
double times(const Line& line, std::span<const double> x) {
  return sum(line, x.data(), std::multiplies());
}

/// Σ (aᵢ sᵢ)²
template <class Line>
double scaled_square(const Line& line, std::span<const double> scale) {
  return sum(line, scale.data(), [](auto value, auto factor) { return value * factor * (value * factor); });
}

/// The root of scaled_square(), even where the squares leave the range of a double.
template <class Line>
double scaled_norm(const Line& line, std::span<const double> scale) {
  double length = std::sqrt(scaled_square(line, scale));
  if (length >= 1e-150 && length <= 1e150) return length;
  length = 0;
  for_each_entry(line, [&](int i, double value) { length = std::hypot(length, value * scale[i]); });
  return length;
}

}  // namespace bsf::linalg
