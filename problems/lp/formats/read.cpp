#include "problems/lp/formats/read.hpp"

#include <new>

#include "bsf/io/input.hpp"
#include "problems/lp/formats/constant_column.hpp"
#include "problems/lp/formats/format.hpp"
#include "problems/lp/formats/lp_reader.hpp"
#include "problems/lp/formats/model_builder.hpp"
#include "problems/lp/formats/mps_reader.hpp"
#include "problems/lp/formats/opening.hpp"

namespace bsf::lp {
namespace {

Model read_lines(LineReader& lines, std::optional<Format> by_name, const ReadOptions& options) {
  ModelBuilder builder(lines, options);
  if (read_opening(lines, builder, by_name) == Format::mps) {
    read_mps(lines, builder);
    return std::move(builder).finish();
  }
  read_lp(lines, builder);
  Model model = std::move(builder).finish();
  take_out_constant_column(model);
  return model;
}

}  // namespace

Model read_model(const std::filesystem::path& path, const ReadOptions& options) {
  LineReader lines(path, options.stop, options.limits.input);
  try {
    return read_lines(lines, format_of_name(path), options);
  } catch (const std::bad_alloc&) {
    lines.fail("the model needs more than the " + format_bytes(available_memory()) + " of memory that is available");
  }
}

}  // namespace bsf::lp
