// For the runs of `check` and `predict`, which must leave the user's files as they are.
#pragma once

#include "bsf/io/file_watcher.hpp"

namespace bsf {

/// While it lives, files are written to a temporary folder, and read back from there.
class TrialFiles final : public FileWatcher {
 public:
  TrialFiles();
  ~TrialFiles() override;

 private:
  std::filesystem::path opens(const std::filesystem::path& path, Use use) override;

  std::filesystem::path folder_;  ///< Made at the first write.
};

}  // namespace bsf
