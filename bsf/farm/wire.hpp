// The wire format. These types travel with no code from their author, nested in any way:
//
//   numbers and enums; std::string, path, vector, array, map, set, optional, pair and tuple;
//   Eigen's dense and sparse matrices;
//   plain structs of these (no base class, no constructor, at most 32 members);
//   std::span<const T> of numbers or flat structs, in orders only: the cheapest way to send the master's data;
//   any class with   template <class Wire> void wire(Wire& wire) { wire(member, other_member); }
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <type_traits>
#include <vector>

#include "bsf/farm/fields.hpp"
#include "bsf/farm/message.hpp"

namespace bsf {
namespace detail {

struct AnyWire {
  template <class... Values>
  void operator()(Values&... values);
};
template <class T>
concept HasWire = requires(T& value, AnyWire& wire) { value.wire(wire); };
template <class T>
concept Path = requires(T& value) { value.native(), value.filename(); };
template <class T>
concept Span = std::same_as<T, std::span<typename T::element_type>>;
template <class T>
concept Sparse = requires(T& value) { value.resizeNonZeros(value.nonZeros()), value.innerIndexPtr(); };
template <class T>
concept Matrix = !Sparse<T> && requires(T& value) { value.resize(value.rows(), value.cols()), value.data(); };
template <class T>
concept Sequence = requires(T& value) { value.resize(value.size()), value.begin(); };
/// Not the unordered ones: a copy that has travelled would give its items in another order.
template <class T>
concept Sorted = requires(T& value) { value.key_comp(), value.clear(); };
template <class T>
concept Optional = requires(T& value) { value.has_value(), value.emplace(), value.reset(); };
template <class T>
concept Tuple = requires { std::tuple_size<T>::value; };
template <class T>
concept FixedArray = std::is_array_v<T> || (Tuple<T> && requires(T& value) { value.data(); });

/// A flat type is its own wire format: it can be copied as bytes and points to nothing.
template <class T>
constexpr bool is_flat() {
  if constexpr (std::is_arithmetic_v<T> || std::is_enum_v<T>) {
    return true;
  } else if constexpr (!std::is_trivially_copyable_v<T> || HasWire<T>) {
    return false;
  } else if constexpr (FixedArray<T>) {
    return is_flat<std::remove_cvref_t<decltype(std::declval<T&>()[0])>>();
  } else if constexpr (std::is_aggregate_v<T>) {
    const auto all = []<class... Fields>(Fields&...) { return std::bool_constant<(is_flat<Fields>() && ...)>{}; };
    return decltype(with_fields(std::declval<T&>(), all))::value;
  } else {
    return requires(T& value) { value.real(), value.imag(); };
  }
}

template <class Stream, class T>
void transfer(Stream& stream, T& value);

template <class Stream, class Items>
void transfer_items(Stream& stream, Items& items, std::size_t count) {
  if constexpr (requires { requires is_flat<std::remove_cvref_t<decltype(*std::data(items))>>(); }) {
    stream.array(std::data(items), count * sizeof(*std::data(items)));
  } else if constexpr (std::same_as<Items, std::vector<bool>>) {
    for (std::size_t i = 0; i < count; ++i) {
      bool bit = items[i];
      stream.bytes(&bit, 1);
      if constexpr (Stream::reads) items[i] = bit;
    }
  } else {
    for (auto& item : items) transfer(stream, item);
  }
}

template <class Stream, class T>
void transfer_sorted(Stream& stream, T& items) {
  using Key = typename T::key_type;
  constexpr bool is_map = requires { typename T::mapped_type; };
  const std::size_t count = stream.count(items.size());
  if constexpr (Stream::reads) {
    items.clear();
    for (std::size_t i = 0; i < count; ++i) {
      Key key{};
      transfer(stream, key);
      if constexpr (is_map) {
        transfer(stream, items.emplace_hint(items.end(), std::move(key), typename T::mapped_type{})->second);
      } else {
        items.emplace_hint(items.end(), std::move(key));
      }
    }
  } else if constexpr (is_map) {
    for (auto& [key, item] : items) {
      transfer(stream, const_cast<Key&>(key));
      transfer(stream, item);
    }
  } else {
    for (const Key& key : items) transfer(stream, const_cast<Key&>(key));
  }
}

/// A matrix that is not compressed has gaps between its columns, so it goes column by column. It arrives compressed.
template <class Stream, class T>
void transfer_sparse(Stream& stream, T& matrix) {
  const auto rows = static_cast<std::ptrdiff_t>(stream.count(matrix.rows()));
  const auto columns = static_cast<std::ptrdiff_t>(stream.count(matrix.cols()));
  const std::size_t nonzeros = stream.count(matrix.nonZeros());
  const bool is_compressed = stream.count(matrix.isCompressed() ? 1 : 0) != 0;
  if constexpr (Stream::reads) {
    matrix.resize(rows, columns);
    matrix.resizeNonZeros(static_cast<std::ptrdiff_t>(nonzeros));
  }
  const auto entries = [&](std::size_t first, std::size_t count) {
    stream.array(matrix.innerIndexPtr() + first, count * sizeof(typename T::StorageIndex));
    stream.array(matrix.valuePtr() + first, count * sizeof(typename T::Scalar));
  };
  auto* starts = matrix.outerIndexPtr();  // Null for a sparse vector.
  if (is_compressed) {
    if (starts != nullptr) stream.array(starts, (matrix.outerSize() + 1) * sizeof(*starts));
    entries(0, nonzeros);
    return;
  }
  for (std::ptrdiff_t outer = 0; starts != nullptr && outer < matrix.outerSize(); ++outer) {
    const std::size_t count = stream.count(Stream::reads ? 0 : matrix.innerNonZeroPtr()[outer]);
    if constexpr (Stream::reads) starts[outer + 1] = starts[outer] + static_cast<typename T::StorageIndex>(count);
    entries(starts[outer], count);
  }
}

/// A function of its own, so that the compiler reports a type once, and not for both the Reader and the Writer.
template <class T>
void refuse_to_transfer() {
  static_assert(
      HasWire<T>,
      "bsf: this type cannot travel between ranks. Use numbers, strings, vectors, std::map and plain structs, not "
      "pointers; or give it `template <class Wire> void wire(Wire& wire) { wire(a, b); }`");
}

/// Writes `value` to a Writer or reads it from a Reader; one description serves both. A Writer changes nothing.
template <class Stream, class T>
void transfer(Stream& stream, T& value) {
  const auto each = [&stream](auto&... members) { (transfer(stream, members), ...); };
  if constexpr (HasWire<T>) {
    value.wire(each);
  } else if constexpr (is_flat<T>()) {
    stream.bytes(&value, sizeof(T));
  } else if constexpr (Path<T>) {
    auto text = value.native();
    const std::size_t count = stream.count(text.size());
    text.resize(count);
    stream.bytes(text.data(), count);
    if constexpr (Stream::reads) value = text;
  } else if constexpr (Span<T>) {
    using Item = typename T::element_type;
    static_assert(std::is_const_v<Item> && is_flat<std::remove_const_t<Item>>(),
                  "bsf: a span that travels must be a std::span<const T> of numbers or flat structs");
    const std::size_t count = stream.count(value.size());
    const void* items = stream.view(value.data(), count * sizeof(Item));
    if constexpr (Stream::reads) value = T(static_cast<Item*>(items), count);
  } else if constexpr (Sparse<T>) {
    transfer_sparse(stream, value);
  } else if constexpr (Sorted<T>) {
    transfer_sorted(stream, value);
  } else if constexpr (Matrix<T>) {
    const auto rows = static_cast<std::ptrdiff_t>(stream.count(value.rows()));
    const auto columns = static_cast<std::ptrdiff_t>(stream.count(value.cols()));
    if constexpr (Stream::reads) value.resize(rows, columns);
    stream.array(value.data(), rows * columns * sizeof(*value.data()));
  } else if constexpr (Sequence<T>) {
    const std::size_t count = stream.count(value.size());
    if constexpr (Stream::reads) value.resize(count);
    transfer_items(stream, value, count);
  } else if constexpr (Optional<T>) {
    if (stream.count(value.has_value() ? 1 : 0) != 0) {
      transfer(stream, value.has_value() ? *value : value.emplace());
    } else if constexpr (Stream::reads) {
      value.reset();
    }
  } else if constexpr (FixedArray<T>) {
    transfer_items(stream, value, std::size(value));
  } else if constexpr (Tuple<T>) {
    std::apply(each, value);
  } else if constexpr (std::is_aggregate_v<T>) {
    with_fields(value, each);
  } else if constexpr (!std::is_empty_v<T>) {  // A lambda that captures nothing has nothing to send.
    refuse_to_transfer<T>();
  }
}

}  // namespace detail

template <class T>
void write(Writer& writer, const T& value) {
  detail::transfer(writer, const_cast<T&>(value));
}

/// Reuses the storage that `value` already has.
template <class T>
void read(Reader& reader, T& value) {
  detail::transfer(reader, value);
}

}  // namespace bsf
