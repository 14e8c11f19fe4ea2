// Turns what a plugin records into a field of the result.
#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "bsf/run/result.hpp"

namespace bsf::detail {

template <class Value>
Field to_field(const Value& value) {
  if constexpr (std::integral<Value>) {
    return std::in_range<std::int64_t>(value) ? Field(static_cast<std::int64_t>(value))
                                              : Field(static_cast<double>(value));
  } else if constexpr (std::floating_point<Value>) {
    return static_cast<double>(value);
  } else if constexpr (std::constructible_from<std::string, const Value&>) {
    return std::string(value);
  } else if constexpr (requires {
                         { *std::begin(value) } -> std::convertible_to<double>;
                       }) {
    return std::vector<double>(std::begin(value), std::end(value));
  } else {
    static_assert(sizeof(Value) == 0,
                  "bsf: record takes a bool, a number, a string, or a vector of numbers or strings");
    return {};
  }
}

}  // namespace bsf::detail
