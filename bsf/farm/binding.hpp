// One vector as one job uses it on one rank: the storage that its threads see, and the messages around the map.
#pragma once

#include <string>
#include <vector>

#include "bsf/farm/access.hpp"
#include "bsf/farm/halo.hpp"
#include "bsf/farm/network.hpp"
#include "bsf/farm/threads.hpp"

namespace bsf::detail {

/// Finds the entries that lie outside a view's window.
class Locator {
 public:
  [[nodiscard]] std::byte* find(Range range) const {
    const bool is_in_run = run_.begin <= range.begin && range.end <= run_.end;
    return is_in_run ? run_address_ + ((range.begin - run_.begin) * entry_bytes_) : search(range);
  }

 private:
  friend class Binding;
  [[nodiscard, gnu::noinline]] std::byte* search(Range range) const;
  [[noreturn]] void refuse(Range range) const;

  Range run_;  ///< The longest among the far ghosts, which needs no search.
  std::byte* run_address_ = nullptr;
  Index entry_bytes_ = 0;
  int job_ = 0;
  const Halo* halo_ = nullptr;
  std::byte* window_ = nullptr;
  Range window_range_;
  std::byte* far_ = nullptr;
  bool is_strict_ = false;  ///< Every access comes here, and must lie in `allowed_`.
  std::span<const Range> allowed_;
};

/// Entries are fetched before the map, and sums and requests delivered after it.
enum class Side : std::uint8_t { before, after };

class Binding {
 public:
  /// What the rank holds of a use's lists.
  struct Source {
    Share* vector = nullptr;
    std::span<const Range> lanes;  ///< Of the vector, one for each thread.
    Halo* halo = nullptr;
  };

  /// Returns whether the vector's storage has moved. So all bindings of a job are opened before any is placed.
  bool open(int job, const Use& use, const Source& source);
  /// The second half of that. `threads` map the elements, and the first of them adds to the vector itself.
  void place(std::span<const int> threads, bool is_strict);
  /// Adds this vector's messages to the rounds of its side. They serve every step until the next open().
  void list_messages(Side side, std::vector<Exchange>& rounds);

  /// Whether a step needs begin_step() and begin_lane().
  [[nodiscard]] bool adds() const { return use_.access == Access::adds; }
  /// Whether a round needs pack() and unpack().
  [[nodiscard]] bool is_buffered(Side side) const { return is_buffered_ && rounds(side) > 0; }
  void begin_step();
  void pack(int round);
  void unpack(int round);

  /// Call these two on the thread that maps. A view serves every step until the next open().
  View view_for(int thread);
  void begin_lane(int thread);
  /// Adds the other threads' sums to the first one's, in their order.
  void join_lanes(Threads threads);

 private:
  struct alignas(64) Lane {
    Locator locator;
    std::vector<std::byte> sums;  ///< Its part of the window, and then the far ghosts.
    bool has_sums = false;
  };

  /// A round, in the direction in which this binding takes it.
  struct Leg {
    std::span<const Halo::Route> sent;
    std::span<const Halo::Route> received;
    bool adds = false;
  };

  [[nodiscard]] std::size_t bytes(Index entries) const { return entries * use_.code->bytes; }
  [[nodiscard]] std::byte* at(Index position);
  [[nodiscard]] int rounds(Side side) const;
  [[nodiscard]] Leg leg_of(int round) const;

  int job_ = 0;
  Use use_;
  Source source_;
  Range window_range_;
  std::byte* window_ = nullptr;
  int first_thread_ = 0;
  bool is_strict_ = false;
  bool is_buffered_ = false;
  std::vector<std::byte> far_;
  std::vector<std::byte> packed_;
  std::vector<std::byte> arrived_;
  std::vector<Lane> lanes_;
};

}  // namespace bsf::detail
