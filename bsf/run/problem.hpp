// A plugin is a struct whose members are its parameters:
//
//   struct Jacobi {
//     void declare(bsf::Keys& keys);          // optional: the keys of the `parameters:` section
//     void declare_config(bsf::Keys& config); // optional: sections of its own, such as `model:`
//     bsf::Outcome solve(bsf::Run& run);      // sequential code on the master
//   };
//   const bsf::Plugin<Jacobi> jacobi("jacobi", "Solves a linear system by Jacobi's method");
//
// A plugin with one job may leave out solve(); see one_job.hpp.
#pragma once

#include <memory>
#include <string_view>

#include "bsf/config/keys.hpp"
#include "bsf/registry.hpp"
#include "bsf/run/one_job.hpp"
#include "bsf/run/run.hpp"

namespace bsf {

/// A plugin with its type erased.
class Problem {
 public:
  virtual ~Problem() = default;
  /// Declares the plugin's sections of a config.
  virtual void declare(Keys& config) = 0;
  virtual Outcome solve(Run& run) = 0;
};

struct ProblemEntry {
  std::string_view name;
  std::string_view summary;
  std::function<std::unique_ptr<Problem>()> make;
};

/// The `parameters:` section.
inline Keys& parameters_of(Keys& config) { return config.section("parameters", "The plugin's own parameters"); }

/// Registers a plugin; define one such constant at namespace scope.
template <class Algorithm>
class Plugin {
 public:
  Plugin(std::string_view name, std::string_view summary) {
    Registry<ProblemEntry>::add({name, summary, [] { return std::make_unique<Erased>(); }});
  }

 private:
  struct Erased final : Problem {
    void declare(Keys& config) override {
      if constexpr (requires { algorithm.declare_config(config); }) algorithm.declare_config(config);
      if constexpr (requires { algorithm.declare(config); }) algorithm.declare(parameters_of(config));
      static_assert(
          requires { algorithm.declare(config); } || !requires { &Algorithm::declare; },
          "bsf: a plugin's declare must be `void declare(bsf::Keys&)`");
      static_assert(
          requires { algorithm.declare_config(config); } || !requires { &Algorithm::declare_config; },
          "bsf: a plugin's declare_config must be `void declare_config(bsf::Keys&)`");
    }
    Outcome solve(Run& run) override {
      if constexpr (requires {
                      { algorithm.solve(run) } -> std::convertible_to<Outcome>;
                    }) {
        return algorithm.solve(run);
      } else if constexpr (requires { &Algorithm::solve; } || !detail::looks_like_one_job<Algorithm>) {
        static_assert(sizeof(Algorithm) == 0, "bsf: a plugin needs `bsf::Outcome solve(bsf::Run&)`, or to be one job");
        return {};
      } else if constexpr (detail::check_one_job<Algorithm>()) {
        return iterate(algorithm, run);
      } else {
        return {};
      }
    }
    Algorithm algorithm;
  };
};

}  // namespace bsf
