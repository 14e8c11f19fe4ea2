// Kernels on whole dense vectors.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>

#include "bsf/linalg/dense/kernels.hpp"
#include "bsf/linalg/dense/simd.hpp"

namespace bsf::linalg {

/// Lines lie one after another, so this far beyond a line's entry is one that will soon be read.
inline constexpr std::size_t read_ahead = 512;

/// Asks for the two vectors at `values`, which need not exist.
inline void prefetch_pair(const double* values) {
  constexpr std::size_t cache_line = 8;
  for (std::size_t k = 0; k < 2 * lanes; k += cache_line) __builtin_prefetch(values + k);
}

/// The sum of term(a[k], b[k]) over the length of a, in enough lanes that no addition waits for the one before.
/// `term` takes vectors as well as numbers.
template <class Term>
double sum_over(std::span<const double> a, const double* b, Term term) {
  const auto at = [&](std::size_t k) { return term(load(a.data() + k), load(b + k)); };
  Vector even{};
  Vector odd{};
  std::size_t k = 0;
  for (; k + 2 * lanes <= a.size(); k += 2 * lanes) {
    prefetch_pair(a.data() + k + read_ahead);
    even += at(k);
    odd += at(k + lanes);
  }
  if (k + lanes <= a.size()) even += at(std::exchange(k, k + lanes));
  double rest = 0;
  for (; k < a.size(); ++k) rest += term(a[k], b[k]);
  return total(even + odd) + rest;
}

/// <a, b> over the length of a.
inline double dot(std::span<const double> a, std::span<const double> b) {
  return sum_over(a, b.data(), std::multiplies());
}

inline double norm(std::span<const double> a) { return std::sqrt(dot(a, a)); }

inline double largest(std::span<const double> a) {
  double result = 0;
  for (const double value : a) result = std::max(result, std::abs(value));
  return result;
}

/// y += factor * a, over the length of a.
inline void add_scaled(std::span<double> y, double factor, std::span<const double> a) {
  add_multiple(y.data(), factor, a.data(), std::ssize(a));
}

}  // namespace bsf::linalg
