// A command of the `bsf` program is a struct whose members are its options:
//
//   struct Verify {
//     void declare(bsf::Keys& options);      // "time-limit" becomes --time-limit; a bool becomes a flag
//     int execute(bsf::Cluster& cluster);    // runs on the master, and returns the exit code
//     static constexpr bsf::Joins joins = ...;   // optional: see settings_of_command()
//   };
//   const bsf::Command<Verify> verify("verify", "Checks a solution file against its model");
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "bsf/cli/program.hpp"
#include "bsf/config/keys.hpp"
#include "bsf/farm/cluster.hpp"
#include "bsf/registry.hpp"

namespace bsf {

/// A command with its type erased.
class AnyCommand {
 public:
  virtual ~AnyCommand() = default;
  virtual void declare(Keys& options) = 0;
  virtual int execute(Cluster& cluster) = 0;
};

struct CommandEntry {
  std::string_view name;
  std::string_view summary;
  std::unique_ptr<AnyCommand> (*make)();
  std::optional<Joins> joins;
};

/// Registers a command; define one such constant at namespace scope.
template <class Action>
class Command {
 public:
  Command(std::string_view name, std::string_view summary) {
    std::optional<Joins> joins;
    if constexpr (requires { Action::joins; }) joins = Action::joins;
    Registry<CommandEntry>::add(
        {name, summary, []() -> std::unique_ptr<AnyCommand> { return std::make_unique<Erased>(); }, joins});
  }

 private:
  struct Erased final : AnyCommand {
    void declare(Keys& options) override {
      if constexpr (requires { action.declare(options); }) action.declare(options);
    }
    int execute(Cluster& cluster) override { return action.execute(cluster); }
    Action action;
  };
};

}  // namespace bsf
