// The main() of every program that bsf_add_program makes.
#undef _FILE_OFFSET_BITS  // It would give fopen and fopen64 one name.
#include <dlfcn.h>

#include <cstdio>
#include <string_view>

#include "bsf/cli/program.hpp"
#include "bsf/io/file_watcher.hpp"

namespace {

using bsf::FileWatcher;

template <class Function>
Function* of_the_c_library(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

std::filesystem::path to_change(const char* path) { return FileWatcher::to_open(path, FileWatcher::Use::change); }

std::FILE* open_watched(const char* function, const char* path, const char* mode) {
  auto* open = of_the_c_library<std::FILE*(const char*, const char*)>(function);
  if (!FileWatcher::is_any_watching() || path == nullptr) return open(path, mode);
  if (mode[0] == 'w') return open(FileWatcher::to_open(path, FileWatcher::Use::replace).c_str(), mode);
  const bool changes = std::string_view(mode).find_first_of("a+") != std::string_view::npos;
  return open((changes ? to_change(path) : FileWatcher::to_read(path)).c_str(), mode);
}

}  // namespace

// Plugins open files with std::ofstream and the like, under names that only they know. All of those end in these four
// functions, which pass straight on to the C library unless a FileWatcher lives. They are weak, so a program's own win.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" {

[[gnu::weak]] std::FILE* fopen(const char* path, const char* mode) { return open_watched("fopen", path, mode); }
[[gnu::weak]] std::FILE* fopen64(const char* path, const char* mode) { return open_watched("fopen64", path, mode); }

[[gnu::weak]] int rename(const char* from, const char* to) noexcept {
  auto* next = of_the_c_library<int(const char*, const char*)>("rename");
  if (!FileWatcher::is_any_watching()) return next(from, to);
  const std::filesystem::path source = to_change(from);
  std::error_code ignored;
  // A folder has no stand-in, so its new name must have none either.
  return next(source.c_str(), std::filesystem::is_directory(source, ignored)
                                  ? to
                                  : FileWatcher::to_open(to, FileWatcher::Use::replace).c_str());
}

[[gnu::weak]] int remove(const char* path) noexcept {
  auto* next = of_the_c_library<int(const char*)>("remove");
  return FileWatcher::is_any_watching() ? next(to_change(path).c_str()) : next(path);
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

int main(int argc, char** argv) {
  return bsf::run_program(argc, argv, bsf::run_command_line, bsf::settings_of_command({argv, argv + argc}));
}
