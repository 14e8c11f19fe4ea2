#include "bsf/run/values.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "bsf/io/text.hpp"
#include "bsf/parts/list_output.hpp"
#include "bsf/parts/npy_header.hpp"

namespace bsf {
namespace {

constexpr std::size_t most_values_in_result = 64;

struct ValuePrinter {
  enum class Form : std::uint8_t { json, csv, sol, npy };
  static constexpr Index element_bytes = 0;

  Form form = Form::json;

  static ValuePrinter for_file(const std::filesystem::path& path) {
    const std::string ending = (compression_of_name(path) == Compression::none ? path : path.stem()).extension();
    if (equal_ignoring_case(ending, ".csv")) return {Form::csv};
    if (equal_ignoring_case(ending, ".sol")) return {Form::sol};
    return {equal_ignoring_case(ending, ".npy") ? Form::npy : Form::json};
  }

  [[nodiscard]] std::string head(Status status, Index count) const {
    if (form == Form::csv) return fmt::format("name,value\nformat,1\nstatus,{}\n", to_string(status));
    if (form == Form::sol) return fmt::format("# Format = 1\n# Status = {}\n", to_string(status));
    if (form == Form::npy) return detail::NpyHeader{.is_vector = true, .rows = count}.encode();
    return fmt::format(R"({{"format": 1, "status": "{}", "values": [)", to_string(status));
  }

  Index print(std::span<const double> values, Index first, std::string& text) const {
    if (form == Form::npy) return detail::WirePrinter<double>::print(values, first, text);
    Index count = 0;
    for (; count < std::ssize(values) && text.size() < detail::chunk_bytes; ++count) {
      std::array<char, 32> digits;
      const std::string_view number(digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), values[count]));
      if (form == Form::json) {
        text.append(first + count > 0 ? ", " : "").append(std::isfinite(values[count]) ? number : "null");
      } else {
        (text += 'x').append(fmt::format_int(first + count + 1).c_str()) += form == Form::csv ? ',' : ' ';
        text.append(number) += '\n';
      }
    }
    return count;
  }
};

struct FindNan {
  static constexpr bool sets_up = true;  // It is no part of an iteration.
  using Order = Nothing;
  using Result = Index;
  static void map(const Order& /*order*/, double value, Index& count) { count += std::isnan(value) ? 1 : 0; }
};

template <class Append>
void write_values(Run& run, Status status, Index count, const Append& append_values) {
  const std::filesystem::path& path = run.options().solution;
  if (path.empty()) return;
  run.deliver([&] {
    const ValuePrinter printer = ValuePrinter::for_file(path);
    detail::ListOutput output(path);
    output.append(printer.head(status, count));
    append_values(output, printer);
    if (printer.form == ValuePrinter::Form::json) output.append("]}\n");
    output.commit();
  });
}

}  // namespace

void report_values(Run& run, Status status, std::span<const double> values) {
  status = run.vet_values(status, has_nan(values));
  if (values.size() <= most_values_in_result) run.record("values", std::vector(values.begin(), values.end()));
  write_values(run, status, std::ssize(values), [&](detail::ListOutput& output, const ValuePrinter& printer) {
    std::string text;
    for (Index first = 0; first < std::ssize(values); text.clear()) {
      first += printer.print(values.subspan(first), first, text);
      output.append(text);
    }
  });
}

void report_values(Run& run, Status status, List<double>& values) {
  status = run.vet_values(status, values.step<FindNan>() > 0);
  if (std::cmp_less_equal(values.size(), most_values_in_result)) run.record("values", gather(values));
  write_values(run, status, values.size(), [&](detail::ListOutput& output, const ValuePrinter& printer) {
    output.append(detail::printed(values, printer));
  });
}

void show_change(Run& run, std::span<const double> before, std::span<const double> after,
                 std::optional<double> objective) {
  double change = 0;
  for (std::size_t i = 0; i < std::min(before.size(), after.size()); ++i) {
    change = std::max(change, std::abs(after[i] - before[i]));
  }
  if (objective) {
    run.progress({{"objective", *objective}, {"change", change}});
  } else {
    run.progress({{"change", change}});
  }
}

}  // namespace bsf
