// Ready-made results. A job whose Result is one of these, a number, or an array of numbers needs no reduce.
#pragma once

#include <concepts>
#include <limits>
#include <type_traits>
#include <vector>

#include "bsf/error.hpp"
#include "bsf/farm/partition.hpp"

namespace bsf {

/// The Order or Result of a job that has none.
struct Nothing {
  void merge(const Nothing& /*other*/) {}
};

/// The least value offered; ties go to the lower index, so the winner does not depend on the partition.
struct ArgMin {
  double value = std::numeric_limits<double>::infinity();
  Index index = -1;  ///< -1 until something is offered.

  void offer(double candidate, Index at) {
    if (at >= 0 && (candidate < value || (candidate == value && (index < 0 || at < index)))) *this = {candidate, at};
  }
  void merge(const ArgMin& other) { offer(other.value, other.index); }
};

/// The greatest value offered. A NaN wins, so that it is seen.
struct Max {
  double value = -std::numeric_limits<double>::infinity();

  void offer(double candidate) {
    if (value == value && !(candidate <= value)) value = candidate;
  }
  void merge(const Max& other) { offer(other.value); }
};

/// Items in list order.
template <class Item>
struct Concatenation {
  std::vector<Item> items;

  void clear() { items.clear(); }
  void merge(const Concatenation& other) { items.insert(items.end(), other.items.begin(), other.items.end()); }
};

template <class T>
concept Number = std::is_arithmetic_v<T> && !std::same_as<T, bool> && !std::same_as<T, char>;

template <class T>
concept Mergeable = Number<T> || requires(T& left, const T& right) { left.merge(right); } ||
                    requires(T& array) { requires Number<std::remove_cvref_t<decltype(*array.data())>>; };

namespace detail {

template <class T>
concept MergeReturns = requires(T& left, const T& right) {
  { left.merge(right) } -> std::same_as<T>;
};

template <class T>
concept MergeLosesResult = !std::is_empty_v<T> && !MergeReturns<T> && requires(const T& left) { left.merge(left); };

[[noreturn]] void refuse_to_sum(Index left_size, Index right_size);

}  // namespace detail

/// left = left + right for numbers and arrays of them (an empty array counts as zeros), else left.merge(right).
template <Mergeable T>
void merge(T& left, const T& right) {
  if constexpr (Number<T>) {
    left += right;
  } else if constexpr (detail::MergeReturns<T> && std::is_move_assignable_v<T>) {
    left = left.merge(right);
  } else if constexpr (requires { left.merge(right); }) {
    left.merge(right);
  } else if (left.size() == 0) {
    left = right;
  } else if (right.size() != 0) {
    if (left.size() != right.size()) detail::refuse_to_sum(std::ssize(left), std::ssize(right));
    auto* __restrict sum = left.data();
    const auto* __restrict term = right.data();
    for (Index i = 0, size = static_cast<Index>(left.size()); i < size; ++i) sum[i] += term[i];
  }
}

}  // namespace bsf
