#include "problems/lp/formats/opening.hpp"

#include "bsf/error.hpp"
#include "bsf/io/text.hpp"
#include "problems/lp/formats/lp_words.hpp"
#include "problems/lp/formats/mps_record.hpp"

namespace bsf::lp {
namespace {

// Some programs sign their files, and mean some things in a way of their own.
void recognize_writer(std::string_view comment, std::int64_t line, ModelBuilder& builder) {
  if (comment.starts_with("*SENSE:")) builder.written_by_pulp = true;
  if (comment == "*SENSE:Maximize") builder.maximize_comment_line = line;
  if (comment.starts_with("*<meta creator='lp_solve")) builder.written_by_lp_solve = true;
  if (comment == "*<meta origsense='MAX'>") builder.lp_solve_maximum_line = line;
  if (comment.starts_with("\\ LP format - for model browsing")) builder.written_by_gurobi = true;
}

// Skips the opening comments of either format, and returns the line after them, which will be read again.
std::string_view first_statement(LineReader& lines, ModelBuilder& builder) {
  while (const auto line = lines.next()) {
    const std::string_view text = trim(*line);
    if (text.starts_with(lp_name_comment)) builder.model.name = trim(text.substr(lp_name_comment.size()));
    recognize_writer(text, lines.line_number(), builder);
    if (text.empty() || text.front() == '*' || text.front() == '\\') continue;
    lines.repeat();
    return text;
  }
  throw InputError({lines.name()}, "the file is empty and holds no model");
}

std::optional<Format> format_of_content(std::string_view statement) {
  const std::string_view word = take_word(statement);
  if (mps_section(word)) return Format::mps;
  if (sense_of(word.substr(0, word.find_first_of(":\\")))) return Format::lp;
  return std::nullopt;
}

}  // namespace

Format read_opening(LineReader& lines, ModelBuilder& builder, std::optional<Format> by_name) {
  const std::string_view statement = first_statement(lines, builder);
  if (const auto by_content = format_of_content(statement)) return *by_content;
  if (by_name) return *by_name;
  lines.fail("a model starts with NAME or ROWS (MPS format) or with Minimize or Maximize (LP format), not with " +
             quoted(statement));
}

}  // namespace bsf::lp
