#include "problems/jacobi/system_files.hpp"

#include <fmt/format.h>

#include "bsf/hash.hpp"
#include "bsf/linalg/distributed/grouping.hpp"
#include "bsf/parts/matrix_market.hpp"

namespace bsf::jacobi {
namespace {

using linalg::Triplet;

Triplet in_matrix(const MatrixEntry& entry) {
  return {static_cast<int>(entry.row), static_cast<int>(entry.column), entry.value};
}

/// A vector may be one column or one row.
Triplet in_vector(const MatrixEntry& entry) { return {static_cast<int>(entry.row + entry.column), 0, entry.value}; }

/// Continues the digest by each row's columns, values and right side, in the order of the files. Checkpoints store it.
struct DigestRows {
  static constexpr bool sets_up = true;
  struct Order {
    std::uint64_t before = 0;
    Reads<Triplet> entries;
    Reads<Triplet> right_entries;
    Reads<Range> right_places;
  };
  using Result = std::uint64_t;
  static void map_range(const Order& order, std::span<Range> places, Result& digest, Range rows) {
    Hash hash = std::bit_cast<Hash>(order.before);
    std::vector<int> columns;
    std::vector<double> values;
    for (Index i = rows.begin; i < rows.end; ++i) {
      columns.clear();
      values.clear();
      for (const Triplet& entry : order.entries[places[i - rows.begin]]) {
        if (entry.value == 0) continue;
        columns.push_back(entry.column);
        values.push_back(entry.value);
      }
      double right_side = 0;
      for (const Triplet& entry : order.right_entries[order.right_places[i]]) right_side += entry.value;
      hash.add(columns).add(values).add_number(right_side);
    }
    digest = hash.value();
  }
};

std::uint64_t digest_of(Run& run, MatrixEntries& matrix, MatrixEntries* right_side) {
  Farm& farm = run.farm();
  auto each_row = linalg::detail::Tiling::make(matrix.rows, matrix.columns, 1, 1);
  each_row.place(farm.layout(), {});
  const auto by_row = [&](List<Triplet> entries) {
    return group_by_block(farm, std::move(entries), each_row, run.stop());
  };
  auto rows = by_row(linalg::triplets_of<in_matrix>(farm, matrix.entries));
  linalg::detail::GroupedEntries given;
  if (right_side != nullptr) given = by_row(linalg::triplets_of<in_vector>(farm, right_side->entries));
  const auto& right = right_side != nullptr ? given : rows;
  std::uint64_t digest = Hash().value();
  const std::vector<Index>& bounds = each_row.blocks.bounds;
  for (std::size_t lane = 0; lane + 1 < bounds.size(); ++lane) {
    const Range range{bounds[lane], bounds[lane + 1]};
    if (range.size() > 0)
      digest = rows.places.visit<DigestRows>(range, {digest, rows.entries, right.entries, right.places});
  }
  return digest;
}

struct FindZero {
  using Order = Nothing;
  using Result = ArgMin;
  static void map(const Order& /*order*/, double value, ArgMin& first, Index i) {
    if (value == 0) first.offer(0, i);
  }
};

MatrixEntries read_square(Run& run, const std::filesystem::path& file) {
  MatrixEntries matrix = read_matrix_entries(run.farm(), file, run.stop());
  if (matrix.rows != matrix.columns) {
    throw InputError(matrix.where, fmt::format("the matrix must be square, not {} by {}", matrix.rows, matrix.columns));
  }
  if (matrix.entries.size() < matrix.rows) {
    throw InputError(matrix.where, "there are fewer entries than rows, so the diagonal holds a zero");
  }
  if (matrix.rows > linalg::MatrixShape::longest_side) {
    throw InputError(matrix.where,
                     fmt::format("the matrix may have {} rows at most", linalg::MatrixShape::longest_side));
  }
  run.require_memory(sizeof(Triplet) * static_cast<double>(matrix.entries.size()));
  return matrix;
}

MatrixEntries read_vector(Run& run, const std::filesystem::path& file, Index size) {
  MatrixEntries vector = read_matrix_entries(run.farm(), file, run.stop());
  if (std::min(vector.rows, vector.columns) != 1 || std::max(vector.rows, vector.columns) != size) {
    throw InputError(vector.where,
                     fmt::format("the right side must be {} by 1, not {} by {}", size, vector.rows, vector.columns));
  }
  return vector;
}

/// Uses up the entries as they were read.
template <auto convert>
linalg::DistributedMatrix assemble(Farm& farm, MatrixEntries& read, const linalg::MatrixShape& shape,
                                   const linalg::MatrixOptions& options) {
  List<Triplet> entries = linalg::triplets_of<convert>(farm, read.entries);
  read.entries = {};
  return linalg::DistributedMatrix::from_entries(farm, shape, std::move(entries), options);
}

List<double> row_sums(Farm& farm, linalg::DistributedMatrix& matrix) {
  List<double> sums = matrix.rows().vector();
  matrix.ref().multiply(farm.team(), matrix.columns().vector(1), sums);
  return sums;
}

}  // namespace

System read_system(Run& run, const std::filesystem::path& file, const std::filesystem::path& right_side,
                   const linalg::MatrixOptions& options) {
  Farm& farm = run.farm();
  MatrixEntries a = read_square(run, file);
  MatrixEntries b = right_side.empty() ? MatrixEntries() : read_vector(run, right_side, a.rows);
  run.identify([&] { return digest_of(run, a, right_side.empty() ? nullptr : &b); });

  System system{assemble<in_matrix>(farm, a, {a.rows, a.columns}, options)};
  linalg::Axis& rows = system.matrix.rows();
  if (const Index zero = rows.restore(system.matrix.diagonal()).step<FindZero>().index; zero >= 0) {
    throw InputError(a.where,
                     fmt::format("Jacobi's method divides by the diagonal, which is zero in row {}", zero + 1));
  }
  system.diagonal = system.matrix.diagonal();
  if (right_side.empty()) {
    system.right_side = row_sums(farm, system.matrix);
  } else {
    auto column = assemble<in_vector>(farm, b, {a.rows, 1}, {.renumber = linalg::Renumber::never, .stop = run.stop()});
    system.right_side = rows.arrange(row_sums(farm, column));
  }
  return system;
}

}  // namespace bsf::jacobi
