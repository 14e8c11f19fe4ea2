// Arrays that are summed entry by entry, with their types erased: the entries of vectors, and plain results.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <span>

#include "bsf/farm/contract.hpp"
#include "bsf/farm/wire.hpp"

namespace bsf::detail {

struct ArrayShape {
  Index rows = 0;
  Index columns = 0;

  [[nodiscard]] Index size() const { return rows * columns; }
  friend bool operator==(const ArrayShape&, const ArrayShape&) = default;
};

struct SummandCode {
  std::size_t entry_bytes;
  ArrayShape (*shape)(const void* result);
  /// Gives the result that shape, and returns its entries.
  std::byte* (*entries)(void* result, ArrayShape shape);
  void (*add)(std::byte* to, const std::byte* from, Index count);
  /// Writes entries that change no bit of a sum.
  void (*fill_neutral)(std::byte* to, Index count);
};

template <class T>
void add_entries(std::byte* to, const std::byte* from, Index count) {
  if constexpr (requires(T& sum, const T& term) { sum += term; }) {
    T* __restrict sums = reinterpret_cast<T*>(to);
    const T* __restrict terms = reinterpret_cast<const T*>(from);
    for (Index k = 0; k < count; ++k) sums[k] += terms[k];
  }
}

/// Consecutive entries that go from one array to another.
struct Move {
  Index from = 0;
  Index to = 0;
  Index count = 0;
};

/// Adds the entries to their targets, and leaves zeros.
template <class T>
void move_sums(std::byte* to, std::byte* from, std::span<const Move> moves) {
  if constexpr (requires(T& sum, const T& term) { sum += term; }) {
    T zero;
    std::memset(static_cast<void*>(&zero), 0, sizeof zero);
    for (const Move move : moves) {
      T* __restrict sums = reinterpret_cast<T*>(to) + move.to;
      T* __restrict terms = reinterpret_cast<T*>(from) + move.from;
#pragma omp simd
      for (Index k = 0; k < move.count; ++k) {
        sums[k] += terms[k];
        terms[k] = zero;
      }
    }
  }
}

template <class Array, class Entry = std::remove_cvref_t<decltype(*std::declval<Array&>().data())>>
inline constexpr SummandCode summand_code{
    sizeof(Entry),
    [](const void* result) -> ArrayShape {
      const Array& array = *static_cast<const Array*>(result);
      if constexpr (Matrix<Array>) {
        return {array.rows(), array.cols()};
      } else {
        return {std::ssize(array), 1};
      }
    },
    [](void* result, [[maybe_unused]] ArrayShape shape) {
      Array& array = *static_cast<Array*>(result);
      if constexpr (Matrix<Array>) {
        array.resize(shape.rows, shape.columns);
      } else if constexpr (Sequence<Array>) {
        array.resize(shape.rows);
      }
      return reinterpret_cast<std::byte*>(array.data());
    },
    add_entries<Entry>,
    [](std::byte* to, Index count) { std::fill_n(reinterpret_cast<Entry*>(to), count, static_cast<Entry>(-0.0)); }};

template <class Job, class Result = typename Job::Result>
concept SumsEntries = !HasWire<Result> && (Matrix<Result> || Sequence<Result> || FixedArray<Result>) &&
                      !HasOwnReduce<Job> && !requires(Result& left) { left.merge(left); };

/// Null for a job with any other result, or with a reduce of its own.
template <class Job, class Result = typename Job::Result>
constexpr const SummandCode* summands_of() {
  if constexpr (SumsEntries<Job>) {
    return &summand_code<Result>;
  } else {
    return nullptr;
  }
}

}  // namespace bsf::detail
