// A tracker whose warm starts cannot cost much more than a cold one.
//
// The last answer is nearly always the best start, but nothing bounds the way from it: on a degenerate model it can be
// far longer than that from nowhere. So a warm solve gets about the work of the last cold one, and then the model is
// solved cold. Counting iterations, not seconds, keeps runs repeatable.
#pragma once

#include <optional>

#include "bsf/run/run.hpp"
#include "problems/lp/operator.hpp"
#include "problems/lp/track/tracker.hpp"

namespace bsf::lp {

class WarmTracker : public Tracker {
 public:
  void changed(const Update& update) final;
  /// Solves cold the first time, and whenever a warm solve runs out or ends far from passing the certificate.
  Solution solve() final;

 protected:
  WarmTracker(Run& run, const Model& model) : run_(run), model_(model), matrix_(model.matrix) {}
  [[nodiscard]] Run& run() const { return run_; }
  [[nodiscard]] const Model& model() const { return model_; }

 private:
  /// Brings the method's own copy of the data up to date.
  virtual void amend(const Update& /*update*/) {}
  virtual Solution solve_warm() = 0;
  virtual Solution solve_cold() = 0;
  /// The iterations that a warm solve gets after the last cold one: by default a few more than that took.
  [[nodiscard]] virtual std::int64_t allowance() const { return cold_iterations_ + 20; }

  std::optional<Solution> try_warm(std::int64_t iterations);

  Run& run_;
  const Model& model_;
  LocalOperator matrix_;  ///< It remembers the model's units from one update to the next.
  std::int64_t cold_iterations_ = 0;
  std::optional<std::int64_t> allowance_;
};

}  // namespace bsf::lp
