// The meaning of the records in each section of an MPS file.
//
// A line may have two readings, fixed and free. So each `read` first checks its record: if it makes no sense, nothing
// changes and the Fault says why. A record that makes sense but is not allowed is an InputError.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "bsf/io/input.hpp"
#include "problems/lp/formats/model_builder.hpp"
#include "problems/lp/formats/mps_record.hpp"

namespace bsf::lp {

using Fault = std::optional<std::string>;

Fault read_mps_number(std::string_view text, std::string_view owner, double& value);

/// MARKER, in any case and perhaps in quotes.
bool is_marker_word(std::string_view word);

/// Of several RHS, RANGES or BOUNDS sets only the first counts. A record without a set name continues the last set.
class FirstSet {
 public:
  explicit FirstSet(const char* section) : section_(section) {}
  bool includes(std::string_view name, const ModelBuilder& builder, std::int64_t line);
  [[nodiscard]] bool is_unnamed() const { return first_ && first_->empty(); }
  bool operator==(const FirstSet&) const = default;

 private:
  const char* section_;
  std::optional<std::string> first_;
  bool inside_ = true;
  bool noted_ = false;
};

/// ROWS, OBJNAME, RHS and RANGES.
class MpsRows {
 public:
  /// In place of a row's number.
  static constexpr int objective = -2;
  static constexpr int discarded = -3;

  struct Value {
    int row = discarded;
    double value = 0;
  };
  using Values = std::array<Value, 2>;

  MpsRows(const LineReader& lines, ModelBuilder& builder) : lines_(lines), builder_(builder) {}

  void choose_objective(std::string_view name);
  Fault read_row(const MpsRecord& record);
  Fault read_rhs(const MpsRecord& record);
  Fault read_range(const MpsRecord& record);
  void finish();

  /// A row's number, `objective`, `discarded` for any other N row, or NameIndex::absent.
  [[nodiscard]] int find(std::string_view name) const {
    const int row = builder_.rows.find(name);
    if (row != NameIndex::absent) return row;
    const int free_row = free_rows_.find(name);
    if (free_row == NameIndex::absent) return NameIndex::absent;
    return free_row == objective_ ? objective : discarded;
  }

  /// The rows and numbers of a record's entries; an absent second entry is `discarded`.
  [[nodiscard]] Fault resolve(const MpsRecord& record, Values& values) const;

 private:
  struct Row {
    char type = 'e';
    bool has_rhs = false;
    bool has_range = false;
  };
  struct Range {
    int row;
    std::string width;
    bool upward;
    std::int64_t line;
  };

  void set_rhs(int row, double value, std::string_view name);

  const LineReader& lines_;
  ModelBuilder& builder_;
  std::vector<Row> rows_;
  std::vector<Range> ranges_;  ///< Applied at the end, since RANGES may precede RHS.
  NameIndex free_rows_;
  int objective_ = NameIndex::absent;  ///< Among `free_rows_`.
  std::int64_t objective_line_ = 0;    ///< Of OBJNAME, if there is one.
  bool has_constant_ = false;
  FirstSet rhs_set_{"RHS"};
  FirstSet range_set_{"RANGES"};
};

/// COLUMNS and BOUNDS.
class MpsColumns {
 public:
  MpsColumns(const LineReader& lines, ModelBuilder& builder, const MpsRows& rows)
      : lines_(lines), builder_(builder), rows_(rows) {}

  Fault read_entries(const MpsRecord& record);
  /// The short way for nearly all lines of a model: a column with one or two known rows and plain numbers. For any
  /// other line it changes nothing and returns false.
  bool read_usual_entries(const MpsWords& words);
  void open_column(std::string_view name);
  /// Whether the line was a marker such as: M1 'MARKER' 'INTORG'.
  bool read_marker(const MpsWords& words);
  Fault read_bound(const MpsRecord& record);
  /// The record of a free-format BOUNDS line of up to four words, whose set name and value are both optional.
  [[nodiscard]] MpsRecord free_bound(const MpsWords& words) const;
  void finish();

  static bool is_bound_type(std::string_view code) { return bound_of(code).has_value(); }

  // The rest is for a reader that holds only some of the file's columns.

  /// Whether the last marker was INTORG; nothing if there was none.
  [[nodiscard]] std::optional<bool> ends_among_integers() const;
  /// For a part that began after an INTORG.
  void mark_first_columns_integer();

  /// Of the columns that lines of BOUNDS have named.
  struct Lookups {
    std::int64_t all = 0;
    std::int64_t found = 0;
  };
  /// Forgets all bounds, and from now on takes any unknown name in BOUNDS for a column of another part. If every
  /// such name is found in some part, each line has been read as it would be with all columns at hand.
  void share_bounds();
  Lookups take_lookups() { return std::exchange(lookups_, {}); }
  [[nodiscard]] const FirstSet& bound_set() const { return bound_set_; }

 private:
  enum class Bound : std::uint8_t { up, lo, fx, fr, mi, pl, bv, li, ui, sc, si };
  struct Column {
    std::uint16_t bounds = 0;  ///< A bit for each type of bound that was given.
    bool has_cost = false;
    bool marked_integer = false;
    [[nodiscard]] bool has(Bound bound) const { return (bounds >> static_cast<unsigned>(bound) & 1U) != 0; }
  };
  /// An entry that stands apart from the first lines of its column.
  struct Stray {
    int column;
    int row;
    double value;
    std::int64_t line;
  };

  static std::optional<Bound> bound_of(std::string_view code);
  static bool needs_value(Bound bound);
  void add_entry(MpsRows::Value entry, std::string_view row_name);
  [[noreturn]] void refuse_duplicate(int column, std::string_view row_name, std::int64_t line) const;
  int find_bounded(std::string_view name);
  void set_bound(Bound bound, int column, double value);
  void apply_default_bounds();
  void merge_strays();

  const LineReader& lines_;
  ModelBuilder& builder_;
  const MpsRows& rows_;
  std::vector<Column> columns_;
  std::vector<int> last_column_;  ///< For each row, the last column with an entry in it.
  std::vector<Stray> strays_;
  int column_ = NameIndex::absent;
  int bounded_ = NameIndex::absent;  ///< The column of the last bound.
  bool reopened_ = false;
  std::int64_t integer_marker_line_ = 0;  ///< 0 outside the markers.
  std::optional<int> columns_before_marker_;
  FirstSet bound_set_{"BOUNDS"};
  bool shares_bounds_ = false;
  Lookups lookups_;
};

}  // namespace bsf::lp
