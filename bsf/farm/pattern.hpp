// The entries of a vector that a list's elements read or add to. They name them once, and the farm plans the messages:
//
//   const Pattern targets = pattern_of<&Link::to>(farm, links, ranks);
//   links.step<Follow>({.next = {next, targets}});
#pragma once

#include <functional>
#include <ranges>

#include "bsf/farm/farm.hpp"
#include "bsf/farm/halo.hpp"

namespace bsf {
namespace detail {

/// A set of the entries 0, ..., size - 1.
class Marks {
 public:
  explicit Marks(Index size) : size_(size), words_((size / 64) + 1), hull_{size, 0} {}

  /// An index, a Range, or a container of either. Throws std::out_of_range.
  template <class Named>
  void add(const Named& named, Index element) {
    if constexpr (std::is_integral_v<Named>) {
      const auto index = static_cast<Index>(named);
      if (index < 0 || index >= size_) refuse(index, element);
      words_[index / 64] |= std::uint64_t{1} << (index % 64);
      hull_ = {std::min(hull_.begin, index), std::max(hull_.end, index + 1)};
    } else if constexpr (std::is_same_v<Named, Range>) {
      add_range(named, element);
    } else {
      static_assert(std::ranges::range<Named>, "bsf: a pattern names an index, a Range, or a container of those");
      for (const auto& one : named) add(one, element);
    }
  }
  /// Empties the set.
  Runs take_runs();

 private:
  void add_range(Range range, Index element);
  [[noreturn]] void refuse(Index index, Index element) const;

  Index size_;
  std::vector<std::uint64_t> words_;
  Range hull_;
  Range last_range_;
};

/// Fills in what the elements `range` name; `name` marks that for a part of them.
void name_lane(Halo::Lane& lane, Index size, Range range, Index block, const std::function<void(Marks&, Range)>& name);

/// Lets a job write into, or exchange the requests of, its rank's part of a pattern.
template <Access access>
struct HaloAccessor : Accessor {
  HaloAccessor() : HaloAccessor(-1) {}
  explicit HaloAccessor(int halos) : Accessor{{.access = access, .pattern = {halos}}} {}
};

template <auto... names>
struct NameEntries {
  static constexpr bool sets_up = true;
  struct Order {
    Index size = 0;
    Index block = 0;
    HaloAccessor<Access::names> halo;
  };
  using Result = Nothing;

  template <class Element>
  static void map_range(const Order& order, std::span<Element> elements, Result& /*result*/, Range range) {
    auto& lane = *reinterpret_cast<Halo::Lane*>(order.halo.view.window);
    name_lane(lane, order.size, range, order.block, [&](Marks& marks, Range part) {
      for (Index index = part.begin; index < part.end; ++index) {
        const Element& element = elements[index - range.begin];
        const auto add = [&](const auto& name) {
          if constexpr (std::is_invocable_v<decltype(name), const Element&, Index>) {
            marks.add(std::invoke(name, element, index), index);
          } else {
            marks.add(std::invoke(name, element), index);
          }
        };
        (add(names), ...);
      }
    });
  }
};

}  // namespace detail

/// It serves every vector that is cut like the one that it was made for, until the elements name other entries. It must
/// not outlive its Farm.
class Pattern {
 public:
  Pattern() = default;
  /// Use pattern_of(). `name` runs the job that fills the ranks' parts, given the number of their list.
  Pattern(Farm& farm, const ListHandle& list, const Partition& vector, const std::function<void(int)>& name);

  operator PatternRef() const { return ref_; }
  /// The entries that cross between ranks in one exchange, as named.
  [[nodiscard]] Index ghosts() const { return ghosts_; }
  /// Whether so many cross that all ranks get all entries, by an all-gather or a reduce-scatter.
  [[nodiscard]] bool is_dense() const { return is_dense_; }

 private:
  ListHandle halos_;
  PatternRef ref_;
  Index ghosts_ = 0;
  bool is_dense_ = false;
};

/// Each of `names` is a member of the element, or a function of it and perhaps of its index. It gives an index, a
/// Range, or a container of those.
template <auto... names, class Element>
Pattern pattern_of(Farm& farm, List<Element>& list, const ListHandle& vector) {
  return {farm, list, vector.partition(), [&](int halos) {
            using Job = detail::NameEntries<names...>;
            list.template step<Job>(
                {vector.size(), list.partition().rules.block, detail::HaloAccessor<detail::Access::names>(halos)});
          }};
}

}  // namespace bsf
