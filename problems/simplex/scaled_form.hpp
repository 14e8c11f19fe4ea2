// A model as a scaled form, and the way back.
#pragma once

#include "problems/lp/scaling.hpp"
#include "problems/simplex/form.hpp"

namespace bsf::simplex {

/// The factors that suit the simplex method or, unless `scales`, ones.
lp::Scaling scaling_for(const lp::Model& model, bool scales);

class ScaledForm {
 public:
  /// The model must outlive this.
  ScaledForm(const lp::Model& model, lp::Scaling scaling, bool scales_costs);
  ScaledForm(const lp::Model& model, bool scales) : ScaledForm(model, scaling_for(model, scales), scales) {}

  [[nodiscard]] const Form& form() const { return form_; }
  /// The model's objective, less its constant, over the form's.
  [[nodiscard]] double objective_factor() const { return model_->sign() / cost_scale_; }

  /// Reads the model's bounds and costs again.
  void read_frame();
  /// Sets an entry of the model's matrix, and returns it scaled.
  double set_entry(int row, int column, double value);

  /// The values of all variables and the duals, in the form's terms. Missing duals are zeros.
  [[nodiscard]] std::pair<std::vector<double>, std::vector<double>> point_of(const lp::Solution& solution) const;
  /// In the terms of the scaled model, and of the model itself.
  [[nodiscard]] lp::Solution scaled_solution(Answer answer) const;
  [[nodiscard]] lp::Solution solution(Answer answer) const;

 private:
  const lp::Model* model_;
  lp::Scaling scaling_;
  double cost_scale_;
  Form form_;
};

Statuses statuses_of(const lp::Basis& basis);
lp::Basis basis_of(const Statuses& statuses, int columns);

}  // namespace bsf::simplex
