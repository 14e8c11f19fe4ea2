// Turns a command's declared keys into CLI11 options, and what was typed into the keys' values.
#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "bsf/cli/command.hpp"
#include "bsf/cli/program.hpp"
#include "bsf/io/output.hpp"
#include "bsf/io/text.hpp"

namespace bsf {
namespace {

std::string overview(const std::string& program) {
  std::string text =
      fmt::format("Usage: {0} COMMAND [OPTIONS]     or     mpirun -np RANKS {0} COMMAND [OPTIONS]\n\n", program);
  text += "Bulk Synchronous Farm: iterative algorithms as map and reduce over distributed lists.\n\nCommands:\n";
  for (const std::string& name : Registry<CommandEntry>::names()) {
    text += fmt::format("  {:<12}{}\n", name, Registry<CommandEntry>::find(name, "command").summary);
  }
  return text +
         fmt::format("\n`{0} COMMAND --help` shows a command's options, and `{0} --version` the version.\n", program);
}

std::string spelling(const Key& key) { return key.is_positional ? key.name : "--" + key.name; }

void add_option(CLI::App& app, const Key& key) {
  if (key.type == ValueType::flag) {
    app.add_flag(spelling(key), key.help);
    return;
  }
  std::string help = key.help;
  if (!key.choices.empty()) help += "; " + key.expectation();
  if (!key.default_text.empty()) help += " (default: " + key.default_text + ")";
  const bool numeric = key.type == ValueType::integer || key.type == ValueType::number;
  app.add_option(spelling(key), CLI::callback_t{}, help)
      ->type_name(key.is_positional             ? ""
                  : numeric                     ? "NUMBER"
                  : key.type == ValueType::path ? "FILE"
                                                : "TEXT")
      ->required(key.is_required)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

Node typed_values(const CLI::App& app, const Keys& keys) {
  Node typed{.kind = Node::Kind::map};
  for (const Key& key : keys.all()) {
    const std::vector<std::string>& words = app.get_option(spelling(key))->results();
    if (words.empty()) continue;
    const Location where{spelling(key)};
    Node list{.kind = Node::Kind::list, .where = where};
    for (const std::string& word : words) list.children.push_back(Node::scalar(word, where));
    typed.set(key.name, key.is_list ? list : list.children.back());
  }
  return typed;
}

[[noreturn]] void refuse_extra(const std::string& word, const Keys& keys, const Location& where) {
  if (!word.starts_with('-')) throw InputError(where, "unexpected argument " + quoted(word));
  std::vector<std::string> names = {"--help"};
  for (const Key& key : keys.all()) {
    if (!key.is_positional) names.push_back(spelling(key));
  }
  throw InputError(where, "unknown option " + quoted(word) + "; " + suggest(word, names));
}

bool sends_result_to_output(const std::vector<std::string>& arguments) {
  for (std::size_t k = 1; k < arguments.size(); ++k) {
    const std::size_t equals = arguments[k].find('=');
    const std::string option = equals == std::string::npos ? arguments[k - 1] : arguments[k].substr(0, equals);
    const std::string value = arguments[k].substr(equals + 1);
    if (option.starts_with("--") && option != "--updates" && is_standard_output(value)) return true;
  }
  return false;
}

}  // namespace

// Unless a command says otherwise, it joins a wrapper's job only if it takes --checkpoint: it is then a long run, which
// every task would repeat alone. The others are what scripts call many times.
ProgramSettings settings_of_command(const std::vector<std::string>& arguments) {
  const auto& commands = Registry<CommandEntry>::all();
  const auto entry = std::ranges::find_if(commands, [&](const CommandEntry& command) {
    return arguments.size() > 1 && equal_ignoring_case(command.name, arguments[1]);
  });
  const auto asks_for_help = [](const std::string& word) { return word == "--help" || word == "-h"; };
  if (entry == commands.end() || std::ranges::any_of(arguments, asks_for_help)) return {Joins::never};
  const std::unique_ptr<AnyCommand> command = entry->make();
  Keys keys;
  command->declare(keys);
  const bool is_long = std::ranges::count(keys.all(), "checkpoint", &Key::name) > 0;
  return {entry->joins.value_or(is_long ? Joins::always : Joins::own_job), sends_result_to_output(arguments)};
}

int run_command_line(Cluster& cluster, const std::vector<std::string>& arguments) {
  const std::string program = std::filesystem::path(arguments.at(0)).filename().string();
  if (arguments.size() < 2) throw InputError({program}, "a command is needed\n\n" + overview(program));
  const std::string& word = arguments[1];
  if (word == "--help" || word == "-h" || word == "help" || word == "--version") {
    print(word == "--version" ? "bsf " BSF_VERSION "\n" : overview(program));
    return 0;
  }
  const Location where{program};  // Named, or GCC 14 warns that `entry` may refer to a temporary.
  const CommandEntry& entry = Registry<CommandEntry>::find(word, "command", where);
  const std::unique_ptr<AnyCommand> command = entry.make();
  Keys keys;
  command->declare(keys);

  CLI::App app(std::string(entry.summary), program + " " + word);
  app.allow_extras();
  for (const Key& key : keys.all()) add_option(app, key);
  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend() - 2));
  } catch (const CLI::CallForHelp&) {
    print(app.help());
    return 0;
  } catch (const CLI::Error& error) {
    throw InputError({app.get_name()}, fmt::format("{}; see `{} --help`", error.what(), app.get_name()));
  }
  for (const std::string& extra : app.remaining()) {
    if (extra != "--") refuse_extra(extra, keys, {app.get_name()});
  }
  keys.read(typed_values(app, keys));
  return command->execute(cluster);
}

}  // namespace bsf
