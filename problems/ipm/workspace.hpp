// A model on the farm, with the vectors and the linear system of the interior-point iteration.
#pragma once

#include <vector>

#include "bsf/linalg/augmented_system.hpp"
#include "bsf/linalg/distributed_matrix.hpp"
#include "problems/ipm/jobs.hpp"
#include "problems/lp/model.hpp"

namespace bsf::ipm {

/// What a run has cost.
struct Effort {
  linalg::AugmentedSystem::Size size;  ///< Of the last system.
  std::int64_t factorizations = 0;
  std::int64_t solves = 0;
  std::int64_t correctors = 0;
  double analysis_seconds = 0;
  double factorization_seconds = 0;
};

class Workspace {
 public:
  /// May throw Stopped, as may every call.
  Workspace(Run& run, const lp::Model& model, Effort& effort);

  /// Takes the model's bounds, and its costs or none. Both are brought near 1, for the sake of the regularization.
  void load(const lp::Model& model, bool with_costs);
  [[nodiscard]] double value_unit() const { return value_unit_; }
  [[nodiscard]] double cost_unit() const { return cost_unit_; }

  template <class Job>
  typename Job::Result& step(typename Job::Order order) {
    order.vectors = {at_, step_, values_, diagonal_, right_side_, solution_};
    return variables_.step<Job>(order);
  }
  List<Point>& at() { return at_; }

  /// Moves the iterate, and measures it there.
  Errors move(Lengths lengths);
  void factorize(Regularization regularization, double mu);
  /// Solves for a direction, and refines it until it adds less than `accuracy` to the errors, or gains no more.
  /// Returns what it adds, over the accuracy.
  double solve(const Aim::Order& aim, Lengths accuracy);
  /// The time of a factorization over that of a solve, as estimated from their operations.
  [[nodiscard]] double cost_ratio() const;

  /// Remembers x and y.
  void keep_best();
  /// `rounded` is the iterate with each value or dual put on its bound if its complement is far larger.
  enum class Part : std::uint8_t { iterate, rounded, best, step };
  /// x and then y, in this workspace's units.
  std::vector<double> gather(Part part);

 private:
  Workspace(Run& run, const lp::Model& model, const linalg::SparseMatrix& augmented, Effort& effort);

  Farm& farm_;
  Effort& effort_;
  double nonzeros_;
  double value_unit_ = 1;
  double cost_unit_ = 1;
  double constant_ = 0;
  linalg::DistributedMatrix matrix_;
  List<Variable> variables_;
  List<Point> at_;
  List<Point> step_;
  List<double> values_;
  List<double> best_;
  List<double> diagonal_;
  List<double> right_side_;
  List<double> solution_;
  List<double> residual_;
  linalg::AugmentedSystem system_;
};

}  // namespace bsf::ipm
