// Decides, from the times of a list's lanes, when and how to cut the list anew. It reads no clock.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "bsf/farm/partition.hpp"

namespace bsf::detail {

class Balancer {
 public:
  /// Less is lost in the noise.
  static constexpr double least_gain = 0.03;
  /// Asking for the lanes' times costs a trip through the tree, so it is done at most this often.
  static constexpr double shortest_window = 2e-3;
  static constexpr double longest_window = 0.25;

  /// Counts the time of a step. Returns whether propose() is due.
  bool add_step(double seconds) { return (elapsed_ += seconds) >= window_; }

  /// `seconds` has each lane's time since the last call. Gives a cut if it would have gained in this window and in
  /// those before, and if waiting has by now cost as much as a move does.
  std::optional<Partition> propose(const Partition& cut, std::span<const double> seconds, bool keeps_ranks);
  /// The list has a new cut, or has been built, and a move takes about this long.
  void restart(double move_seconds);

 private:
  double window_ = shortest_window;
  double elapsed_ = 0;
  std::deque<std::vector<double>> recent_;  ///< The lanes' seconds in the last windows.
  double lost_ = 0;
  double move_seconds_ = 0;
};

}  // namespace bsf::detail
