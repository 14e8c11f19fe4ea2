// The start of a model file, which tells its format and perhaps which program wrote it.
#pragma once

#include <optional>

#include "bsf/io/input.hpp"
#include "problems/lp/formats/format.hpp"
#include "problems/lp/formats/model_builder.hpp"

namespace bsf::lp {

/// Reads the opening comments, and leaves the line after them to be read again. Throws InputError if neither that
/// line nor the file's name tells the format.
Format read_opening(LineReader& lines, ModelBuilder& builder, std::optional<Format> by_name);

}  // namespace bsf::lp
