// What a checkpoint is tied to unless the plugin calls Run::identify(): the config's `model` section, or else its
// `parameters`, with the content of each data file in place of its name.
#pragma once

#include <cstdint>
#include <filesystem>
#include <set>
#include <vector>

#include "bsf/config/keys.hpp"
#include "bsf/io/file_watcher.hpp"
#include "bsf/stop.hpp"

namespace bsf {

/// The digest of that section as it is written, which is what version 1.0 stores.
std::uint64_t digest_of_spelling(const Node& config);

/// A path may as well name an output, which changes from run to run. So this watches which files the run reads.
class ModelIdentity final : public FileWatcher {
 public:
  ModelIdentity(Node config, const Keys& keys);
  ~ModelIdentity() override;

  /// The first is to be stored; a checkpoint may hold any. This ends the watch.
  std::vector<std::uint64_t> digests(const Stop& run_stop);

 private:
  std::filesystem::path opens(const std::filesystem::path& path, Use use) override;

  Node config_;
  const Keys* keys_;
  std::set<std::filesystem::path> read_;
};

}  // namespace bsf
