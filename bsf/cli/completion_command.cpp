// bsf completion: the bash script asks the program itself, so it knows every command, plugin and key that is linked.
#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "bsf/cli/command.hpp"
#include "bsf/io/output.hpp"
#include "bsf/io/text.hpp"
#include "bsf/run/execute.hpp"

namespace bsf {
namespace {

using Words = std::vector<std::string>;

// With no candidates, bash falls back to file names.
constexpr std::string_view script = R"(# Bash completion for bsf, format 1. Load it with: source <(bsf completion)
_bsf_complete() {{
  local line=${{COMP_LINE:0:COMP_POINT}}
  mapfile -t COMPREPLY < <({0} completion --line "$line" 2>/dev/null)
  if [[ ${{#COMPREPLY[@]}} == 1 && ${{COMPREPLY[0]}} == *= ]]; then compopt -o nospace 2>/dev/null || true; fi
}}
complete -o default -F _bsf_complete {1} bsfw
)";

std::string shell_word(std::string_view text) {
  std::string word = "'";
  for (const char c : text) c == '\'' ? word += "'\\''" : word += c;
  return word + "'";
}

// The words after the program's name; the last is the one being typed, and may be empty.
Words typed_words(std::string_view line) {
  Words words;
  take_word(line);
  while (!line.empty()) words.emplace_back(take_word(line));
  // The wrapper's `-n RANKS` comes before the command.
  if (words.size() > 2 && words.front() == "-n") words.erase(words.begin(), words.begin() + 2);
  return words;
}

// "model.rows=" for each key that starts like `typed`; once `typed` holds a key and '=', that key's choices.
void add_settings(const Keys& keys, const std::string& prefix, std::string_view typed, Words& candidates) {
  for (const Key& key : keys.all()) {
    const std::string assignment = prefix + key.name + "=";
    if (key.type == ValueType::section) {
      add_settings(key.section, prefix + key.name + ".", typed, candidates);
    } else if (!typed.starts_with(assignment)) {
      candidates.push_back(assignment);
    } else {
      for (const std::string& choice : key.type == ValueType::flag ? Words{"true", "false"} : key.choices) {
        candidates.push_back(assignment + choice);
      }
    }
  }
}

Words values_of(const Key& key, std::string_view typed) {
  if (key.name == "problem") return Registry<ProblemEntry>::names();
  if (key.name != "set") return key.choices;
  Words candidates;
  for (const ProblemEntry& entry : Registry<ProblemEntry>::all())
    add_settings(Setup(entry).keys, "", typed, candidates);
  return candidates;
}

Words candidates_for(const Words& words) {
  if (words.size() == 1)
    return words[0].starts_with('-') ? Words{"--help", "--version"} : Registry<CommandEntry>::names();
  const std::unique_ptr<AnyCommand> command = Registry<CommandEntry>::find(words.front(), "command").make();
  Keys keys;
  command->declare(keys);
  Words options = {"--help"};
  for (const Key& key : keys.all()) {
    if (key.is_positional) continue;
    options.push_back("--" + key.name);
    if (key.type != ValueType::flag && options.back() == words[words.size() - 2]) return values_of(key, words.back());
  }
  if (words.back().starts_with('-')) return options;
  const auto positional = std::ranges::find_if(keys.all(), &Key::is_positional);
  return positional == keys.all().end() ? Words() : values_of(*positional, words.back());
}

std::string completions(std::string_view line) {
  const Words words = typed_words(line);
  if (words.empty()) return {};
  Words candidates = candidates_for(words);
  std::ranges::sort(candidates);
  candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
  // Bash replaces only what follows an '='.
  const std::size_t kept = words.back().rfind('=') + 1;
  std::string text;
  for (const std::string& candidate : candidates) {
    if (candidate.starts_with(words.back())) text += candidate.substr(kept) + '\n';
  }
  return text;
}

struct CompletionCommand {
  static constexpr Joins joins = Joins::never;
  std::optional<std::string> line;

  void declare(Keys& keys) { keys.add("line", line, "Print the completions of this command line; the script uses it"); }

  int execute(Cluster& /*cluster*/) const {
    if (line) {
      print(completions(*line));
    } else {
      const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe");
      print(fmt::format(script, shell_word(program.native()), shell_word(program.filename().native())));
    }
    return 0;
  }
};

const Command<CompletionCommand> completion_command("completion", "Prints a script that completes commands in bash");

}  // namespace
}  // namespace bsf
