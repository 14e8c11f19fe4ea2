// A result that is an array of numbers and is summed entry by entry, with its type erased. It can be summed in pieces.
#pragma once

#include <algorithm>
#include <cstddef>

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

/// Null for a job with any other result, or with a reduce of its own.
template <class Job, class Result = typename Job::Result>
constexpr const SummandCode* summands_of() {
  constexpr bool is_array = !HasWire<Result> && (Matrix<Result> || Sequence<Result> || FixedArray<Result>);
  if constexpr (is_array && !HasOwnReduce<Job> && !requires(Result& left) { left.merge(left); }) {
    return &summand_code<Result>;
  } else {
    return nullptr;
  }
}

}  // namespace bsf::detail
