#include "problems/lp/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>

#include "problems/lp/column_facts.hpp"
#include "problems/lp/parts/parted_model.hpp"

namespace bsf::lp {
namespace {

// Beyond this, a double keeps too few digits of the small numbers to meet the certificate's tolerance with ease.
constexpr double widest_ratio = 1e9;

std::string ranges_of(Source& source) {
  const ColumnRanges columns = column_ranges(source);
  const Frame& rows = source.row_frame();
  const std::array<std::pair<const char*, Magnitudes>, 4> groups = {
      {{"matrix", columns.matrix},
       {"costs", columns.costs},
       {"bounds", columns.bounds},
       {"right-hand sides", Magnitudes().add(rows.row_lower).add(rows.row_upper)}}};
  std::string ranges;
  std::string warnings;
  for (const auto& [title, group] : groups) {
    if (group.most == 0) continue;
    ranges += fmt::format("{}{} [{:.0e}, {:.0e}]", ranges.empty() ? "\nCoefficient ranges: " : ", ", title, group.least,
                          group.most);
    if (std::max({group.most / group.least, group.most, 1 / group.most}) <= widest_ratio) continue;
    warnings += fmt::format(
        "\nWarning: bad scaling in the {}, from {:.0e} to {:.0e}; units that bring these nearer to 1 make the answer "
        "more accurate",
        title, group.least, group.most);
  }
  return ranges + warnings;
}

std::string crossed_bounds(const Frame& frame) {
  const auto sentence = [](const char* kind, const std::string& name, double lower, double upper) {
    return fmt::format("Infeasible: the {} {} has the lower bound {} and the upper bound {}", kind, bsf::quoted(name),
                       lower, upper);
  };
  for (int i = 0; i < frame.rows(); ++i) {
    if (frame.row_lower[i] > frame.row_upper[i])
      return sentence("row", frame.row_name(i), frame.row_lower[i], frame.row_upper[i]);
  }
  for (int j = 0; j < frame.columns(); ++j) {
    if (frame.column_lower[j] <= frame.column_upper[j]) continue;
    return sentence("column", frame.column_name(j), frame.column_lower[j], frame.column_upper[j]);
  }
  return "Infeasible: a bound is out of reach";
}

}  // namespace

std::string summarize(Source& source) {
  const Shape& shape = source.shape();
  const bool generated = source.recipe() != nullptr;
  return fmt::format("Model: {} rows, {} columns, {}{:.0f} nonzeros{}", shape.rows, shape.columns,
                     generated ? "about " : "", shape.nonzeros, generated ? "" : ranges_of(source));
}

std::string explain_infeasibility(const Frame& frame, const Solution& solution) {
  constexpr std::size_t most_named = 20;
  const std::vector<double>& ray = solution.ray;
  std::vector<int> rows;
  for (int i = 0; i < std::ssize(ray); ++i) {
    if (ray[i] != 0) rows.push_back(i);
  }
  if (rows.empty()) return crossed_bounds(frame);
  std::ranges::stable_sort(rows, {}, [&](int i) { return -std::abs(ray[i]); });
  std::string text = "Infeasible: within the columns' bounds, these rows cannot all hold";
  for (const int i : std::span(rows).first(std::min(rows.size(), most_named))) {
    text +=
        fmt::format("\n  {} {} {}  (weight {:.3g})", bsf::quoted(frame.row_name(i)),
                    ray[i] > 0 ? ">=" : "<=", ray[i] > 0 ? frame.row_lower[i] : frame.row_upper[i], std::abs(ray[i]));
  }
  if (rows.size() > most_named)
    text += fmt::format("\n  and {} more; --solution writes the whole ray", rows.size() - most_named);
  return text;
}

std::string explain_infeasibility(Source& source, const Solution& solution) {
  const bool may_cross = source.parts() && !has_crossed_bounds(source.row_frame());
  const Frame crossed = may_cross ? source.parts()->first_crossed_column() : Frame();
  return crossed.columns() > 0 ? crossed_bounds(crossed) : explain_infeasibility(source.row_frame(), solution);
}

std::string remark_on_closeness(const Frame& frame, const Solution& solution) {
  if (solution.status == Status::infeasible) {
    if (solution.least_violation <= 0 || solution.least_violation > 1e3 * certificate_tolerance) return {};
    return fmt::format("The proof is close: it shows a relative violation of {:.1e}, and the tolerance is {:.0e}",
                       solution.least_violation, certificate_tolerance);
  }
  // A vertex is exact but for rounding, so a smaller violation says more about its model.
  const double notable = solution.basis.empty() ? 1e-8 : 1e-10;
  const Residuals& residuals = solution.residuals;
  if (!solution.is_widened && residuals.primal <= notable) return {};
  if (solution.is_widened && solution.status == Status::optimal && residuals.dual > residuals.primal) {
    return fmt::format("Close to unbounded: the duals miss a cost by a relative {:.1e}, and the tolerance is {:.0e}",
                       residuals.dual, certificate_tolerance);
  }
  double largest = 0;
  for (int i = 0; i < frame.rows(); ++i) {
    largest = std::max({largest, frame.row_lower[i] - solution.activity[i], solution.activity[i] - frame.row_upper[i]});
  }
  return fmt::format("{}: the point violates rows by up to {:.1e}, a relative {:.1e}, and the tolerance is {:.0e}",
                     solution.is_widened ? "Close to infeasible" : "Within the tolerance", largest, residuals.primal,
                     certificate_tolerance);
}

}  // namespace bsf::lp
