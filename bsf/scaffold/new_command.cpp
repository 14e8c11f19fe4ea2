// bsf new: a working plugin, in a checkout or as a project of its own.
#include <fmt/format.h>

#include <algorithm>

#include "bsf/cli/command.hpp"
#include "bsf/io/output.hpp"
#include "bsf/io/replace.hpp"
#include "bsf/run/problem.hpp"
#include "bsf/scaffold/templates.hpp"

namespace bsf::scaffold {
namespace {

namespace fs = std::filesystem;

struct File {
  std::string name;
  std::string_view text;
};

bool is_letter(char c) { return lower_case(c) >= 'a' && lower_case(c) <= 'z'; }

void check_name(const std::string& name) {
  const auto fits = [](char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '-'; };
  if (name.empty() || name.size() > 32 || !is_letter(name[0]) || !std::ranges::all_of(name, fits)) {
    throw InputError({"new"},
                     quoted(name) + " cannot name a plugin; use up to 32 letters, digits, _ and -, a letter first");
  }
  if (is_any_of(name, {"all", "clean", "help", "install", "test", "package", "depend", "preinstall", "edit_cache",
                       "rebuild_cache", "Makefile", "CMakeFiles", "Testing", "main", "smpi", "simgrid"})) {
    throw InputError({"new"}, "the build uses the name " + quoted(name) + " itself; choose another");
  }
}

fs::path find_checkout() {
  for (fs::path folder = fs::current_path();; folder = folder.parent_path()) {
    if (fs::exists(folder / "bsf" / "plugin.hpp") && fs::exists(folder / "bsfw")) return folder;
    if (folder == folder.parent_path()) break;
  }
  throw InputError({"new"}, "this is no checkout of bsf; give --directory DIR for a project of its own");
}

/// The installed tree or build folder of this program. A plugin's own program is in neither, and CMake searches then.
std::string home_of_bsf() { return fs::read_symlink("/proc/self/exe").parent_path().parent_path().string(); }

void write_files(const fs::path& folder, const std::string& name, const std::vector<File>& files) {
  std::error_code error;
  for (const File& file : files) {
    if (fs::exists(fs::symlink_status(folder / file.name, error))) {
      throw InputError({(folder / file.name).string()}, "this file exists already; nothing was written");
    }
  }
  fs::create_directories(folder, error);
  if (error) throw InputError({folder.string()}, "cannot make this folder: " + error.message());
  for (const File& file : files) {
    write_file(folder / file.name, replaced(replaced(std::string(file.text), "@name@", name), "@bsf@", home_of_bsf()));
    print(fmt::format("wrote {}\n", (folder / file.name).string()));
  }
}

struct NewCommand {
  static constexpr Joins joins = Joins::never;
  std::string name;
  fs::path directory;

  void declare(Keys& keys) {
    keys.add("name", name, "Of the plugin").positional();
    keys.add("directory", directory, "Write a project of its own here, not a folder under problems/");
  }

  int execute(Cluster& /*cluster*/) const {
    check_name(name);
    std::vector<File> files = {{name + ".cpp", plugin_text}, {name + ".yaml", config_text}};
    if (!directory.empty()) {
      files.push_back({"CMakeLists.txt", project_text});
      write_files(directory, name, files);
      print(
          fmt::format("\nIn that folder:\n  cmake -B build && cmake --build build\n  build/{0} run {0}.yaml\n"
                      "  ctest --test-dir build\n",
                      name));
      return 0;
    }
    const fs::path folder = fs::proximate(find_checkout() / "problems" / name);
    const auto is_taken = [&](const ProblemEntry& entry) { return equal_ignoring_case(entry.name, name); };
    if (fs::exists(folder) || std::ranges::any_of(Registry<ProblemEntry>::all(), is_taken)) {
      throw InputError({folder.string()}, "the name " + quoted(name) + " exists already; nothing was written");
    }
    files.push_back({"test_" + name + ".py", checkout_test_text});
    write_files(folder, name, files);
    print(fmt::format("\nAt the top of the checkout:\n  ./bsfw -n 2 run problems/{0}/{0}.yaml\n  ./bsfw test -R {0}\n",
                      name));
    return 0;
  }
};

const Command<NewCommand> command("new", "Writes a working plugin to start from");

}  // namespace
}  // namespace bsf::scaffold
