// Reporting an answer that is a plain list of numbers.
#pragma once

#include <optional>
#include <span>

#include "bsf/run/run.hpp"

namespace bsf {

/// Writes the file that --solution names, if any. Up to 64 numbers also become the result's field `values`.
/// A NaN among them turns a definite status into `numerical_error`, there and in the result.
void report_values(Run& run, Status status, std::span<const double> values);
/// The same, with each rank writing its own numbers.
void report_values(Run& run, Status status, List<double>& values);

/// Offers the largest change of a number as progress.
void show_change(Run& run, std::span<const double> before, std::span<const double> after,
                 std::optional<double> objective);

}  // namespace bsf
