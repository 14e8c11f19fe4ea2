// The rows or the columns of a distributed matrix, as the vectors of its products have them: cut to suit the matrix,
// and perhaps renumbered. An axis takes vectors from the user's numbering to that one, and back.
#pragma once

#include <span>
#include <string>

#include "bsf/run/run.hpp"

namespace bsf::linalg {

class Axis {
 public:
  Axis() = default;
  Axis(Farm& farm, Partition partition) : farm_(&farm), partition_(std::move(partition)) {}

  [[nodiscard]] Index size() const { return partition_.size(); }
  [[nodiscard]] const Partition& partition() const { return partition_; }
  [[nodiscard]] bool is_renumbered() const { return originals_.size() > 0; }

  /// A vector for the products.
  [[nodiscard]] List<double> vector(double value = 0) const { return farm_->vector(partition_, value); }
  /// One from a vector in the user's numbering, however that is cut.
  [[nodiscard]] List<double> arrange(List<double> original);
  /// A vector of the products in the user's numbering.
  [[nodiscard]] List<double> restore(List<double> arranged);
  /// As run.keep(). Checkpoints hold the user's numbering, and so do not depend on the cut. `arranged` may be replaced,
  /// so name it in orders afterwards.
  [[nodiscard]] Kept keep(Run& run, std::string name, List<double>& arranged);

 private:
  friend class DistributedMatrix;
  /// Entry i is to be the user's entry originals[i].
  void renumber(std::span<const int> originals);
  List<double> permuted(const List<double>& vector, List<int>& sources) const;

  Farm* farm_ = nullptr;
  Partition partition_;
  List<int> originals_;
  List<int> places_;  ///< The inverse.
};

}  // namespace bsf::linalg
