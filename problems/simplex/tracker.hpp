// Follows a changing model from the last basis, whose factors and blocks it keeps.
#pragma once

#include <optional>

#include "problems/lp/track/warm_tracker.hpp"
#include "problems/simplex/engine.hpp"
#include "problems/simplex/scaled_form.hpp"

namespace bsf::simplex {

class Tracker final : public lp::WarmTracker {
 public:
  /// `start` is for the first solve, and may be empty.
  Tracker(Run& run, const lp::Model& model, const Settings& settings, lp::Basis start);

 private:
  void amend(const lp::Update& update) override;
  lp::Solution solve_warm() override;
  lp::Solution solve_cold() override;
  [[nodiscard]] std::int64_t allowance() const override;

  Settings settings_;
  lp::Basis start_;
  Monitor monitor_;
  std::int64_t cold_work_ = 0;
  std::optional<ScaledForm> scaled_;  ///< from the first solve on, as is the engine
  std::optional<Engine> engine_;
};

}  // namespace bsf::simplex
