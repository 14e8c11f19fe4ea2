// The `model:` section of a config: a file, or a generator and its sizes.
#pragma once

#include <cstdint>
#include <filesystem>

#include "problems/lp/source.hpp"

namespace bsf::lp {

struct ModelSection {
  std::filesystem::path file;
  bool relax = false;
  std::int64_t parts_from = std::int64_t{16} << 20U;  ///< In bytes.
  Recipe recipe;

  void declare(Keys& config);
  /// Reads the file or takes the recipe, and logs the model's sizes.
  Source load(Run& run) const;
};

/// The config that solves a model file by a method: what `bsf solve` and `bsf track` run.
Node config_for_file(const std::filesystem::path& file, const std::string& method, bool relax);

}  // namespace bsf::lp
