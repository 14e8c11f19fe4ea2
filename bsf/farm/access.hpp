// How a job gets at distributed vectors. A vector is a List of numbers; an order names it in one of three ways:
//
//   struct Order {
//     Reads<double> x;     // {x, pattern}: the entries that the elements have named; {x}: those beside them
//     Writes<double> y;    // the entries beside the elements, to read and change
//     Adds<double> sum;    // {sum, pattern}: what is added reaches the owners after the map
//   };
//
// Only the names travel. A map indexes them as it would the whole vectors.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "bsf/farm/numbers.hpp"
#include "bsf/farm/partition.hpp"
#include "bsf/farm/share.hpp"
#include "bsf/farm/summands.hpp"
#include "bsf/farm/wire.hpp"

namespace bsf {

/// Names a List without owning it. It travels.
template <class Element>
struct ListRef {
  int number = -1;
  std::uint64_t cut = 0;  ///< Partition::digest()
};

/// Names a Pattern without owning it. It travels.
struct PatternRef {
  int halos = -1;         ///< The list of its parts on the ranks.
  int list = -1;          ///< Whose elements named the entries.
  std::uint64_t cut = 0;  ///< Of the vectors that it is for.
};

namespace detail {

/// The last two set up a pattern.
enum class Access : std::uint8_t { reads, writes, adds, names, connects };

/// A vector's type of entry, erased.
struct EntryCode {
  std::size_t bytes;
  const int* kind;  ///< In Registry<ListCode>.
  /// Makes room for `range` in the share, and returns the address of its first entry.
  std::byte* (*widen)(Share& share, Range range);
  void (*add)(std::byte* to, const std::byte* from, Index count);
  void (*move_sums)(std::byte* to, std::byte* from, std::span<const Move> moves);
  /// For `bsf check`.
  void (*list_sums)(Numbers& numbers, std::span<const std::byte> entries);
};

template <class T>
[[gnu::cold]] void list_sums([[maybe_unused]] Numbers& numbers, [[maybe_unused]] std::span<const std::byte> entries) {
  if constexpr (requires(T& sum) { sum += sum; }) {
    for_each_number(std::span(reinterpret_cast<const T*>(entries.data()), entries.size() / sizeof(T)), numbers);
  }
}

template <class T>
inline constexpr EntryCode entry_code{
    sizeof(T),
    &list_code<T>,
    [](Share& share, Range range) {
      return reinterpret_cast<std::byte*>(static_cast<TypedShare<T>&>(share).widen(range));
    },
    add_entries<T>,
    move_sums<T>,
    list_sums<T>};

struct Use {
  Access access = Access::reads;
  const EntryCode* code = nullptr;
  int vector = -1;
  std::uint64_t cut = 0;
  PatternRef pattern;

  /// For the same member of two orders.
  [[nodiscard]] bool is_like(const Use& other) const {
    return vector == other.vector && cut == other.cut && pattern.halos == other.pattern.halos;
  }
};

class Locator;

/// Where one thread finds the entries. Those of a window lie as in a plain array, and `locator` knows of the others.
struct View {
  std::byte* window = nullptr;
  Index first = 0;
  Index size = 0;
  const Locator* locator = nullptr;
};

/// The address of entries outside the window. Throws std::out_of_range if the job has no right to them.
std::byte* locate(const Locator* locator, Range range);

/// Throws std::invalid_argument for uses that a job over `list` cannot have together.
void check_uses(std::span<const Use> uses, int list, bool is_visit);

/// What the members of an order that name vectors have in common.
struct Accessor {
  Use use;
  View view;

  template <class Wire>
  void wire(Wire& wire) {
    wire(use.vector, use.cut, use.pattern.halos, use.pattern.list, use.pattern.cut);
  }
};

template <class T, Access access>
class Entries : public Accessor {
  using Entry = std::remove_const_t<T>;
  static_assert(is_flat<Entry>(), "bsf: the entries of a distributed vector must be numbers or flat structs");
  static_assert(access != Access::adds || requires(Entry& sum) { sum += sum; }, "bsf: Adds needs entries with +=");

 public:
  static constexpr bool adds = access == Access::adds;

  Entries() : Accessor{{access, &entry_code<Entry>}} {}
  template <std::convertible_to<ListRef<Entry>> Vector>
    requires(access != Access::adds)
  Entries(const Vector& vector) : Entries(vector, {}, 0) {}
  Entries(ListRef<Entry> vector, PatternRef pattern)
    requires(access != Access::writes)
      : Entries(vector, pattern, 0) {}

  T& operator[](Index index) const {
    const Index offset = index - view.first;
    if (static_cast<std::uint64_t>(offset) < static_cast<std::uint64_t>(view.size)) [[likely]] {
      return reinterpret_cast<T*>(view.window)[offset];
    }
    return *reinterpret_cast<T*>(locate(view.locator, {index, index + 1}));
  }

  /// Consecutive entries, for loops that are to vectorize.
  std::span<T> operator[](Range range) const {
    if (range.size() <= 0) return {};
    const bool is_inside = range.begin >= view.first && range.end <= view.first + view.size;
    T* first = is_inside ? reinterpret_cast<T*>(view.window) + (range.begin - view.first)
                         : reinterpret_cast<T*>(locate(view.locator, range));
    return {first, static_cast<std::size_t>(range.size())};
  }

 private:
  Entries(ListRef<Entry> vector, PatternRef pattern, int /*tag*/)
      : Accessor{{access, &entry_code<Entry>, vector.number, vector.cut, pattern}} {}
};

/// How many accessors an order has: it may be one, or hold them in plain structs at any depth.
template <class T, bool only_adds = false>
constexpr std::size_t count_accessors() {
  if constexpr (std::is_base_of_v<Accessor, T>) {
    return !only_adds || requires { requires T::adds; } ? 1 : 0;
  } else if constexpr (std::is_aggregate_v<T> && !HasWire<T> && !FixedArray<T> && !Tuple<T>) {
    const auto sum = []<class... Fields>(Fields&...) {
      return std::integral_constant<std::size_t,
                                    (count_accessors<std::remove_const_t<Fields>, only_adds>() + ... + 0)>{};
    };
    return decltype(with_fields(std::declval<T&>(), sum))::value;
  } else {
    return 0;
  }
}

template <class T, class Visit>
void for_each_accessor(T& value, const Visit& visit) {
  if constexpr (std::is_base_of_v<Accessor, T>) {
    visit(value);
  } else if constexpr (count_accessors<std::remove_const_t<T>>() > 0) {
    with_fields(value, [&](auto&... fields) { (for_each_accessor(fields, visit), ...); });
  }
}

template <class Order>
auto uses_of(const Order& order) {
  std::array<Use, count_accessors<Order>()> uses;
  std::size_t count = 0;
  for_each_accessor(order, [&](const Accessor& accessor) { uses.at(count++) = accessor.use; });
  return uses;
}

template <class Order>
void check_order(const Order& order, int list, bool is_visit) {
  if constexpr (count_accessors<Order>() > 0) check_uses(uses_of(order), list, is_visit);
}

}  // namespace detail

template <class T>
using Reads = detail::Entries<const T, detail::Access::reads>;
template <class T>
using Writes = detail::Entries<T, detail::Access::writes>;
template <class T>
using Adds = detail::Entries<T, detail::Access::adds>;

}  // namespace bsf
