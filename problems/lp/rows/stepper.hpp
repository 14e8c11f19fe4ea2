// A row method, one step at a time. The rows may change between steps, never during one.
#pragma once

#include <optional>
#include <vector>

#include "bsf/run/run.hpp"
#include "problems/lp/rows/point_view.hpp"
#include "problems/lp/solution.hpp"

namespace bsf::lp {

class Stepper {
 public:
  struct Standing {
    PointView point;                  ///< The best so far.
    bool targeting = false;           ///< The phase: Targeting, or else Quest.
    std::optional<double> violation;  ///< Of the point, if the step came to know it.
  };

  virtual ~Stepper() = default;
  /// Returns the answer for the present data once there is one; `stalled` is an answer too. Its x may be left
  /// empty if it is the standing point.
  virtual std::optional<Solution> step() = 0;
  [[nodiscard]] virtual Standing standing() const = 0;
  /// Makes the state part of the run's checkpoints, and restores it under --resume.
  virtual void keep(Run& run, std::vector<Kept>& guards) = 0;
};

}  // namespace bsf::lp
