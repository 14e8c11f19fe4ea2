#include "bsf/io/trial_files.hpp"

#include <cstdlib>
#include <string>

namespace bsf {

TrialFiles::TrialFiles() { start(); }

TrialFiles::~TrialFiles() {
  stop();
  std::error_code ignored;
  if (!folder_.empty()) std::filesystem::remove_all(folder_, ignored);
}

std::filesystem::path TrialFiles::opens(const std::filesystem::path& path, Use use) {
  namespace fs = std::filesystem;
  if (use == Use::read && folder_.empty()) return path;
  std::error_code ignored;
  const fs::path real = fs::weakly_canonical(fs::absolute(path, ignored), ignored);
  const bool is_file =
      fs::exists(path, ignored) ? fs::is_regular_file(path, ignored) : fs::is_directory(real.parent_path(), ignored);
  const auto lies_in = [&](const fs::path& folder) { return real.native().starts_with(folder.native() + '/'); };
  if (!is_file || lies_in("/proc") || lies_in("/sys") || (!folder_.empty() && lies_in(folder_))) return path;
  if (folder_.empty()) {
    std::string name = fs::weakly_canonical(fs::temp_directory_path(ignored), ignored) / "bsf-trial-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) return "/dev/null";
    folder_ = name;
  }
  fs::path stand_in = folder_ / real.relative_path();
  if (use == Use::read) return fs::exists(stand_in, ignored) ? stand_in : path;
  fs::create_directories(stand_in.parent_path(), ignored);
  if (use == Use::change) fs::copy_file(real, stand_in, fs::copy_options::skip_existing, ignored);
  return stand_in;
}

}  // namespace bsf
