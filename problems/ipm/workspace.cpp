#include "problems/ipm/workspace.hpp"

#include <cmath>

#include "bsf/farm/clock.hpp"

namespace bsf::ipm {
namespace {

constexpr int most_refinements = 4;
constexpr double bytes_per_nonzero = 80;
constexpr double bytes_per_variable = 300;

struct CopyValues {
  using Order = Reads<double>;
  using Result = Nothing;
  static void map(const Order& source, double& entry, Result& /*result*/, Index k) { entry = source[k]; }
};

struct GatherStep {
  using Order = Reads<Point>;
  using Result = Concatenation<double>;
  static void map(const Order& step, const Variable& variable, Result& all, Index k) {
    all.items.push_back(variable.is_slack ? step[k].y : step[k].x);
  }
};

struct GatherRounded {
  static constexpr double far_larger = 1e3;
  using Order = Reads<Point>;
  using Result = Concatenation<double>;
  static void map(const Order& points, const Variable& variable, Result& all, Index k) {
    const Point& at = points[k];
    if (variable.is_slack) {
      const bool is_inactive = !variable.is_fixed() && far_larger * at.zl <= at.xl && far_larger * at.zu <= at.xu;
      all.items.push_back(is_inactive ? 0 : at.y);
    } else {
      all.items.push_back(far_larger * at.xl < at.zl ? variable.lower
                                                     : (far_larger * at.xu < at.zu ? variable.upper : at.x));
    }
  }
};

/// The power of two nearest to the geometric mean of the sizes that are neither zero nor infinite.
double typical_size(std::initializer_list<std::span<const double>> arrays) {
  double sum = 0;
  double count = 0;
  for (const std::span<const double> array : arrays) {
    for (const double value : array) {
      if (!std::isnormal(value)) continue;
      sum += std::ilogb(value);
      ++count;
    }
  }
  return std::exp2(std::round(sum / std::max(count, 1.0)));
}

linalg::SparseMatrix augmented_if_it_fits(const Run& run, const lp::Model& model) {
  run.require_memory(bytes_per_variable * (model.rows() + model.columns()),
                     bytes_per_nonzero * static_cast<double>(model.matrix.nonzeros()));
  return linalg::augmented_matrix(model.matrix);
}

linalg::AugmentedSystem analyse(Run& run, const lp::Model& model, const linalg::SparseMatrix& augmented,
                                const ListHandle& vector, Effort& effort) {
  std::vector<bool> is_weak;
  for (int j = 0; j < model.columns(); ++j)
    is_weak.push_back(std::isinf(model.column_lower[j]) && std::isinf(model.column_upper[j]));
  for (int i = 0; i < model.rows(); ++i) is_weak.push_back(model.row_lower[i] == model.row_upper[i]);
  const double start = now();
  linalg::AugmentedSystem system(run.farm(), augmented, model.columns(), vector,
                                 {std::move(is_weak), [&](double bytes) { run.require_memory(bytes); }, run.stop()});
  effort.analysis_seconds += now() - start;
  effort.size = system.size();
  return system;
}

}  // namespace

Workspace::Workspace(Run& run, const lp::Model& model, Effort& effort)
    : Workspace(run, model, augmented_if_it_fits(run, model), effort) {}

Workspace::Workspace(Run& run, const lp::Model& model, const linalg::SparseMatrix& augmented, Effort& effort)
    : farm_(run.farm()),
      effort_(effort),
      nonzeros_(static_cast<double>(model.matrix.nonzeros())),
      matrix_(
          linalg::DistributedMatrix::deal(farm_, augmented, {.renumber = linalg::Renumber::never, .stop = run.stop()})),
      variables_(farm_.open<Variable>(matrix_.rows().partition())),
      at_(farm_.open<Point>(variables_.partition())),
      step_(farm_.open<Point>(variables_.partition())),
      values_(matrix_.rows().vector()),
      best_(matrix_.rows().vector()),
      diagonal_(matrix_.rows().vector()),
      right_side_(matrix_.rows().vector()),
      solution_(matrix_.rows().vector()),
      residual_(matrix_.rows().vector()),
      system_(analyse(run, model, augmented, values_, effort)) {}

void Workspace::load(const lp::Model& model, bool with_costs) {
  value_unit_ = typical_size({model.row_lower, model.row_upper, model.column_lower, model.column_upper});
  cost_unit_ = typical_size({model.cost});
  constant_ = with_costs ? model.sign() * model.constant / value_unit_ / cost_unit_ : 0;
  const auto variable_at = [&](Index k) {
    const Index i = k - model.columns();
    Variable variable{.lower = (i < 0 ? model.column_lower[k] : model.row_lower[i]) / value_unit_,
                      .upper = (i < 0 ? model.column_upper[k] : model.row_upper[i]) / value_unit_,
                      .cost = i < 0 && with_costs ? model.sign() * model.cost[k] / cost_unit_ : 0,
                      .is_slack = i >= 0};
    variable.has_lower = std::isfinite(variable.lower) && !variable.is_fixed();
    variable.has_upper = std::isfinite(variable.upper) && !variable.is_fixed();
    return variable;
  };
  for (int rank = 0; rank < farm_.layout().ranks; ++rank) {
    const Range share = variables_.partition().share(rank);
    std::vector<Variable> variables;
    for (Index k = share.begin; k < share.end; ++k) variables.push_back(variable_at(k));
    if (share.size() > 0) variables_.visit<LoadVariables>(share, {share.begin, variables});
  }
}

Errors Workspace::move(Lengths lengths) {
  step<Move>({lengths});
  Errors errors = matrix_.ref().multiply<Measure>(farm_.team(), values_, {variables_, at_});
  errors.constant = constant_;
  return errors;
}

void Workspace::factorize(Regularization regularization, double mu) {
  const double start = now();
  step<SetDiagonal>({regularization, mu});
  system_.factorize(diagonal_);
  ++effort_.factorizations;
  effort_.factorization_seconds += now() - start;
}

double Workspace::solve(const Aim::Order& aim, Lengths accuracy) {
  step<Aim>(aim);
  double last_excess = lp::infinity;
  for (int round = 0;; ++round) {
    system_.add_solution(round == 0 ? right_side_ : residual_, solution_);
    ++effort_.solves;
    const Lengths errors = matrix_.ref().multiply<SystemResidual>(
        farm_.team(), solution_, {variables_, at_, diagonal_, right_side_, solution_, residual_});
    if (!std::isfinite(errors.primal + errors.dual)) return lp::infinity;
    const double excess = std::max(errors.primal / accuracy.primal, errors.dual / accuracy.dual);
    if (excess <= 1 || excess > last_excess / 2 || round == most_refinements) return excess;
    last_excess = excess;
  }
}

double Workspace::cost_ratio() const {
  constexpr double per_factor_entry = 30;
  constexpr double per_nonzero = 150;
  constexpr double per_variable = 1000;
  return effort_.size.cost / ((per_factor_entry * effort_.size.entries) + (per_nonzero * nonzeros_) +
                              (per_variable * static_cast<double>(variables_.size() + 1)));
}

void Workspace::keep_best() { best_.step<CopyValues>(values_); }

std::vector<double> Workspace::gather(Part part) {
  if (part == Part::step) return std::move(variables_.step<GatherStep>(step_).items);
  if (part == Part::rounded) return std::move(variables_.step<GatherRounded>(at_).items);
  return bsf::gather(part == Part::best ? best_ : values_);
}

}  // namespace bsf::ipm
