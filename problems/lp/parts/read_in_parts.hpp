// Reads a large plain MPS file on the lanes, each its own columns. docs/formats.md says when that is done.
#pragma once

#include <filesystem>
#include <memory>

#include "problems/lp/formats/read.hpp"
#include "problems/lp/parts/parted_model.hpp"

namespace bsf::lp {

/// The very model and remarks of read_model(). Null, with no remark made, for any other kind of file, and for one that
/// is bad or unusual: read_model() then reads it, or says what is wrong. Throws Stopped.
std::unique_ptr<PartedModel> read_in_parts(Farm& farm, const std::filesystem::path& path, const ReadOptions& options);

}  // namespace bsf::lp
