// Solutions as JSON, CSV and SOL files. docs/solutions.md shows the three layouts.
#pragma once

#include <filesystem>
#include <optional>

#include "problems/lp/model.hpp"
#include "problems/lp/solution.hpp"

namespace bsf::lp {

inline constexpr int solution_format = 1;

/// The ending chooses the layout: .csv, .sol, and JSON for any other; .gz or .bz2 may follow. Numbers read back to the
/// bit, vectors that the solution lacks are left out, and the file is replaced atomically. The ranks write the
/// columns of an answer that is spread, which must not be `unbounded`; `frame` then needs only the rows.
void write_solution(const Frame& frame, const Solution& solution, const std::filesystem::path& path);

/// What a file claims. Nothing in it has been checked against the model but its names.
struct ClaimedSolution {
  std::optional<Status> status;
  std::optional<double> objective;
  Solution vectors;  ///< Each is complete or empty.
};

/// The content decides the layout. Throws InputError for a malformed file, or one whose names are not the model's.
ClaimedSolution read_solution(const Frame& frame, const std::filesystem::path& path);

}  // namespace bsf::lp
