// What both readers share: the growing model with its names, the limits on its size, and remarks to the user.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "bsf/io/input.hpp"
#include "problems/lp/formats/name_index.hpp"
#include "problems/lp/formats/read.hpp"
#include "problems/lp/model.hpp"

namespace bsf::lp {

struct Remark {
  std::int64_t line = 0;
  std::string text;
};

class ModelBuilder {
 public:
  ModelBuilder(const LineReader& lines, const ReadOptions& options) : lines_(lines), options_(options) {}

  Model model;  ///< Its names are in `rows` and `columns` until finish().
  NameIndex rows;
  NameIndex columns;
  bool written_by_pulp = false;            ///< PuLP states every lower bound but 0, also under a negative upper one.
  bool written_by_gurobi = false;          ///< Gurobi writes any name as it is, and no number that is NaN.
  bool written_by_lp_solve = false;        ///< lp_solve has a sign of its own for the objective's constant.
  std::int64_t lp_solve_maximum_line = 0;  ///< Where lp_solve says that its model was a maximization, if anywhere.
  std::int64_t maximize_comment_line = 0;  ///< Where PuLP's "*SENSE:Maximize" stands, if anywhere.
  std::vector<Remark>* held_remarks = nullptr;  ///< If set, it gets the remarks too.
  bool has_noted_relaxation = false;
  bool has_converted_names = false;  ///< From a code page, by finish().

  /// Adds the bounds of a row; the reader adds its name to `rows`.
  void add_row(double lower, double upper);

  /// The column's number and whether it is new; a new one has cost 0 and bounds [0, ∞).
  std::pair<int, bool> column(std::string_view name);

  void count_nonzero() {
    if (++nonzeros_ > options_.limits.nonzeros) refuse_count("nonzeros", options_.limits.nonzeros);
    account(sizeof(int) + sizeof(double));
  }

  [[nodiscard]] std::int64_t nonzeros() const { return nonzeros_; }

  /// Counts memory that the model has taken, and refuses it when it would outgrow what is available.
  void account(std::size_t bytes) {
    bytes_ += bytes;
    if (bytes_ > next_memory_check_) check_memory();
  }

  /// Refuses a lower bound of +∞ or an upper bound of -∞ on the row or column `name`.
  void require_attainable(double lower, double upper, std::string_view name, std::int64_t line) const;

  /// Refuses an integer column, unless the relaxation was asked for.
  void declare_integer(int column, std::int64_t line);

  /// Refuses what no linear program has, such as "a quadratic term".
  [[noreturn]] void refuse_nonlinear(const std::string& what, std::int64_t line) const;

  [[nodiscard]] bool sense_is_imposed() const { return options_.sense.has_value(); }

  [[noreturn]] void fail(std::int64_t line, const std::string& cause) const;
  void note(std::int64_t line, const std::string& text) const;

  Model finish() &&;

 private:
  [[noreturn]] void refuse_count(const char* what, std::int64_t limit) const;
  void check_memory();
  Names in_utf8(NameIndex index);

  const LineReader& lines_;
  const ReadOptions& options_;
  std::int64_t nonzeros_ = 0;
  std::size_t bytes_ = 0;
  std::size_t next_memory_check_ = std::size_t{1} << 20U;
};

void drop_zeros(SparseMatrix& matrix);

}  // namespace bsf::lp
