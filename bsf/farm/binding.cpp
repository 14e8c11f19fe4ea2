#include "bsf/farm/binding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "bsf/farm/job_code.hpp"

namespace bsf::detail {
namespace {

/// Fewer sums are joined sooner than the threads wake.
constexpr Index entries_worth_threads = 50'000;

bool covers(Range outer, Range inner) { return outer.begin <= inner.begin && inner.end <= outer.end; }

/// The entries of the routes that need a buffer: those in several pieces or, for sums that arrive, all.
Index buffered_entries(std::span<const Halo::Route> routes, bool all) {
  Index entries = 0;
  for (const Halo::Route& route : routes) entries += all || route.segments.size() > 1 ? route.entries : 0;
  return entries;
}

}  // namespace

void check_uses(std::span<const Use> uses, int list, bool is_visit) {
  const auto refuse = [](const char* cause) { throw std::invalid_argument(cause); };
  for (const Use& use : uses) {
    if (use.code == nullptr) continue;
    const bool has_pattern = use.pattern.halos >= 0;
    if (use.vector < 0) refuse("a Reads, Writes or Adds of the order names no vector");
    if (use.access == Access::adds && !has_pattern) refuse("Adds needs a pattern");
    if (has_pattern && is_visit) refuse("a visit concerns one rank, so its order cannot have a pattern");
    if (has_pattern && use.pattern.list != list) refuse("the order's pattern belongs to another list");
    if (has_pattern && use.pattern.cut != use.cut) refuse("the order's pattern is for vectors of another size or cut");
    if (use.access == Access::adds && use.vector == list) refuse("a job cannot add to the list that it maps");
    for (const Use& other : uses) {
      if (&other == &use || other.vector != use.vector || !has_pattern) continue;
      if (use.access != Access::reads || other.access != Access::reads) {
        refuse("a job cannot change a vector that it also reaches through a pattern; use a second vector");
      }
    }
  }
}

std::byte* locate(const Locator* locator, Range range) {
  if (locator == nullptr) {
    throw std::logic_error(
        "Reads, Writes and Adds work only in a map, as members of its order or of plain structs in it");
  }
  return locator->find(range);
}

std::byte* Locator::search(Range range) const {
  if (is_strict_) {
    const auto run = std::ranges::partition_point(allowed_, [&](Range one) { return one.end <= range.begin; });
    if (run == allowed_.end() || !covers(*run, range)) refuse(range);
    return window_ + ((range.begin - window_range_.begin) * entry_bytes_);
  }
  const std::optional<Index> position = halo_ != nullptr ? halo_->find_far(range) : std::nullopt;
  if (!position) refuse(range);
  return far_ + (*position * entry_bytes_);
}

void Locator::refuse(Range range) const {
  const std::string entries = range.size() == 1 ? fmt::format("entry {}", range.begin)
                                                : fmt::format("entries {} to {}", range.begin, range.end - 1);
  throw std::out_of_range(fmt::format(
      "the job {} uses {} of a vector, {}", Registry<JobCode>::all()[job_].name(), entries,
      halo_ != nullptr ? "which its element has not named in the pattern"
                       : "but without a pattern it has only those beside its elements, in a vector cut like its list"));
}

bool Binding::open(int job, const Use& use, const Source& source) {
  job_ = job;
  use_ = use;
  source_ = source;
  if (use.code == nullptr) return false;
  const Range own{source.lanes.front().begin, source.lanes.back().end};
  window_range_ = source.halo != nullptr ? source.halo->window() : own;
  const std::byte* const before = use.code->widen(*source.vector, own);
  return use.code->widen(*source.vector, window_range_) + bytes(own.begin - window_range_.begin) != before;
}

void Binding::place(std::span<const int> threads, bool is_strict) {
  if (use_.access == Access::names) {
    source_.halo->lanes.resize(threads.empty() ? 0 : threads.back() + 1);
    source_.halo->keeps_named = is_strict;
  }
  if (use_.code == nullptr) return;
  window_ = use_.code->widen(*source_.vector, window_range_);
  first_thread_ = threads.empty() ? 0 : threads.front();
  is_strict_ = is_strict;
  lanes_.resize(source_.lanes.size());
  for (Lane& lane : lanes_) lane.has_sums = false;
  if (source_.halo != nullptr) far_.resize(bytes(source_.halo->far_ghosts()));
}

std::byte* Binding::at(Index position) {
  return position < window_range_.size() ? window_ + bytes(position)
                                         : far_.data() + bytes(position - window_range_.size());
}

void Binding::begin_step() {
  for (const auto [position, count] : source_.halo->ghosts()) {
    if (count > 0) std::memset(at(position), 0, bytes(count));
  }
}

void Binding::begin_lane(int thread) {
  if (lanes_[thread].has_sums) std::ranges::fill(lanes_[thread].sums, std::byte{});
}

View Binding::view_for(int thread) {
  if (use_.access == Access::names) return {reinterpret_cast<std::byte*>(&source_.halo->lanes[thread].named)};
  if (use_.code == nullptr) return {};
  const Halo* halo = source_.halo;
  Lane& lane = lanes_[thread];
  Locator& locator = lane.locator;
  locator.job_ = job_;
  locator.entry_bytes_ = static_cast<Index>(bytes(1));
  locator.halo_ = halo;
  locator.window_ = window_;
  locator.window_range_ = window_range_;
  locator.far_ = far_.data();
  if (use_.access == Access::adds && thread != first_thread_) {
    locator.window_range_ = overlap(window_range_, halo->lanes[thread].hull);
    const std::size_t window_bytes = bytes(locator.window_range_.size());
    lane.sums.resize(window_bytes + far_.size());
    lane.has_sums = true;
    locator.window_ = lane.sums.data();
    locator.far_ = lane.sums.data() + window_bytes;
  }
  const auto [run, position] = halo != nullptr ? halo->longest_far_run() : std::pair<Range, Index>();
  locator.run_ = run;
  locator.run_address_ = locator.far_ + bytes(position);
  locator.is_strict_ = is_strict_;
  if (is_strict_) locator.allowed_ = halo != nullptr ? halo->lanes[thread].named : source_.lanes.subspan(thread, 1);
  return {locator.window_, locator.window_range_.begin, is_strict_ ? 0 : locator.window_range_.size(), &locator};
}

void Binding::join_lanes(Threads threads) {
  if (std::ranges::none_of(lanes_, &Lane::has_sums)) return;
  const Index far_ghosts = source_.halo->far_ghosts();
  const Index parts = window_range_.size() + far_ghosts < entries_worth_threads ? 1 : threads.count();
  threads.for_each(parts, [&](Index part) {
    const auto part_of = [&](Range all) {
      return Range{all.begin + (all.size() * part / parts), all.begin + (all.size() * (part + 1) / parts)};
    };
    const Range far = part_of({0, far_ghosts});
    for (const Lane& lane : lanes_) {
      if (!lane.has_sums) continue;
      const Locator& own = lane.locator;
      if (const Range near = overlap(part_of(window_range_), own.window_range_); near.size() > 0) {
        use_.code->add(window_ + bytes(near.begin - window_range_.begin),
                       own.window_ + bytes(near.begin - own.window_range_.begin), near.size());
      }
      if (far.size() > 0) use_.code->add(far_.data() + bytes(far.begin), own.far_ + bytes(far.begin), far.size());
    }
  });
}

int Binding::rounds(Side side) const {
  if (use_.access == Access::connects) return side == Side::after ? 1 : 0;
  const Access exchanged = side == Side::before ? Access::reads : Access::adds;
  return use_.access == exchanged && source_.halo != nullptr ? static_cast<int>(source_.halo->rounds().size()) : 0;
}

Binding::Leg Binding::leg_of(int round) const {
  const std::span<const Halo::Round> rounds = source_.halo->rounds();
  if (!adds()) return {rounds[round].given, rounds[round].taken};
  const Halo::Round& backwards = rounds[rounds.size() - 1 - round];
  return {backwards.taken, backwards.given, !backwards.returns_sums};
}

void Binding::list_messages(Side side, std::vector<Exchange>& exchanges) {
  const int count = rounds(side);
  if (count == 0) return;
  if (std::ssize(exchanges) < count) exchanges.resize(count);
  is_buffered_ = false;
  if (use_.access == Access::connects) {
    for (auto& [peer, runs] : source_.halo->asked)
      exchanges[0].sends.push_back({peer, std::as_writable_bytes(std::span(runs))});
    for (auto& [peer, runs] : source_.halo->asking)
      exchanges[0].receives.push_back({peer, std::as_writable_bytes(std::span(runs))});
    return;
  }
  const auto make_room = [&](std::vector<std::byte>& buffer, Index entries) {
    if (buffer.size() < bytes(entries)) buffer.resize(bytes(entries));
    is_buffered_ = is_buffered_ || entries > 0;
  };
  for (int round = 0; round < count; ++round) {
    const Leg leg = leg_of(round);
    make_room(packed_, buffered_entries(leg.sent, false));
    make_room(arrived_, buffered_entries(leg.received, leg.adds));
  }
  const auto list = [&](std::span<const Halo::Route> routes, bool buffers_all, std::byte* next, auto& messages) {
    for (const Halo::Route& route : routes) {
      const bool is_in_place = !buffers_all && route.segments.size() == 1;
      messages.push_back(
          {route.peer, {is_in_place ? at(route.segments.front().position) : next, bytes(route.entries)}});
      if (!is_in_place) next += bytes(route.entries);
    }
  };
  for (int round = 0; round < count; ++round) {
    const Leg leg = leg_of(round);
    list(leg.sent, false, packed_.data(), exchanges[round].sends);
    list(leg.received, leg.adds, arrived_.data(), exchanges[round].receives);
  }
}

void Binding::pack(int round) {
  if (round >= std::ssize(source_.halo->rounds())) return;
  std::byte* next = packed_.data();
  for (const Halo::Route& route : leg_of(round).sent) {
    if (route.segments.size() == 1) continue;
    for (const auto [position, count] : route.segments) next = std::copy_n(at(position), bytes(count), next);
  }
}

void Binding::unpack(int round) {
  if (round >= std::ssize(source_.halo->rounds())) return;
  const Leg leg = leg_of(round);
  const std::byte* next = arrived_.data();
  for (const Halo::Route& route : leg.received) {
    if (!leg.adds && route.segments.size() == 1) continue;
    for (const auto [position, count] : route.segments) {
      if (leg.adds) {
        use_.code->add(at(position), next, count);
      } else {
        std::memcpy(at(position), next, bytes(count));
      }
      next += bytes(count);
    }
  }
}

}  // namespace bsf::detail
