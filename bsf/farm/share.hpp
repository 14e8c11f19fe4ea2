// The elements of one list that live on one rank.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "bsf/farm/partition.hpp"
#include "bsf/farm/whole_wire.hpp"
#include "bsf/registry.hpp"

namespace bsf {

struct Share {
  virtual ~Share() = default;
};

struct ListCode {
  std::unique_ptr<Share> (*make_share)(Range range);
  /// Whether write() and read() carry the elements whole.
  bool (*travels)() = [] { return false; };
  void (*write)(Writer& writer, Share& share, Range range) = nullptr;
  void (*read)(Reader& reader, Share& share, Range range) = nullptr;
  /// Null if the elements cannot be assigned.
  void (*move)(Share& to, Share& from, Range range) = nullptr;
};

namespace detail {

template <class Element>
struct TypedShare final : Share {
  explicit TypedShare(Range range) : first(range.begin), elements(range.size()) {}

  /// A vector keeps copies of its neighbours' entries on both sides of its own. Returns the first of `range`.
  Element* widen(Range range) {
    const Index end = first + std::ssize(elements);
    if (range.begin < first || range.end > end) {
      const Index new_first = std::min(first, range.begin);
      std::vector<Element> wider(std::max(end, range.end) - new_first);
      std::copy(elements.begin(), elements.end(), wider.begin() + (first - new_first));
      elements = std::move(wider);
      first = new_first;
    }
    return elements.data() + (range.begin - first);
  }

  Index first;
  std::vector<Element> elements;
};

template <class Element>
std::span<Element> elements_of(Share& erased, Range range) {
  auto& share = static_cast<TypedShare<Element>&>(erased);
  return range.size() > 0 ? std::span(share.elements).subspan(range.begin - share.first, range.size())
                          : std::span<Element>();
}

template <class Stream, class Element>
[[gnu::cold]] void transfer_elements(Stream& stream, Share& share, Range range) {
  std::span<Element> elements = elements_of<Element>(share, range);
  transfer_items(stream, elements, elements.size());
}

template <class Element>
[[gnu::cold]] void move_elements(Share& to, Share& from, Range range) {
  std::ranges::move(elements_of<Element>(from, range), elements_of<Element>(to, range).begin());
}

template <class Element>
constexpr ListCode describe_list() {
  ListCode code{[](Range range) -> std::unique_ptr<Share> { return std::make_unique<TypedShare<Element>>(range); }};
  if constexpr (std::is_move_assignable_v<Element>) {
    code.move = move_elements<Element>;
    if constexpr (can_travel<Element>()) {
      code.travels = travels_whole<Element>;
      code.write = transfer_elements<Writer, Element>;
      code.read = transfer_elements<Reader, Element>;
    }
  }
  return code;
}

template <class Element>
inline const int list_code = Registry<ListCode>::add(describe_list<Element>());

}  // namespace detail
}  // namespace bsf
