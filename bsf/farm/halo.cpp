#include "bsf/farm/halo.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <ranges>

namespace bsf::detail {
namespace {

/// Sending a gap this short costs less than going round it.
constexpr Index widest_gap_sent = 4;
/// The window reaches as far as one entry in so many is a ghost.
constexpr Index sparsest_window = 8;

void append(Runs& runs, Range run, Index widest_gap) {
  if (!runs.empty() && run.begin <= runs.back().end + widest_gap) {
    runs.back().end = std::max(runs.back().end, run.end);
  } else {
    runs.push_back(run);
  }
}

/// The prime factors, smallest first, of the largest number up to `ranks` that has none above 7.
std::vector<int> radices_within(int ranks) {
  for (int count = ranks;; --count) {
    std::vector<int> radices;
    int rest = count;
    for (const int prime : {2, 3, 5, 7}) {
      for (; rest % prime == 0; rest /= prime) radices.push_back(prime);
    }
    if (rest == 1) return radices;
  }
}

/// Reads the digits of `number`, the lowest first, as those of another number, the highest first.
int reverse_digits(int number, const auto& radices) {
  int reversed = 0;
  for (const int radix : radices) {
    reversed = (reversed * radix) + (number % radix);
    number /= radix;
  }
  return reversed;
}

}  // namespace

Index Halo::find_ghosts(const Partition& vector, int rank) {
  rank_ = rank;
  own_ = vector.share(rank);
  Runs foreign;
  for (Lane& lane : lanes) {
    if (!lane.named.empty()) lane.hull = {lane.named.front().begin, lane.named.back().end};
    const auto sorted = std::ssize(foreign);
    for (const Range run : lane.named) {
      if (run.begin < own_.begin) foreign.push_back({run.begin, std::min(run.end, own_.begin)});
      if (run.end > own_.end) foreign.push_back({std::max(run.begin, own_.end), run.end});
    }
    std::ranges::inplace_merge(foreign, foreign.begin() + sorted, {}, &Range::begin);
    if (!keeps_named) lane.named = Runs();
  }
  Runs joined;
  for (const Range run : foreign) append(joined, run, 0);

  Index ghosts = 0;
  for (Range run : joined) {
    ghosts += run.size();
    while (run.size() > 0) {
      if (asked.empty() || run.begin >= vector.share(asked.back().peer).end) asked.push_back({vector.owner(run.begin)});
      const Index end = std::min(run.end, vector.share(asked.back().peer).end);
      append(asked.back().runs, {run.begin, end}, widest_gap_sent);
      run.begin = end;
    }
  }
  return ghosts;
}

// A butterfly of mixed radix among P holders, which are nearly all ranks. The vector is cut into P pieces, and holder h
// first gets the piece whose number has the digits of h reversed. So the small messages go far, and the large ones
// between neighbours, which mostly share a node. A rank that is no holder is served by the one before it.
void Halo::plan_dense(const Partition& vector) {
  asked = {};
  window_ = {0, vector.size()};
  ghosts_ = {{0, own_.begin}, {own_.end, vector.size() - own_.end}};
  const Index ranks = vector.ranks();
  const std::vector<int> radices = radices_within(vector.ranks());
  const int holders = std::accumulate(radices.begin(), radices.end(), 1, std::multiplies());
  const auto rank_of = [&](int holder) { return static_cast<int>(((holder * ranks) + holders - 1) / holders); };
  const auto pieces = [&](int first, int count) {
    return Range{vector.share(rank_of(first)).begin, vector.share(rank_of(first + count) - 1).end};
  };
  const auto add = [&](std::vector<Route>& routes, int peer, Range run) {
    if (peer != rank_ && run.size() > 0) routes.push_back(route(peer, {run}));
  };
  const auto holder = static_cast<int>(Index{rank_} * holders / ranks);
  const bool is_holder = rank_of(holder) == rank_;
  int first = reverse_digits(holder, radices);

  rounds_.assign(radices.size() + (holders < ranks ? 2 : 1), {});
  auto round = rounds_.begin();
  round->returns_sums = true;
  add(round->given, rank_of(reverse_digits(holder, radices | std::views::reverse)), own_);
  if (!is_holder) {
    add(rounds_.back().taken, rank_of(holder), window_);
    return;
  }
  for (int owner = rank_of(first); owner < rank_of(first + 1); ++owner) add(round->taken, owner, vector.share(owner));
  int count = 1;
  for (const int radix : radices | std::views::reverse) {
    const int stride = holders / (count * radix);
    const int digit = holder / stride % radix;
    ++round;
    for (int turn = 1; turn < radix; ++turn) {
      const int way = ((digit + turn) % radix) - digit;
      add(round->given, rank_of(holder + (way * stride)), pieces(first, count));
      add(round->taken, rank_of(holder + (way * stride)), pieces(first + (way * count), count));
    }
    first -= digit * count;
    count *= radix;
  }
  for (int next = rank_ + 1; next < rank_of(holder + 1); ++next) add(rounds_.back().given, next, window_);
}

void Halo::expect(std::span<const Demand> demands) {
  for (const Demand& demand : demands) {
    if (demand.owner == rank_) asking.push_back({demand.from, Runs(demand.runs)});
  }
}

void Halo::plan_sparse() {
  choose_window();
  index_far_runs();
  Round round;
  for (const Request& request : asking) round.given.push_back(route(request.peer, request.runs));
  for (const Request& request : asked) round.taken.push_back(route(request.peer, request.runs));
  for (const Route& from : round.taken) ghosts_.insert(ghosts_.end(), from.segments.begin(), from.segments.end());
  rounds_ = {std::move(round)};
  asked = {};
  asking = {};
}

void Halo::choose_window() {
  Runs ghosts;
  for (const Request& request : asked) ghosts.insert(ghosts.end(), request.runs.begin(), request.runs.end());
  const auto after = std::ranges::partition_point(ghosts, [&](Range run) { return run.begin < own_.begin; });
  window_ = own_;
  Index reach = own_.size();
  for (const Range run : std::ranges::subrange(after, ghosts.end())) {
    reach += sparsest_window * run.size();
    if (run.end - own_.end <= reach) window_.end = run.end;
  }
  reach = own_.size();
  for (auto run = after; run != ghosts.begin();) {
    reach += sparsest_window * (--run)->size();
    if (own_.begin - run->begin <= reach) window_.begin = run->begin;
  }
  // A range that was named as a whole must lie in one place, though it has several owners.
  for (auto run = after; run != ghosts.end(); ++run) window_.end = run->begin == window_.end ? run->end : window_.end;
  for (auto run = after; run != ghosts.begin();) {
    if ((--run)->end == window_.begin) window_.begin = run->begin;
  }
  for (const Range run : ghosts) {
    if (!window_.contains(run.begin)) append(far_runs_, run, 0);
  }
}

void Halo::index_far_runs() {
  if (far_runs_.empty()) return;
  for (const Range run : far_runs_) {
    if (run.size() > longest_far_run_.first.size()) longest_far_run_ = {run, far_starts_.back()};
    far_starts_.push_back(far_starts_.back() + run.size());
  }
  const Index last = far_runs_.back().end - 1;
  while ((last >> shift_) > 2 * std::ssize(far_runs_)) ++shift_;
  int run = 0;
  for (Index bucket = 0; bucket <= (last >> shift_); ++bucket) {
    while (far_runs_[run].end <= (bucket << shift_)) ++run;
    first_run_of_bucket_.push_back(run);
  }
  first_run_of_bucket_.push_back(static_cast<int>(far_runs_.size()) - 1);
}

std::optional<Index> Halo::find_far(Range range) const {
  if (far_runs_.empty() || range.begin < 0 || range.end > far_runs_.back().end) return std::nullopt;
  const Index bucket = range.begin >> shift_;
  const auto run = std::partition_point(far_runs_.begin() + first_run_of_bucket_[bucket],
                                        far_runs_.begin() + first_run_of_bucket_[bucket + 1],
                                        [&](Range one) { return one.end <= range.begin; });
  if (range.begin < run->begin || range.end > run->end) return std::nullopt;
  return far_starts_[run - far_runs_.begin()] + range.begin - run->begin;
}

Halo::Route Halo::route(int peer, const Runs& runs) const {
  Route route{peer};
  for (const Range run : runs) {
    const std::optional<Index> far = find_far(run);
    const Index position = far ? window_.size() + *far : run.begin - window_.begin;
    // Far ghosts are stored apart from the window, so no segment crosses from one to the other.
    const bool continues = !route.segments.empty() && position != window_.size() &&
                           route.segments.back().position + route.segments.back().count == position;
    if (!continues) route.segments.push_back({position, 0});
    route.segments.back().count += run.size();
    route.entries += run.size();
  }
  return route;
}

}  // namespace bsf::detail
