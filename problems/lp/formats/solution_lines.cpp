#include "problems/lp/formats/solution_lines.hpp"

#include <fmt/format.h>

#include <cmath>
#include <initializer_list>
#include <iterator>
#include <utility>

#include "bsf/io/csv.hpp"
#include "bsf/io/text.hpp"

namespace bsf::lp {
namespace {

// Adding zero turns -0 into 0.
std::string number_or(double number, std::string_view otherwise) {
  return std::isfinite(number) ? fmt::format("{}", number + 0.0) : std::string(otherwise);
}

std::string json_text(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') result += '\\';
    c != ' ' && is_blank(c) ? result += fmt::format("\\u{:04x}", static_cast<int>(c)) : result += c;
  }
  return result + '"';
}

void print_json(const SolutionLine& line, std::initializer_list<std::pair<const char*, double>> fields,
                std::string& text) {
  const auto out = std::back_inserter(text);
  fmt::format_to(out, "{}\n  {{\"name\": {}", line.is_first ? "" : ",", json_text(line.name));
  for (const auto& [field, number] : fields) fmt::format_to(out, ", \"{}\": {}", field, number_or(number, "null"));
  text += '}';
}

void print_csv(const SolutionLine& line, std::string_view kind, std::string& text) {
  fmt::format_to(std::back_inserter(text), "{},{},{},{},{}\n", kind, csv_text(line.name), number_or(line.value, ""),
                 number_or(line.multiplier, ""), number_or(line.ray, ""));
}

void print_sol(std::string_view prefix, std::string_view name, double number, std::string& text) {
  if (std::isfinite(number)) fmt::format_to(std::back_inserter(text), "{}{} {}\n", prefix, name, number + 0.0);
}

}  // namespace

void print_line(SolutionList list, const SolutionLine& line, std::string& text) {
  switch (list) {
    case SolutionList::json_columns:
      return print_json(line, {{"value", line.value}, {"reduced_cost", line.multiplier}}, text);
    case SolutionList::json_rows:
      return print_json(line, {{"activity", line.value}, {"dual", line.multiplier}}, text);
    case SolutionList::json_ray:
      return print_json(line, {{"value", line.ray}}, text);
    case SolutionList::csv_columns:
      return print_csv(line, "column", text);
    case SolutionList::csv_rows:
      return print_csv(line, "row", text);
    case SolutionList::sol_values:
      return print_sol(line.name.starts_with('#') ? " " : "", line.name, line.value, text);
    case SolutionList::sol_duals:
      return print_sol("# dual: ", line.name, line.multiplier, text);
    case SolutionList::sol_ray:
      return print_sol("# ray: ", line.name, line.ray, text);
  }
}

}  // namespace bsf::lp
