#include "bsf/farm/sum_plan.hpp"

#include <algorithm>
#include <bit>
#include <map>

#include "bsf/farm/halo.hpp"
#include "bsf/farm/partial_results.hpp"

namespace bsf::detail {
namespace {

/// Goes through a lane's blocks with a stack of subtrees, whose places in it are their areas. Calls begin(area) for
/// each block, then join(area, entries) to add an area to the one before, and hand_on(area, term) for what is finished.
void walk_lane(std::span<const Term> blocks, BlockTree tree, bool by_tree, const auto& begin, const auto& join,
               const auto& hand_on) {
  std::vector<Term> stack;
  for (const Term& block : blocks) {
    begin(static_cast<int>(stack.size()));
    stack.push_back(block);
    while (stack.size() > 1 && tree.are_siblings(stack.end()[-2].elements, stack.back().elements)) {
      Term& left = stack.end()[-2];
      join(static_cast<int>(stack.size()) - 1, stack.back().entries);
      left = {{left.elements.begin, stack.back().elements.end}, united(left.entries, stack.back().entries)};
      stack.pop_back();
    }
    const Range first = stack.front().elements;
    const bool has_sibling_elsewhere = stack.size() == 1 && tree.height(first.begin) < tree.height(first.end);
    if (by_tree && !has_sibling_elsewhere && &block != &blocks.back()) continue;
    for (int area = 0; area < std::ssize(stack); ++area) hand_on(area, stack[area]);
    stack.clear();
  }
}

void for_each_owner(const Runs& entries, const Partition& vector, const auto& visit) {
  for (Index next = 0;;) {
    const auto run = std::ranges::partition_point(entries, [&](Range one) { return one.end <= next; });
    if (run == entries.end()) return;
    const int owner = vector.owner(std::max(run->begin, next));
    visit(owner, within(entries, vector.share(owner)));
    next = vector.share(owner).end;
  }
}

/// A term for this rank's entries, packed from `place` on in the mail.
struct MailedTerm {
  Term term;
  Index place = 0;
};

class SumPlanner {
 public:
  SumPlanner(const Halo& halo, const Partition& vector, Index list_size, bool by_tree)
      : halo_(halo), vector_(vector), own_(vector.share(halo.rank())), tree_{list_size}, by_tree_(by_tree) {}

  SumPlan plan() {
    plan_.is_alone = vector_.ranks() == 1;
    Index place = 0;
    for (const Halo::Request& request : halo_.asked) {
      next_place_[request.peer] = place;
      plan_.sent.push_back({request.peer, {place, place + read_terms(request, 0, nullptr)}});
      place = plan_.sent.back().places.end;
    }
    next_place_[halo_.rank()] = place;
    std::vector<MailedTerm> arriving;
    place = 0;
    for (const Halo::Request& request : halo_.asking) {
      plan_.received.push_back({request.peer, {place, place + read_terms(request, place, &arriving)}});
      place = plan_.received.back().places.end;
      if (request.peer < halo_.rank()) terms_before_ = std::ssize(arriving);
    }
    for (Index k = 0; k < terms_before_; ++k) add_earlier(arriving[k].term.entries);
    for (const Halo::Lane& lane : halo_.lanes) plan_lane(lane);

    const Index written = plan_.mail_written = next_place_[halo_.rank()];
    plan_.mail_size = written + place;
    for (SumPlan::Letter& letter : plan_.received)
      letter.places = {written + letter.places.begin, written + letter.places.end};
    for (MailedTerm& one : arriving) mailed_.push_back({std::move(one.term), written + one.place});
    std::ranges::sort(mailed_, {}, [](const MailedTerm& one) { return one.term.elements.begin; });
    by_tree_ ? plan_owner_by_tree() : plan_owner_in_turn();
    return std::move(plan_);
  }

 private:
  /// Returns the number of their entries. See announce_terms() for the form.
  static Index read_terms(const Halo::Request& request, Index place, std::vector<MailedTerm>* terms) {
    Index entries = 0;
    for (auto next = request.runs.begin(); next != request.runs.end(); next += 2 + next[1].size()) {
      Term term{next[0], {next + 2, next + 2 + next[1].size()}};
      const Index count = count_entries(term.entries);
      if (terms != nullptr) terms->push_back({std::move(term), place + entries});
      entries += count;
    }
    return entries;
  }

  static SumPlan::Transfer transfer(int from, int to, const Runs& entries, const auto& source, const auto& target) {
    SumPlan::Transfer made{from, to};
    made.moves.reserve(entries.size());
    for (const Range run : entries) made.moves.push_back({source(run), target(run), run.size()});
    return made;
  }
  static auto packed_from(Index& place) {
    return [&place](Range run) { return std::exchange(place, place + run.size()); };
  }
  static auto counted_from(Index first) {
    return [first](Range run) { return run.begin - first; };
  }

  void add_earlier(const Runs& entries) {
    if (!by_tree_) earlier_.insert(earlier_.end(), entries.begin(), entries.end());
  }
  Runs earlier_entries() {
    std::ranges::sort(earlier_, {}, &Range::begin);
    Runs joined;
    for (const Range run : earlier_) append(joined, run);
    return earlier_ = joined;
  }

  void plan_lane(const Halo::Lane& named) {
    SumPlan::Lane& lane = plan_.lanes.emplace_back();
    const Range near = overlap(halo_.window(), named.hull);
    const auto in_area = [&](Range run) {
      return near.contains(run.begin) ? run.begin - near.begin : near.size() + halo_.find_far(run).value();
    };
    // In turn, the first lane to name an entry of its own rank adds to it at once.
    const Runs waiting = by_tree_ ? Runs{own_} : earlier_entries();
    const auto begin = [&](int area) {
      lane.blocks.push_back({area});
      lane.areas = std::max(lane.areas, area + 1);
    };
    const auto then = [&](int from, int to, const Runs& entries, const auto& target) {
      if (!entries.empty()) lane.blocks.back().then.push_back(transfer(from, to, entries, in_area, target));
    };
    const auto join = [&](int area, const Runs& entries) { then(area, area - 1, entries, in_area); };
    const auto hand_on = [&](int area, const Term& term) {
      for_each_owner(term.entries, vector_, [&](int owner, Runs entries) {
        if (owner == halo_.rank()) {
          add_earlier(entries);
          const Runs at_once = without(entries, waiting);
          then(area, SumPlan::window, at_once, counted_from(halo_.window().begin));
          entries = without(entries, at_once);
          if (!entries.empty()) mailed_.push_back({{term.elements, entries}, next_place_[owner]});
        }
        then(area, SumPlan::mail, entries, packed_from(next_place_[owner]));
      });
    };
    walk_lane(named.blocks, tree_, by_tree_, begin, join, hand_on);
  }

  void plan_owner_in_turn() {
    for (auto& [term, place] : mailed_) {
      plan_.at_owner.push_back(transfer(SumPlan::mail, SumPlan::window, term.entries, packed_from(place),
                                        counted_from(halo_.window().begin)));
    }
  }

  // Blocks that name none of this rank's entries are missing, so two terms meet at the highest node between them.
  void plan_owner_by_tree() {
    struct Subtree {
      Runs entries;
      int height_before = 0;
    };
    std::vector<Subtree> stack;
    const auto in_area = counted_from(own_.begin);
    int height = BlockTree::top;
    for (std::size_t k = 0; k < mailed_.size(); ++k) {
      auto& [term, place] = mailed_[k];
      auto area = static_cast<int>(stack.size());
      plan_.owner_areas = std::max(plan_.owner_areas, area + 1);
      plan_.at_owner.push_back(transfer(SumPlan::mail, area, term.entries, packed_from(place), in_area));
      stack.push_back({term.entries, height});
      height = BlockTree::top;
      if (k + 1 < mailed_.size()) {
        const auto differing = static_cast<std::uint64_t>((term.elements.end - 1) ^ mailed_[k + 1].term.elements.begin);
        height = static_cast<int>(std::bit_width(differing)) - 1;
      }
      for (; area > 0 && stack.back().height_before <= height; --area) {
        plan_.at_owner.push_back(transfer(area, area - 1, stack.back().entries, in_area, in_area));
        stack[area - 1].entries = united(stack[area - 1].entries, stack.back().entries);
        stack.pop_back();
      }
    }
    if (stack.empty()) return;
    plan_.at_owner.push_back(
        transfer(0, SumPlan::window, stack.front().entries, in_area, counted_from(halo_.window().begin)));
  }

  const Halo& halo_;
  const Partition& vector_;
  Range own_;
  BlockTree tree_;
  bool by_tree_;
  SumPlan plan_;
  std::map<int, Index> next_place_;  ///< In the mail, by owner.
  std::vector<MailedTerm> mailed_;
  Index terms_before_ = 0;      ///< That come from lower ranks.
  std::vector<Range> earlier_;  ///< This rank's entries that earlier lanes name, in any order.
};

}  // namespace

// A request has, for each term: its elements, a range as long as the number of its runs, and the runs.
void announce_terms(Halo& halo, const Partition& vector, Index list_size, bool by_tree) {
  std::map<int, Runs> requests;
  const auto announce = [&](int /*area*/, const Term& term) {
    for_each_owner(term.entries, vector, [&](int owner, const Runs& entries) {
      if (owner == halo.rank()) return;
      Runs& request = requests[owner];
      request.insert(request.end(), {term.elements, {0, std::ssize(entries)}});
      request.insert(request.end(), entries.begin(), entries.end());
    });
  };
  for (const Halo::Lane& lane : halo.lanes)
    walk_lane(lane.blocks, {list_size}, by_tree, [](int) {}, [](int, const Runs&) {}, announce);
  for (auto& [owner, request] : requests) halo.asked.push_back({owner, std::move(request)});
}

SumPlan plan_sums(Halo& halo, const Partition& vector, Index list_size, bool by_tree) {
  SumPlan plan = SumPlanner(halo, vector, list_size, by_tree).plan();
  halo.asked.clear();
  halo.asking.clear();
  for (Halo::Lane& lane : halo.lanes) lane.blocks = std::vector<Term>();
  return plan;
}

}  // namespace bsf::detail
