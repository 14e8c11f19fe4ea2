#include "problems/simplex/precise/working_model.hpp"

#include <algorithm>
#include <cmath>

#include "problems/lp/certificate.hpp"
#include "problems/lp/certificate/column_checks.hpp"

namespace bsf::simplex {
namespace {

constexpr double working_tolerance = lp::certificate_tolerance * lp::negligible_share / 10;
/// What is left of the certificate's tolerance when the working one has had its part.
constexpr double usable_tolerance = 0.999 * lp::certificate_tolerance;

/// The share of the room to use: more than is needed, so that the same ray does not come back at once.
double share_to_use(double needed, double room) { return std::clamp(1.5 * needed / room, 1e-9, 1.0); }

/// value + change, but at least the next double that way.
double moved(double value, double change) {
  const double sum = value + change;
  return sum != value || change == 0 ? sum : std::nextafter(value, std::copysign(lp::infinity, change));
}

}  // namespace

WorkingModel::WorkingModel(const lp::Model& original, lp::Operator& matrix)
    : original_(original), units_(original, matrix) {}

lp::Model& WorkingModel::change() {
  if (!moved_) moved_ = original_;
  ++moves_;
  return *moved_;
}

double WorkingModel::row_unit(int i) {
  double unit = lp::infinity;
  for (const double bound : {original_.row_lower[i], original_.row_upper[i]}) {
    if (std::isfinite(bound)) unit = std::min(unit, units_.of_row(i, bound));
  }
  return unit;
}

// A column is put on its bound in the end, and its rows then take the error.
double WorkingModel::primal_tolerance(int j, double bound) {
  if (j >= columns()) return working_tolerance * row_unit(j - columns());
  double unit = std::max(units_.of_column(j), std::abs(bound));
  for_entries(j, [&](int i, double value) { unit = std::min(unit, row_unit(i) / std::abs(value)); });
  return working_tolerance * unit;
}

// Likewise a dual of the wrong sign is zeroed, and its columns take the error.
double WorkingModel::dual_tolerance(int j) {
  if (j < columns()) return working_tolerance * units_.of_reduced_cost(j);
  if (dual_units_.empty()) {
    dual_units_.assign(rows(), lp::infinity);
    for (int k = 0; k < columns(); ++k) {
      const double unit = units_.of_reduced_cost(k);
      for_entries(k, [&](int i, double value) { dual_units_[i] = std::min(dual_units_[i], unit / std::abs(value)); });
    }
  }
  return working_tolerance * dual_units_[j - columns()];
}

double WorkingModel::room_in_row(int i, double direction) {
  const auto bounds = direction > 0 ? &lp::Frame::row_lower : &lp::Frame::row_upper;
  const double bound = (original_.*bounds)[i];
  if (direction == 0 || std::isinf(bound)) return 0;
  return std::max((usable_tolerance * units_.of_row(i, bound)) - std::abs((model().*bounds)[i] - bound), 0.0);
}

double WorkingModel::room_in_cost(int j, double direction) {
  if (direction == 0) return 0;
  const double used = std::copysign(1.0, direction) * original_.sign() * (model().cost[j] - original_.cost[j]);
  return std::max((usable_tolerance * units_.of_reduced_cost(j)) - used, 0.0);
}

double WorkingModel::room_in_rows(std::span<const double> ray) {
  double room = 0;
  for (int i = 0; i < rows(); ++i) room += std::abs(ray[i]) * room_in_row(i, ray[i]);
  return room;
}

double WorkingModel::room_in_costs(std::span<const double> ray) {
  double room = 0;
  for (int j = 0; j < columns(); ++j) room += std::abs(ray[j]) * room_in_cost(j, ray[j]);
  return room;
}

bool WorkingModel::widen_rows(std::span<const double> ray, double margin) {
  const double room = room_in_rows(ray);
  if (!(margin < room)) return false;
  lp::Model& model = change();
  for (int i = 0; i < rows(); ++i) {
    double& bound = ray[i] > 0 ? model.row_lower[i] : model.row_upper[i];
    bound = moved(bound, std::copysign(share_to_use(margin, room) * room_in_row(i, ray[i]), -ray[i]));
  }
  return true;
}

bool WorkingModel::raise_costs(std::span<const double> ray, double gain) {
  const double room = room_in_costs(ray);
  if (!(gain < room)) return false;
  lp::Model& model = change();
  for (int j = 0; j < columns(); ++j) {
    const double rise = share_to_use(gain, room) * room_in_cost(j, ray[j]);
    model.cost[j] = moved(model.cost[j], model.sign() * std::copysign(rise, ray[j]));
  }
  return true;
}

}  // namespace bsf::simplex
