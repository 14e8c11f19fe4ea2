// All the vectors that one job uses on one rank. An engine carries their messages before and after the map, and folds
// each lane with an order of its own. Addresses and messages are worked out once, for all steps with the same vectors.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "bsf/farm/binding.hpp"
#include "bsf/farm/job_code.hpp"

namespace bsf::detail {

class Bindings {
 public:
  Bindings(Workspace& workspace, int job) : workspace_(workspace), job_(job) {}

  /// What the addresses depend on, beside the uses.
  struct Scope {
    Range range;
    bool is_strict = false;
    std::uint64_t epoch = 0;  ///< Of the rank's storage.
    friend bool operator==(const Scope&, const Scope&) = default;
  };

  /// `lanes` are those of the mapped list. Begins a new epoch in `scope` if a vector's storage moves.
  template <class SourceOf>
  void open(std::span<const Use> uses, const SourceOf& source_of, std::span<const Range> lanes, Scope& scope) {
    scope_.epoch = 0;
    std::vector<Binding::Source> sources;
    for (const Use& use : uses) sources.push_back(source_of(use));
    place(uses, sources, lanes, scope);
  }
  [[nodiscard]] std::uint64_t epoch() const { return scope_.epoch; }
  [[nodiscard]] bool serves(std::span<const Use> uses, const Scope& scope) const {
    return scope == scope_ && std::equal(uses.begin(), uses.end(), uses_.begin(), std::mem_fn(&Use::is_like));
  }
  /// `order` must last until the step ends.
  void begin_step(const void* order) {
    order_ = order;
    for (Binding* binding : adding_) binding->begin_step();
  }

  /// Every rank has the same number.
  [[nodiscard]] int rounds(Side side) const { return static_cast<int>(of(side).rounds.size()); }
  const Exchange& begin_round(Side side, int round) {
    if (is_for_pattern_) list_messages();  // The map has only now made room for them.
    for (Binding* binding : of(side).buffered) binding->pack(round);
    return of(side).rounds[round];
  }
  void finish_round(Side side, int round) {
    for (Binding* binding : of(side).buffered) binding->unpack(round);
  }

  /// Call on the thread that folds `range` into `slot`.
  const void* order_for(Range range, int slot);
  void join_lanes(Threads threads);

 private:
  struct Traffic {
    std::vector<Exchange> rounds;
    std::vector<Binding*> buffered;
  };

  [[nodiscard]] const Traffic& of(Side side) const { return traffic_[static_cast<int>(side)]; }
  void place(std::span<const Use> uses, std::span<const Binding::Source> sources, std::span<const Range> lanes,
             Scope& scope);
  void list_messages();

  Workspace& workspace_;
  int job_;
  const void* order_ = nullptr;
  std::span<const Range> lanes_;
  Scope scope_;
  bool is_for_pattern_ = false;  ///< The job sets one up, and so changes it. These bindings serve once.
  std::vector<Use> uses_;
  std::vector<Binding> bindings_;
  std::vector<Binding*> adding_;
  std::vector<std::vector<View>> views_;  ///< For each thread that has mapped, one for each binding.
  std::array<Traffic, 2> traffic_;
};

}  // namespace bsf::detail
