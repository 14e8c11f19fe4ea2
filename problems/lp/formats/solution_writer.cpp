#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "bsf/io/text.hpp"
#include "bsf/parts/list_output.hpp"
#include "problems/lp/formats/format.hpp"
#include "problems/lp/formats/solution_file.hpp"
#include "problems/lp/formats/solution_lines.hpp"
#include "problems/lp/spread_columns.hpp"

namespace bsf::lp {
namespace {

// The rows or the columns, with the vectors that belong to them; an absent vector is empty.
struct Side {
  bool is_rows = false;
  std::span<const double> value;
  std::span<const double> multiplier;
  std::span<const double> ray;
};

class SolutionWriter {
 public:
  SolutionWriter(const Frame& frame, const Solution& solution, const std::filesystem::path& path)
      : frame_(frame), solution_(solution), out_(path) {
    const auto whole = [](const std::vector<double>& vector, int size, bool wanted) {
      return wanted && std::ssize(vector) == size ? std::span(vector) : std::span<const double>();
    };
    const bool infeasible = solution.status == Status::infeasible;
    const bool unbounded = solution.status == Status::unbounded;
    BSF_ASSERT(!solution.spread || !unbounded);
    has_ray_ = infeasible || unbounded;
    columns_ = {false, whole(solution.x, frame.columns(), !infeasible),
                whole(solution.reduced_cost, frame.columns(), !has_ray_),
                whole(solution.ray, frame.columns(), unbounded)};
    rows_ = {true, whole(solution.activity, frame.rows(), !infeasible), whole(solution.dual, frame.rows(), !has_ray_),
             whole(solution.ray, frame.rows(), infeasible)};
    bool has_point = std::ssize(solution.x) == frame.columns();
    if (solution.spread) {
      const SpreadColumns::Contents contents = solution.spread->contents();
      has_point = contents.has_values || solution.spread->columns() == 0;
      listing_ = {.has_values = contents.has_values && !infeasible,
                  .has_reduced_costs = contents.has_reduced_costs && !infeasible};
    }
    if (!has_ray_ && has_point && std::isfinite(solution.objective)) objective_ = fmt::format("{}", solution.objective);
  }

  void write_json() {
    out_.append(fmt::format(R"({{"format": {}, "status": "{}", "objective": {})", solution_format, status(),
                            objective_.value_or("null")));
    const auto write_field = [&](const char* key, SolutionList list, const Side& side) {
      out_.append(fmt::format(",\n \"{}\": [", key));
      write_list(list, side);
      out_.append("]");
    };
    write_field("columns", SolutionList::json_columns, columns_);
    write_field("rows", SolutionList::json_rows, rows_);
    if (has_ray_) write_field("ray", SolutionList::json_ray, ray_side());
    out_.append("}\n");
  }

  // Without a byte-order mark, Excel reads other scripts in the local code page.
  void write_csv() {
    const bool plain = std::ranges::all_of(frame_.row_names.text, is_ascii) &&
                       std::ranges::all_of(frame_.column_names.text, is_ascii) &&
                       (!solution_.spread || solution_.spread->traits().has_ascii_names);
    out_.append(fmt::format("{}kind,name,value,dual,ray\nformat,,{},,\nstatus,,{},,\n", plain ? "" : "\uFEFF",
                            solution_format, status()));
    if (objective_) out_.append(fmt::format("objective,,{},,\n", *objective_));
    write_list(SolutionList::csv_columns, columns_);
    write_list(SolutionList::csv_rows, rows_);
  }

  // Other tools read "name value" lines and skip comments, so the rest of the proof goes into comments.
  void write_sol() {
    out_.append(fmt::format("# Format = {}\n# Status = {}\n", solution_format, status()));
    if (objective_) out_.append(fmt::format("# Objective value = {}\n", *objective_));
    write_list(SolutionList::sol_values, columns_);
    write_list(SolutionList::sol_duals, rows_);
    if (has_ray_) write_list(SolutionList::sol_ray, ray_side());
  }

  void commit() { out_.commit(); }

 private:
  [[nodiscard]] std::string_view status() const { return to_string(solution_.status); }
  [[nodiscard]] const Side& ray_side() const { return solution_.status == Status::infeasible ? rows_ : columns_; }

  void write_list(SolutionList list, const Side& side) {
    if (solution_.spread && !side.is_rows) {
      listing_.list = list;
      return solution_.spread->write(listing_, out_);
    }
    std::string text;
    for (int k = 0; k < (side.is_rows ? frame_.rows() : frame_.columns()); ++k) {
      const auto entry = [k](std::span<const double> all) { return all.empty() ? SolutionLine::absent : all[k]; };
      const std::string name = side.is_rows ? frame_.row_name(k) : frame_.column_name(k);
      print_line(list, {k == 0, name, entry(side.value), entry(side.multiplier), entry(side.ray)}, text);
      if (text.size() < detail::chunk_bytes) continue;
      out_.append(text);
      text.clear();
    }
    out_.append(text);
  }

  const Frame& frame_;
  const Solution& solution_;
  detail::ListOutput out_;
  std::optional<std::string> objective_;
  bool has_ray_ = false;
  Side columns_;
  Side rows_;
  ColumnListing listing_;
};

}  // namespace

void write_solution(const Frame& frame, const Solution& solution, const std::filesystem::path& path) {
  const std::string ending = content_ending(path);
  SolutionWriter writer(frame, solution, path);
  if (ending == ".csv") {
    writer.write_csv();
  } else if (ending == ".sol") {
    writer.write_sol();
  } else {
    writer.write_json();
  }
  writer.commit();
}

}  // namespace bsf::lp
