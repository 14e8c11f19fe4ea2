// A point in scaled coordinates, wherever it lies. One on the workers comes to the master only if its entries are read.
#pragma once

#include <span>
#include <vector>

namespace bsf::lp {

class DistributedPoint;

class PointView {
 public:
  PointView(const std::vector<double>& point) : entries_(point) {}
  /// Its best point.
  PointView(DistributedPoint& point) : distributed_(&point) {}

  /// The entries last until the point next changes.
  operator std::span<const double>() const;
  [[nodiscard]] DistributedPoint* distributed() const { return distributed_; }

 private:
  std::span<const double> entries_;
  DistributedPoint* distributed_ = nullptr;
};

}  // namespace bsf::lp
