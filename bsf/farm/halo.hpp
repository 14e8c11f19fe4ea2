// One rank's part of a Pattern: the entries of other ranks that its elements have named, where it keeps its copies of
// them (its ghosts), and the messages that bring them. Sums travel the same routes backwards.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "bsf/farm/partition.hpp"

namespace bsf::detail {

/// Sorted ranges that do not touch.
using Runs = std::vector<Range>;

class Halo {
 public:
  /// Consecutive positions. A rank's positions count through its window, and then through its far ghosts.
  struct Segment {
    Index position = 0;
    Index count = 0;
  };
  /// One message.
  struct Route {
    int peer = 0;
    Index entries = 0;
    std::vector<Segment> segments;
  };
  /// When entries are read, `given` are sent and `taken` received.
  struct Round {
    std::vector<Route> given;
    std::vector<Route> taken;
    bool returns_sums = false;  ///< The sums that arrive are whole, and replace what is there.
  };
  /// Rank `from` names so many runs of the entries of `owner`.
  struct Demand {
    int from = 0;
    int owner = 0;
    Index runs = 0;
  };
  struct Request {
    int peer = 0;
    Runs runs;
  };
  struct Lane {
    Runs named;  ///< Kept only for `bsf check`.
    Range hull;
  };

  // Setting up, in this order. Either plan_dense() follows the first, or the other two do.

  /// Sorts what the lanes have named by owner. Returns the number of ghosts.
  Index find_ghosts(const Partition& vector, int rank);
  /// Every rank gets every entry, in about log₂ K rounds.
  void plan_dense(const Partition& vector);
  /// Makes room for the requests that this rank is to receive.
  void expect(std::span<const Demand> demands);
  /// Once the requests have been exchanged: each rank gets its ghosts from their owners, in one round.
  void plan_sparse();

  std::vector<Lane> lanes;
  bool keeps_named = false;
  std::vector<Request> asked;   ///< Of other ranks,
  std::vector<Request> asking;  ///< and by them.

  /// The rank's own entries and the ghosts near them.
  [[nodiscard]] Range window() const { return window_; }
  [[nodiscard]] Index far_ghosts() const { return far_starts_.back(); }
  [[nodiscard]] std::span<const Round> rounds() const { return rounds_; }
  /// The positions of the ghosts.
  [[nodiscard]] std::span<const Segment> ghosts() const { return ghosts_; }
  /// Where `range` begins among the far ghosts, if they hold all of it.
  [[nodiscard]] std::optional<Index> find_far(Range range) const;
  /// The longest run of far ghosts, such as the other end of a ring, and where it begins among them.
  [[nodiscard]] std::pair<Range, Index> longest_far_run() const { return longest_far_run_; }

 private:
  void choose_window();
  void index_far_runs();
  [[nodiscard]] Route route(int peer, const Runs& runs) const;

  int rank_ = 0;
  Range own_;
  Range window_;
  Runs far_runs_;
  std::vector<Index> far_starts_{0};
  std::vector<int> first_run_of_bucket_;  ///< A bucket is 2^shift_ entries.
  int shift_ = 0;
  std::pair<Range, Index> longest_far_run_;
  std::vector<Round> rounds_;
  std::vector<Segment> ghosts_;
};

}  // namespace bsf::detail
