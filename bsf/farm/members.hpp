// The types of a struct's members, for any type at all. with_fields() is for structs that must travel, and does not
// compile for one with a base class, a bit-field or a union; this says that it cannot tell.
#pragma once

#include <type_traits>
#include <utility>

#include "bsf/farm/fields.hpp"

namespace bsf::detail {

template <class... Types>
struct TypeList {};
struct Opaque {};

// In braces, each of these stands for a member of a certain kind.
struct AnyValue {
  template <class T>
  operator T() const;
};
struct AnyReference {
  template <class T>
  operator T&() const;
};
struct AnyUnion {
  template <class T>
    requires std::is_union_v<T>
  operator T() const;
};
template <class Derived>
struct AnyBase {
  template <class T>
    requires(std::is_base_of_v<T, Derived> && !std::is_same_v<T, Derived>)
  operator T() const;
};

template <class... Members>
TypeList<Members...> types_of(Members&... members);

/// What follows `count` members of T, and if there are just so many, their types.
template <int count>
struct AfterMembers;

// clang-format off
#define BSF_BRACES(n) {}
#define BSF_NAME(n) field##n
#define BSF_AFTER(n) \
  template <> struct AfterMembers<n> { \
    template <class T> static constexpr bool may_end = requires { T{BSF_FIELDS_##n(BSF_BRACES)}; }; \
    template <class T, class Next> static constexpr bool has = requires { T{BSF_FIELDS_##n(BSF_BRACES), Next{}}; }; \
    template <class T> static auto types(T& value) { \
      auto& [BSF_FIELDS_##n(BSF_NAME)] = value; \
      if constexpr (requires { types_of(BSF_FIELDS_##n(BSF_NAME)); }) return decltype(types_of(BSF_FIELDS_##n(BSF_NAME))){}; \
      else return Opaque{}; \
    } \
  };
BSF_AFTER(1) BSF_AFTER(2) BSF_AFTER(3) BSF_AFTER(4) BSF_AFTER(5) BSF_AFTER(6) BSF_AFTER(7) BSF_AFTER(8)
BSF_AFTER(9) BSF_AFTER(10) BSF_AFTER(11) BSF_AFTER(12) BSF_AFTER(13) BSF_AFTER(14) BSF_AFTER(15) BSF_AFTER(16)
BSF_AFTER(17) BSF_AFTER(18) BSF_AFTER(19) BSF_AFTER(20) BSF_AFTER(21) BSF_AFTER(22) BSF_AFTER(23) BSF_AFTER(24)
BSF_AFTER(25) BSF_AFTER(26) BSF_AFTER(27) BSF_AFTER(28) BSF_AFTER(29) BSF_AFTER(30) BSF_AFTER(31) BSF_AFTER(32)
#undef BSF_AFTER
#undef BSF_NAME
#undef BSF_BRACES
    // clang-format on

    template <class T, int count = 1>
    auto member_types() {
  using After = AfterMembers<count>;
  if constexpr (!After::template may_end<T> || After::template has<T, AnyUnion>) {
    return Opaque{};
  } else if constexpr (!After::template has<T, AnyValue> && !After::template has<T, AnyReference>) {
    return decltype(After::types(std::declval<T&>())){};
  } else if constexpr (count < most_fields) {
    return member_types<T, count + 1>();
  } else {
    return Opaque{};
  }
}

/// A TypeList, or Opaque.
template <class T>
auto members_of() {
  if constexpr (!std::is_aggregate_v<T> || std::is_union_v<T>) {
    return Opaque{};
  } else if constexpr (requires { T{AnyBase<T>{}}; } || requires { T{AnyUnion{}}; }) {
    return Opaque{};
  } else {
    return member_types<T>();
  }
}

}  // namespace bsf::detail
