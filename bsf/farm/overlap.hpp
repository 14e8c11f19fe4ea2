// Whether an order lies in a result, or points into one. A step resets its result before it reads its order.
#pragma once

#include <cstdint>
#include <ranges>

#include "bsf/farm/wire.hpp"

namespace bsf::detail {

/// Whether test(part) holds for a member or an item of a value that travels.
template <class T, class Test>
bool any_part(const T& value, const Test& test) {
  bool found = false;
  const auto each = [&](const auto&... parts) { found = found || (test(parts) || ...); };
  if constexpr (HasWire<T>) {
    const_cast<T&>(value).wire(each);
  } else if constexpr (Path<T> || Matrix<T> || Sparse<T>) {
    return false;
  } else if constexpr (std::ranges::range<T>) {
    if constexpr (!is_flat<std::ranges::range_value_t<T>>()) {
      for (const auto& item : value) each(item);
    }
  } else if constexpr (Optional<T>) {
    if (value.has_value()) each(*value);
  } else if constexpr (Tuple<T>) {
    std::apply(each, value);
  } else if constexpr (std::is_aggregate_v<T>) {
    with_fields(value, each);
  }
  return found;
}

template <class Item>
bool lies_among(const void* address, const Item* first, std::size_t count) {
  return reinterpret_cast<std::uintptr_t>(address) - reinterpret_cast<std::uintptr_t>(first) < count * sizeof(Item);
}

/// Looks at each array once, not at its numbers.
template <class T>
bool lies_in(const void* address, const T& value) {
  if (lies_among(address, &value, 1)) return true;
  if constexpr (std::is_trivially_destructible_v<T>) {
    return false;
  } else if constexpr (Sparse<T> && !HasWire<T>) {
    return lies_among(address, value.valuePtr(), value.data().size());
  } else if constexpr (!HasWire<T> && requires {
                         value.size();
                         requires std::is_trivially_destructible_v<std::remove_cvref_t<decltype(*value.data())>>;
                       }) {
    return lies_among(address, value.data(), value.size());
  } else if constexpr (!HasWire<T> && !Path<T> && std::ranges::range<T>) {
    for (const auto& item : value) {
      if (lies_in(address, item)) return true;
    }
    return false;
  } else {
    return any_part(value, [address](const auto& part) { return lies_in(address, part); });
  }
}

template <class T, class Result>
bool points_into(const T& value, const Result& result) {
  if constexpr (Span<T>) {
    return !value.empty() && lies_in(value.data(), result);
  } else if constexpr (is_flat<T>()) {
    return false;
  } else {
    return any_part(value, [&result](const auto& part) { return points_into(part, result); });
  }
}

template <class Order, class Result>
bool overlaps(const Order& order, const Result& result) {
  if constexpr (std::is_empty_v<Order> || std::is_empty_v<Result>) {
    return false;
  } else {
    return lies_in(&order, result) || points_into(order, result);
  }
}

}  // namespace bsf::detail
