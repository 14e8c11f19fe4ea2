// MPS format, fixed and free.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "bsf/io/input.hpp"
#include "problems/lp/formats/model_builder.hpp"
#include "problems/lp/formats/mps_sections.hpp"

namespace bsf::lp {

/// No option chooses between fixed and free format. While every line has kept to the fixed columns the fixed reading
/// of a line is tried first, and after that the free one; the first that makes sense counts.
void read_mps(LineReader& lines, ModelBuilder& builder);

/// The steps of read_mps(), for a caller that reads only some parts of a file.
class MpsReader {
 public:
  MpsReader(LineReader& lines, ModelBuilder& builder)
      : lines_(lines), builder_(builder), rows_(lines, builder), columns_(lines, builder, rows_) {}

  /// Reads the open section's data up to the next header, which it returns, or up to a line at the byte `end` or later.
  std::optional<MpsHeader> read_section(std::int64_t end = std::numeric_limits<std::int64_t>::max());
  /// Takes the header that read_section() has just returned.
  void open_section(const MpsHeader& header);

  /// After ENDATA, in this order.
  void read_trailer();
  void finish_rows() { rows_.finish(); }
  void finish_columns() { columns_.finish(); }
  void finish_objective();

  MpsColumns& columns() { return columns_; }

  bool fixed_so_far = true;

 private:
  [[nodiscard]] MpsSection section() const { return header_.section; }
  bool next_line();
  [[nodiscard]] std::optional<MpsHeader> as_header() const;
  void read_value(std::string_view value);
  void read_data();
  bool cut_comment();
  [[nodiscard]] bool free_reading_first() const;
  Fault read_either_layout();
  Fault read_free();
  Fault read_record(const MpsRecord& record);
  void follow_lp_solve();
  [[noreturn]] void refuse_nonlinear(const MpsHeader& header, std::int64_t line) const;
  [[noreturn]] void refuse(const std::string& cause) const;
  [[noreturn]] void refuse_stray_line() const;

  LineReader& lines_;
  ModelBuilder& builder_;
  MpsRows rows_;
  MpsColumns columns_;
  std::string_view line_;
  MpsWords words_;
  MpsHeader header_ = {MpsSection::name, "NAME", ""};
  std::int64_t header_line_ = 0;
  bool has_rows_ = false;
  bool has_sense_ = false;
  bool awaits_value_ = false;  ///< Of OBJSENSE or OBJNAME.
};

}  // namespace bsf::lp
