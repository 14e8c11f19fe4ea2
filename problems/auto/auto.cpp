// The method `auto`: picks another by the model's shape, and falls back to the simplex method if that one stalls.
#include <fmt/format.h>

#include <algorithm>

#include "bsf/farm/clock.hpp"
#include "bsf/io/text.hpp"
#include "problems/auto/choice.hpp"
#include "problems/lp/method.hpp"

namespace bsf::automatic {
namespace {

bool has_failed(Status status) { return !is_definite(status) && !is_stopped(status); }

void announce(Run& run, const Choice& choice) {
  run.log(fmt::format("Method: {} ({})", choice.method, choice.reason));
  run.record("method", std::string(choice.method));
}

constexpr Choice after_failure{fallback_method, "the first method found no answer"};

/// Follows a model with one method until that fails, and with the fallback from then on.
class FallingBack final : public lp::Tracker {
 public:
  FallingBack(Run& run, const lp::Model& model, lp::Method& first, lp::Method& fallback)
      : run_(run), model_(model), fallback_(&fallback), tracker_(first.track(run, model)) {}

  void changed(const lp::Update& update) override { tracker_->changed(update); }

  lp::Solution solve() override {
    const double start = now();
    lp::Solution solution = tracker_->solve();
    if (fallback_ == nullptr) return solution;
    lp::conclude(run_, model_, solution, start);
    if (!has_failed(solution.status)) return solution;
    announce(run_, after_failure);
    tracker_.reset();
    tracker_ = std::exchange(fallback_, nullptr)->track(run_, model_);
    return tracker_->solve();
  }

 private:
  Run& run_;
  const lp::Model& model_;
  lp::Method* fallback_;
  std::unique_ptr<lp::Tracker> tracker_;
};

class Auto final : public lp::Method {
 public:
  void declare(Keys& keys) override {
    fallback_->declare(keys);
    keys.then([this](const Node& section) {
      given_ = section;
      std::erase_if(given_.children, [](const Node& entry) { return equal_ignoring_case(entry.key, "vertex"); });
    });
  }

  lp::Solution solve(Run& run, lp::Source& source) override {
    const Choice choice = unless_asked(choose_for_solving(source));
    if (choice.method == fallback_method) {
      announce(run, choice);
      return fallback_->solve(run, source);
    }
    bool failed = false;
    const Kept kept = run.keep("auto", failed);
    if (!failed) {
      announce(run, choice);
      lp::Solution solution = prepare(choice).solve(run, source);
      if (!has_failed(solution.status)) return solution;
      failed = true;
    }
    announce(run, after_failure);
    return fallback_->solve(run, source);
  }

  std::unique_ptr<lp::Tracker> track(Run& run, const lp::Model& model) override {
    const Choice choice = unless_asked(choose_for_tracking(model));
    announce(run, choice);
    if (choice.method == fallback_method) return fallback_->track(run, model);
    return std::make_unique<FallingBack>(run, model, prepare(choice), *fallback_);
  }

 private:
  /// A user who sets a parameter of the simplex method means that method. Others may have `presolve` too.
  [[nodiscard]] Choice unless_asked(const Choice& choice) const {
    const auto is_common = [](const Node& entry) { return equal_ignoring_case(entry.key, "presolve"); };
    return std::ranges::all_of(given_.children, is_common) ? choice : Choice{fallback_method, "its parameters are set"};
  }

  lp::Method& prepare(const Choice& choice) {
    chosen_ = lp::make_method(choice.method);
    Keys keys;
    chosen_->declare(keys);
    Node parameters = std::ranges::count(keys.all(), "presolve", &Key::name) > 0 ? given_ : Node();
    if (choice.most_steps > 0) parameters.set("most_steps", Node::scalar(std::to_string(choice.most_steps)));
    keys.read(parameters);
    return *chosen_;
  }

  std::unique_ptr<lp::Method> fallback_ = lp::make_method(fallback_method);
  std::unique_ptr<lp::Method> chosen_;
  Node given_;
};

const lp::MethodPlugin<Auto> plugin("auto", "Linear programs by the method that suits the model's shape");

}  // namespace
}  // namespace bsf::automatic
