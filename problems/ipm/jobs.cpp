#include "problems/ipm/jobs.hpp"

namespace bsf::ipm {
namespace {

/// A free variable is given the curvature of a barrier at this many times its own size.
constexpr double reach_of_free_variable = 10;
/// A centrality corrector aims at products within this factor of μ.
constexpr double widest_product = 10;

double centring(double product, double mu) {
  return std::max(std::clamp(product, mu / widest_product, mu * widest_product) - product, -widest_product * mu);
}

/// One NaN must not be lost among the larger numbers.
void raise_to(double& largest, double value) { largest = value > largest || value != value ? value : largest; }

}  // namespace

void Move::map(const Order& order, const Variable& variable, Result& /*result*/, Index k) {
  Point& at = order.vectors.at[k];
  if (order.lengths.primal > 0 || order.lengths.dual > 0) at = moved(at, order.lengths, order.vectors.step[k]);
  order.vectors.values[k] = variable.is_slack ? at.y : at.x;
}

void Errors::merge(const Errors& other) {
  primal = std::max(primal, other.primal);
  dual = std::max(dual, other.dual);
  complementarity += other.complementarity;
  pairs += other.pairs;
  residual_gap += other.residual_gap;
  objective += other.objective;
  largest_value = std::max(largest_value, other.largest_value);
  largest_multiplier = std::max(largest_multiplier, other.largest_multiplier);
}

void Measure::map(const Order& order, double product, Result& errors, Index k) {
  Variable& variable = order.variables[k];
  const Point& at = order.at[k];
  const double price = variable.is_slack ? -at.y : product;
  variable.primal_residual = variable.is_slack ? at.x - product : 0;
  variable.dual_residual = variable.is_fixed() ? 0 : variable.cost - price - at.zl + at.zu;
  const double lower = std::abs(variable.lower_residual(at));
  const double upper = std::abs(variable.upper_residual(at));
  errors.merge({.primal = std::max({std::abs(variable.primal_residual), lower, upper}) / (1 + std::abs(at.x)),
                .dual = std::abs(variable.dual_residual) / (1 + std::abs(variable.cost) + at.zl + at.zu),
                .complementarity = (at.xl * at.zl) + (at.xu * at.zu),
                .pairs = (variable.has_lower ? 1.0 : 0.0) + (variable.has_upper ? 1.0 : 0.0),
                .residual_gap = std::abs(at.y * variable.primal_residual) + std::abs(at.x * variable.dual_residual),
                .objective = variable.cost * at.x,
                .largest_value = std::abs(at.x),
                .largest_multiplier = std::abs(at.y)});
}

void SetDiagonal::map(const Order& order, Variable& variable, Result& /*result*/, Index k) {
  const Point& at = order.vectors.at[k];
  double curvature = 1;
  if (order.mu > 0 && (variable.has_lower || variable.has_upper)) {
    curvature = (variable.has_lower ? at.zl / at.xl : 0) + (variable.has_upper ? at.zu / at.xu : 0);
  } else if (order.mu > 0) {
    curvature = order.mu / std::pow(reach_of_free_variable * (1 + std::abs(at.x)), 2);
  }
  variable.curvature = variable.is_fixed() ? Variable::rigid : curvature + order.regularization.primal;
  // A slack is eliminated:  Δs = −(Δy + h) / curvature.
  order.vectors.diagonal[k] =
      variable.is_slack ? (1 / variable.curvature) + order.regularization.dual : -variable.curvature;
}

void Aim::map(const Order& order, Variable& variable, Result& /*result*/, Index k) {
  const Point& at = order.vectors.at[k];
  const Point& step = order.vectors.step[k];
  double& lower = variable.lower_target = 0;
  double& upper = variable.upper_target = 0;
  if (order.kind == Kind::predictor) {
    lower = -(at.xl * at.zl);
    upper = -(at.xu * at.zu);
  } else if (order.kind == Kind::second_order) {
    lower = order.mu - (step.xl * step.zl);
    upper = order.mu - (step.xu * step.zu);
  } else if (order.kind == Kind::centrality) {
    const Point trial = moved(at, order.trial, step);
    lower = centring(trial.xl * trial.zl, order.mu);
    upper = centring(trial.xu * trial.zu, order.mu);
  }
  // h = dual residual − (lower target + zl · lower residual) / xl + (upper target − zu · upper residual) / xu
  const double share = order.kind == Kind::predictor ? 1 : 0;
  double& reduced = variable.reduced = share > 0 || order.kind == Kind::least_dual ? variable.dual_residual : 0;
  if (order.kind >= Kind::predictor) {
    if (variable.has_lower) reduced -= (lower + (share * at.zl * variable.lower_residual(at))) / at.xl;
    if (variable.has_upper) reduced += (upper - (share * at.zu * variable.upper_residual(at))) / at.xu;
  }
  const double primal = share > 0 || order.kind == Kind::least_primal ? variable.primal_residual : 0;
  order.vectors.right_side[k] = variable.is_slack ? primal - (reduced / variable.curvature) : reduced;
  order.vectors.solution[k] = 0;
}

void SystemResidual::map(const Order& order, double product, Result& errors, Index k) {
  const Variable& variable = order.variables[k];
  const Point& at = order.at[k];
  const double size =
      std::abs(order.residual[k] = order.right_side[k] - product - (order.diagonal[k] * order.solution[k]));
  if (variable.is_slack) {
    raise_to(errors.primal, size / (1 + std::abs(at.x)));
  } else if (!variable.is_fixed()) {
    raise_to(errors.dual, size / (1 + std::abs(variable.cost) + at.zl + at.zu));
  }
}

void SystemResidual::reduce(Result& left, const Result& right) {
  raise_to(left.primal, right.primal);
  raise_to(left.dual, right.dual);
}

void TestRatios::Result::merge(const Result& other) {
  for (std::size_t w = 0; w < weights.size(); ++w) {
    primal[w] = std::max(primal[w], other.primal[w]);
    dual[w] = std::max(dual[w], other.dual[w]);
  }
  primal_slope += other.primal_slope;
  dual_slope += other.dual_slope;
  second_order += other.second_order;
}

void TestRatios::map(const Order& order, const Variable& variable, Result& result, Index k) {
  const Point& at = order.vectors.at[k];
  const Point more = variable.direction(at, order.vectors.solution[k], order.is_correction ? 0 : 1);
  const Point step = order.is_correction ? order.vectors.step[k] : Point{};
  const auto test = [](auto& inverses, double value, double change, double correction) {
    const double factor = -1 / value;
    for (std::size_t w = 0; w < weights.size(); ++w)
      inverses[w] = std::max(inverses[w], (change + (weights[w] * correction)) * factor);
  };
  if (variable.has_lower) {
    test(result.primal, at.xl, step.xl, more.xl);
    test(result.dual, at.zl, step.zl, more.zl);
  }
  if (variable.has_upper) {
    test(result.primal, at.xu, step.xu, more.xu);
    test(result.dual, at.zu, step.zu, more.zu);
  }
  if (order.is_correction) return;
  result.primal_slope += (more.xl * at.zl) + (more.xu * at.zu);
  result.dual_slope += (at.xl * more.zl) + (at.xu * more.zu);
  result.second_order += (more.xl * more.zl) + (more.xu * more.zu);
}

void AddDirection::map(const Order& order, const Variable& variable, Result& /*result*/, Index k) {
  Point& step = order.vectors.step[k];
  const Point more = variable.direction(order.vectors.at[k], order.vectors.solution[k], order.is_correction ? 0 : 1);
  step = order.is_correction ? moved(step, order.weights, more) : more;
}

}  // namespace bsf::ipm
