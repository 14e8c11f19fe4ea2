#include "problems/jacobi/system.hpp"

#include "bsf/io/text.hpp"
#include "problems/jacobi/system_files.hpp"

namespace bsf::jacobi {
namespace {

using linalg::DistributedMatrix;

/// Entries in [0, 1), and a diagonal `dominance` times the rest of its row.
struct DenseRow {
  Index size = 0;
  double dominance = 0;
  std::uint64_t seed = 0;

  void operator()(Index i, linalg::LineWriter& row) const {
    const auto entry = [&](Index j) { return j == i ? 0 : uniform(seed, (i * size) + j); };
    double rest = 1e-3;
    for (Index j = 0; j < size; ++j) rest += entry(j);
    for (Index j = 0; j < size; ++j) row.add(j, j == i ? dominance * rest : entry(j));
  }
};

/// Five points on a square grid: −1 for each neighbour, and a diagonal of 4·dominance.
struct GridRow {
  Index side = 0;
  double dominance = 0;

  void operator()(Index i, linalg::LineWriter& row) const {
    if (i >= side) row.add(i - side, -1);
    if (i % side > 0) row.add(i - 1, -1);
    row.add(i, 4 * dominance);
    if (i % side < side - 1) row.add(i + 1, -1);
    if (i / side < side - 1) row.add(i + side, -1);
  }
};

struct PlantedUnknown {
  double size = 0;
  double operator()(Index j) const { return 1 + (static_cast<double>(j) / size); }
};

/// A system whose solution is x_j = 1 + j / size.
template <class Row>
System generate(Run& run, Index size, double entries_per_row, double bytes_per_entry, const Row& row,
                const linalg::MatrixOptions& options) {
  constexpr double bytes_per_row = 64;
  Farm& farm = run.farm();
  const auto rows = static_cast<double>(size);
  run.require_memory(rows * (bytes_per_row + (entries_per_row * bytes_per_entry)));
  DistributedMatrix matrix = DistributedMatrix::from_rows(farm, {size, size, rows * entries_per_row}, row, options);
  List<double> right_side = matrix.rows().vector();
  matrix.ref().multiply(farm.team(), matrix.columns().arrange(farm.build(size, PlantedUnknown{rows})), right_side);
  List<double> diagonal = matrix.diagonal();
  return {std::move(matrix), std::move(diagonal), std::move(right_side)};
}

}  // namespace

void SystemSource::declare(Keys& config) {
  Keys& keys = config.section("model", "The system A x = b: files, or a generated one");
  keys.add("file", file, "A, as a Matrix Market file");
  keys.add("right_side", right_side, "b, as a Matrix Market file; without it, the solution is all ones");
  keys.add("size", size, "Generated: the unknowns").at_least(1);
  keys.add("grid", grid, "Generated: the side of a square grid, for a sparse system; 0 is a dense one of `size`")
      .at_least(0)
      .at_most(46340);
  keys.add("dominance", dominance, "Generated: the diagonal over the rest of its row").above(0).at_most(1e100);
  keys.add("seed", seed, "Generated: selects the random stream");
  keys.then([this](const Node& section) {
    for (const Node& entry : section.children) {
      if (is_any_of(entry.key, {"file", "right_side"}) != file.empty()) continue;
      throw InputError(entry.where, quoted(entry.key) + (file.empty() ? " needs 'file'" : " does not go with 'file'"));
    }
  });
}

System SystemSource::load(Run& run, const linalg::MatrixOptions& options) const {
  if (!file.empty()) return read_system(run, file, right_side, options);
  if (grid > 0) return generate(run, Index{grid} * grid, 5, 10, GridRow{grid, dominance}, options);
  return generate(run, size, size, 8, DenseRow{size, dominance, seed}, options);
}

}  // namespace bsf::jacobi
