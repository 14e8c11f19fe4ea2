// Whether the wire carries all of a value. Elements need not travel, and one that is dealt may leave members behind;
// only those that arrive whole may move to another rank without their author's knowledge.
#pragma once

#include <complex>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include "bsf/farm/members.hpp"
#include "bsf/farm/wire.hpp"

namespace bsf::detail {

/// The library's own containers. A user's class with the same functions may hold more than they show.
template <class T>
struct PartsOfContainer {};
template <class Item>
struct PartsOfContainer<std::vector<Item>> : std::type_identity<TypeList<Item>> {};
template <class Letter>
struct PartsOfContainer<std::basic_string<Letter>> : std::type_identity<TypeList<>> {};
template <class Item, std::size_t size>
struct PartsOfContainer<std::array<Item, size>> : std::type_identity<TypeList<Item>> {};
template <class Item, std::size_t size>
struct PartsOfContainer<Item[size]> : std::type_identity<TypeList<Item>> {};  // NOLINT(modernize-avoid-c-arrays)
template <class Item>
struct PartsOfContainer<std::optional<Item>> : std::type_identity<TypeList<Item>> {};
template <class First, class Second>
struct PartsOfContainer<std::pair<First, Second>> : std::type_identity<TypeList<First, Second>> {};
template <class... Items>
struct PartsOfContainer<std::tuple<Items...>> : std::type_identity<TypeList<Items...>> {};
template <class Key, class Item>
struct PartsOfContainer<std::map<Key, Item>> : std::type_identity<TypeList<Key, Item>> {};
template <class Key>
struct PartsOfContainer<std::set<Key>> : std::type_identity<TypeList<Key>> {};
template <class Real>
struct PartsOfContainer<std::complex<Real>> : std::type_identity<TypeList<>> {};

/// The types that T consists of, or Opaque. Those that a wire() names are not known before it runs.
template <class T>
auto parts_of() {
  if constexpr (!std::is_same_v<T, std::remove_cvref_t<T>> || !std::is_default_constructible_v<T>) {
    return Opaque{};
  } else if constexpr (std::is_arithmetic_v<T> || std::is_enum_v<T> || HasWire<T>) {
    return TypeList<>{};
  } else if constexpr (requires { typename PartsOfContainer<T>::type; }) {
    return typename PartsOfContainer<T>::type{};
  } else if constexpr (requires { requires std::is_same_v<T, typename T::PlainObject>; }) {  // Eigen's
    return std::conditional_t<Matrix<T> || Sparse<T>, TypeList<typename T::Scalar>, Opaque>{};
  } else if constexpr (Path<T> || Span<T> || Sparse<T> || Sorted<T> || Matrix<T> || Sequence<T> || Optional<T> ||
                       Tuple<T>) {
    return Opaque{};
  } else if constexpr (std::is_empty_v<T>) {
    return TypeList<>{};
  } else {
    return members_of<T>();
  }
}

/// A type that holds itself has no end.
inline constexpr int deepest_nesting = 8;

/// Whether write() and read() compile.
template <class T, int depth = 0>
constexpr bool can_travel() {
  using Parts = decltype(parts_of<T>());
  if constexpr (std::is_same_v<Parts, Opaque> || depth > deepest_nesting) {
    return false;
  } else {
    return []<class... Types>(TypeList<Types...>) { return (can_travel<Types, depth + 1>() && ...); }(Parts{});
  }
}

struct NamedMember {
  std::uintptr_t address = 0;
  std::size_t bytes = 0;
  std::size_t alignment = 0;
};

/// Whether nothing but padding lies between the members.
bool fill_object(std::vector<NamedMember> members, NamedMember object);

template <class T>
NamedMember as_member(const T& value) {
  return {reinterpret_cast<std::uintptr_t>(std::addressof(value)), sizeof(T), alignof(T)};
}

template <class T, int depth = 0>
[[gnu::cold]] bool travels_whole() {
  if constexpr (!can_travel<T, depth>()) {
    return false;
  } else if constexpr (HasWire<T>) {
    const auto value = std::make_unique<T>();
    std::vector<NamedMember> named;
    bool are_whole = true;
    const auto note = [&]<class... Members>(Members&... members) {
      (named.push_back(as_member(members)), ...);
      are_whole = are_whole && (travels_whole<Members, depth + 1>() && ...);
    };
    value->wire(note);
    return are_whole && fill_object(std::move(named), as_member(*value));
  } else {
    return []<class... Types>(TypeList<Types...>) { return (travels_whole<Types, depth + 1>() && ...); }(parts_of<T>());
  }
}

}  // namespace bsf::detail
