// The numbers inside any value that travels, in the order in which they do.
#pragma once

#include <cstdint>
#include <ranges>
#include <vector>

#include "bsf/farm/wire.hpp"

namespace bsf {

/// Calls visit(number) for each, and visit.length(n) before the items of a container.
template <class T, class Visit>
void for_each_number(const T& value, Visit& visit) {
  const auto each = [&visit](const auto&... members) { (for_each_number(members, visit), ...); };
  if constexpr (std::is_arithmetic_v<T>) {
    visit(value);
  } else if constexpr (std::is_enum_v<T>) {
    visit(static_cast<std::int64_t>(value));
  } else if constexpr (detail::HasWire<T>) {
    const_cast<T&>(value).wire(each);
  } else if constexpr (detail::Path<T>) {
    each(value.native());
  } else if constexpr (detail::Sparse<T>) {
    visit.length(value.nonZeros());
    for (std::ptrdiff_t outer = 0; outer < value.outerSize(); ++outer) {
      for (typename T::InnerIterator entry(value, outer); entry; ++entry) each(entry.row(), entry.col(), entry.value());
    }
  } else if constexpr (detail::Matrix<T>) {
    each(std::span(value.data(), static_cast<std::size_t>(value.size())));
  } else if constexpr (std::ranges::sized_range<T>) {
    visit.length(std::ranges::size(value));
    for (const auto& item : value) for_each_number(item, visit);
  } else if constexpr (detail::Optional<T>) {
    visit.length(value.has_value() ? 1 : 0);
    if (value.has_value()) each(*value);
  } else if constexpr (detail::Tuple<T>) {
    std::apply(each, value);
  } else if constexpr (std::is_aggregate_v<T>) {
    detail::with_fields(value, each);
  } else if constexpr (requires { value.real(), value.imag(); }) {
    each(value.real(), value.imag());
  }
}

/// A visitor that keeps them all.
struct Numbers {
  enum class Kind : std::uint8_t { length, whole, single_precision, double_precision };
  struct Item {
    double value = 0;
    Kind kind = Kind::whole;
  };
  std::vector<Item> items;

  void length(std::size_t count) { add(static_cast<double>(count), Kind::length); }
  template <class Number>
  void operator()(Number number) {
    constexpr Kind real = sizeof(Number) < sizeof(double) ? Kind::single_precision : Kind::double_precision;
    add(static_cast<double>(number), std::is_integral_v<Number> ? Kind::whole : real);
  }
  void add(double value, Kind kind);
  /// Without the lengths.
  [[nodiscard]] std::vector<double> values() const;
};

template <class T>
std::vector<double> numbers_of(const T& value) {
  Numbers numbers;
  for_each_number(value, numbers);
  return numbers.values();
}

namespace detail {

struct NanDetector {
  int found = 0;
  static void length(std::size_t /*count*/) {}
  template <class Number>
  void operator()(Number number) {
    if constexpr (std::is_floating_point_v<Number>) found |= static_cast<int>(number != number);
  }
};

}  // namespace detail

template <class T>
bool has_nan(const T& value) {
  detail::NanDetector detector;
  for_each_number(value, detector);
  return detector.found != 0;
}

}  // namespace bsf
