// The one way from a model to its answer:
//
//   presolve → scale → method → unscale → postsolve → certify → refine
//
// A method says which preparation it wants, and iterates on what it is given. docs/methods.md shows one.
#pragma once

#include <functional>

#include "problems/lp/scaling.hpp"
#include "problems/lp/source.hpp"

namespace bsf::lp {

struct Preparation {
  bool presolve = false;
  /// The factors for a model in an attempt. Without this rule they are all 1, as for a method that scales its blocks
  /// on the ranks.
  std::function<Scaling(const Model& model, int attempt)> scaling;
  /// How often the method may run on the original while its answers fail the certificate.
  int attempts = 1;
  /// The method runs on the original even after the presolved model has given an optimum.
  bool ends_on_original = false;
  /// The method builds a generated model on the ranks, or has spread one there that they have read. The master then
  /// neither holds nor prepares it.
  bool takes_recipe = false;
};

/// One run of a method: on the presolved model, or an attempt on the original.
struct Pass {
  const Model* model = nullptr;  ///< Not yet scaled. Null for a model that stays on the ranks.
  /// The method applies it as it copies the model, and answers in the scaled terms. Empty without a rule.
  Scaling scaling;
  bool is_presolved = false;
  int attempt = 0;
  double objective_sign = 1;  ///< The original's objective over this model's.
  /// The answer of the pass before, in the original's terms and without a ray. Empty at first, and after --resume.
  Solution last;

  [[nodiscard]] Model scaled_model() const;
};

using Iterations = std::function<Solution(const Pass&)>;

/// Runs the passes, and concludes the last answer: a definite status has passed the certificate. Which pass is running
/// is part of the run's checkpoints.
Solution run_pipeline(Run& run, Source& source, const Preparation& preparation, const Iterations& iterate);
Solution run_pipeline(Run& run, const Model& model, const Preparation& preparation, const Iterations& iterate);

/// The passes alone, for a caller that concludes the answer.
Solution run_passes(Run& run, const Model& model, const Preparation& preparation, const Iterations& iterate);

}  // namespace bsf::lp
