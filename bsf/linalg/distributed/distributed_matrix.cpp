#include "bsf/linalg/distributed_matrix.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "bsf/config/keys.hpp"
#include "bsf/io/limits.hpp"
#include "bsf/linalg/cholesky/symmetric_matrix.hpp"
#include "bsf/linalg/distributed/grouping.hpp"
#include "bsf/linalg/distributed/renumbering.hpp"

namespace bsf::linalg {
namespace {

using detail::MatrixBlock;
using detail::Tiling;

/// The work on a row, beside that on its entries, counted in entries.
constexpr double work_per_row = 4;
/// METIS and the second assembly take as long for an entry as a product takes for so many scattered ghosts.
constexpr double ghosts_per_renumbered_entry = 80;
constexpr double master_bytes_per_renumbered_entry = 64;
constexpr Index most_entries_renumbered_unasked = Index{1} << 26;

/// Checks the entries, transposes them if asked to, and counts those of each stripe.
struct WeighStripes {
  static constexpr bool sets_up = true;
  struct Order {
    MatrixShape shape;
    bool transposes = false;
    Tiling tiling;
  };
  using Result = std::vector<double>;
  static Result identity(const Order& order) { return Result(order.tiling.stripes()); }
  static void map(const Order& order, Triplet& entry, Result& weights) {
    if (!Range{0, order.shape.rows}.contains(entry.row) || !Range{0, order.shape.columns}.contains(entry.column)) {
      throw std::out_of_range(fmt::format("the entry ({}, {}) lies outside a matrix of {} by {}", entry.row,
                                          entry.column, order.shape.rows, order.shape.columns));
    }
    if (order.transposes) std::swap(entry.row, entry.column);
    weights[entry.row >> order.tiling.shift] += 1;
  }
};

struct AssembleBlocks {
  static constexpr bool sets_up = true;
  struct Order {
    Tiling tiling;
    Reads<Triplet> entries;
    Reads<Range> places;
    TimeLeft time;
  };
  using Result = Nothing;
  static void map(const Order& order, MatrixBlock& block, Result& /*result*/, Index index) {
    if (index % detail::blocks_per_poll == 0) order.time.stop().check();
    block = MatrixBlock::make(order.tiling.tile(index).rows, order.entries[order.places[index]]);
  }
};

struct CountEntries {
  static constexpr bool sets_up = true;
  using Order = Nothing;
  using Result = Concatenation<Index>;
  static void map(const Order& /*order*/, const MatrixBlock& block, Result& counts) {
    counts.items.push_back(std::ranges::count_if(block.lines.values(), [](double value) { return value != 0; }));
  }
};

struct ListEntries {
  static constexpr bool sets_up = true;
  struct Order {
    std::span<const Index> starts;
    bool transposes = false;
    Writes<Triplet> entries;
  };
  using Result = Nothing;
  static void map(const Order& order, const MatrixBlock& block, Result& /*result*/, Index index) {
    Index next = order.starts[index];
    for (const auto [i, j, value] : block.entries())
      order.entries[next++] = order.transposes ? Triplet{j, i, value} : Triplet{i, j, value};
  }
};

struct MeasureScatter {
  static constexpr bool sets_up = true;
  using Order = Nothing;
  using Result = std::array<Index, 2>;  // entries, columns that are fetched one by one
  static void map(const Order& /*order*/, const MatrixBlock& block, Result& counts) {
    counts[0] += std::ssize(block.lines.values());
    counts[1] += std::ssize(block.singles);
  }
};

struct GatherPositions {
  static constexpr bool sets_up = true;
  using Order = Nothing;
  using Result = Concatenation<detail::Position>;
  static void map(const Order& /*order*/, const Triplet& entry, Result& all) {
    all.items.push_back({entry.row, entry.column});
  }
};

struct RenumberEntries {
  static constexpr bool sets_up = true;
  struct Order {
    std::span<const int> rows;
    std::span<const int> columns;
  };
  using Result = Nothing;
  static void map(const Order& places, Triplet& entry, Result& /*result*/) {
    entry = {places.rows[entry.row], places.columns[entry.column], entry.value};
  }
};

struct ScaleBlocks {
  struct Order {
    Reads<double> rows;
    Reads<double> columns;
  };
  using Result = Nothing;
  static void map(const Order& factors, MatrixBlock& block, Result& /*result*/) {
    detail::BlockScratch scratch;
    block.scale(factors.rows[block.rows].data(), block.fetch(factors.columns, scratch));
  }
};

struct FindDiagonal {
  using Order = Adds<double>;
  using Result = Nothing;
  static void map(const Order& diagonal, const MatrixBlock& block, Result& /*result*/) {
    for (Index i = block.rows.begin; i < block.rows.end; ++i) diagonal[i] += block.at(i, i);
  }
};

int strips_for(const Farm& farm, const MatrixShape& shape, const MatrixOptions& options) {
  if (options.cut != MatrixCut::grid || farm.is_reproducible()) return 0;
  if (options.grid_columns > 0) return std::gcd(options.grid_columns, farm.workers());
  const int best = detail::best_strips(shape.rows, shape.columns, farm.workers());
  return best > 1 ? best : 0;  // Whole rows can be fused with their update.
}

/// Before it is placed.
Tiling tiling_for(const Farm& farm, MatrixShape shape, bool is_transposed, const MatrixOptions& options) {
  if (std::min(shape.rows, shape.columns) < 0 || std::max(shape.rows, shape.columns) > MatrixShape::longest_side) {
    throw std::invalid_argument(fmt::format("a matrix has 0 to {} rows and columns, not {} by {}",
                                            MatrixShape::longest_side, shape.rows, shape.columns));
  }
  if (is_transposed) std::swap(shape.rows, shape.columns);
  const double rows_per_entry = static_cast<double>(shape.rows) / std::max(shape.entries, 1.0);
  return Tiling::make(shape.rows, shape.columns, static_cast<double>(options.block_entries) * rows_per_entry,
                      strips_for(farm, shape, options));
}

}  // namespace

void MatrixOptions::declare(Keys& keys) {
  keys.choice("renumber", renumber,
              {{"auto", Renumber::automatic}, {"always", Renumber::always}, {"never", Renumber::never}},
              "Whether METIS renumbers the matrix, so that ranks exchange less; auto does where that pays");
}

void LineWriter::refuse(Index index) const {
  throw std::out_of_range(
      fmt::format("line {} of a matrix has an entry at {}, but its length is {}", line_, index, width_));
}

DistributedMatrix::DistributedMatrix(Farm& farm, const Tiling& tiling, bool is_transposed, const Build& build)
    : farm_(&farm), blocks_(farm.open<MatrixBlock>(tiling.blocks)), is_transposed_(is_transposed) {
  build(blocks_, tiling);
  const Partition rows = tiling.row_partition(farm.layout());
  stored_rows_.axis = {farm, rows};
  stored_columns_.axis = {farm,
                          tiling.rows == tiling.columns ? rows : Partition::make(farm.layout(), tiling.columns, {})};
  for (Side* side : {&stored_rows_, &stored_columns_}) side->sums = side->axis.vector();
  stored_rows_.pattern = pattern_of<&MatrixBlock::rows>(farm, blocks_, stored_rows_.sums);
  stored_columns_.pattern = pattern_of<&MatrixBlock::runs, &MatrixBlock::singles>(farm, blocks_, stored_columns_.sums);
  if (!tiling.is_grid) stored_rows_.sums = {};
}

DistributedMatrix DistributedMatrix::from_lines(Farm& farm, const MatrixShape& shape, bool are_columns,
                                                const Build& build, const MatrixOptions& options) {
  Tiling tiling = tiling_for(farm, shape, are_columns, options);
  tiling.place(farm.layout(), {});
  DistributedMatrix matrix(farm, tiling, are_columns, build);
  if (options.cut != (are_columns ? MatrixCut::rows : MatrixCut::columns))
    return renumbered(std::move(matrix), options);
  List<Triplet> entries = matrix.entries();
  matrix = {};
  return from_entries(farm, shape, std::move(entries), options);
}

DistributedMatrix DistributedMatrix::assemble(Farm& farm, const MatrixShape& shape, List<Triplet> entries,
                                              const MatrixOptions& options) {
  const bool transposes = options.cut == MatrixCut::columns;
  Tiling tiling =
      tiling_for(farm, {shape.rows, shape.columns, static_cast<double>(entries.size())}, transposes, options);
  std::vector<double> weights = std::move(entries.step<WeighStripes>({shape, transposes, tiling}));
  for (double& weight : weights) weight += work_per_row * static_cast<double>(Index{tiling.strips} << tiling.shift);
  tiling.place(farm.layout(), weights);
  return {farm, tiling, transposes, [&](Blocks& blocks, const Tiling& /*tiling*/) {
            const auto grouped = detail::group_by_block(farm, std::move(entries), tiling, options.stop);
            blocks.step<AssembleBlocks>({tiling, grouped.entries, grouped.places, TimeLeft(options.stop)});
          }};
}

DistributedMatrix DistributedMatrix::from_entries(Farm& farm, const MatrixShape& shape, List<Triplet> entries,
                                                  const MatrixOptions& options) {
  return renumbered(assemble(farm, shape, std::move(entries), options), options);
}

DistributedMatrix DistributedMatrix::deal(Farm& farm, const SparseMatrix& matrix, const MatrixOptions& options) {
  int column = 0;
  const auto entry = [&](Index k) {
    while (k >= matrix.start[column + 1]) ++column;
    return Triplet{matrix.index[k], column, matrix.value[k]};
  };
  return from_entries(farm, {matrix.rows, matrix.columns()}, farm.deal(matrix.nonzeros(), entry), options);
}

List<Triplet> DistributedMatrix::entries() {
  std::vector<Index> starts = std::move(blocks_.step<CountEntries>().items);
  starts.insert(starts.begin(), 0);
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  Partition partition = blocks_.partition();
  for (Index& bound : partition.bounds) bound = starts[bound];
  List<Triplet> entries = farm_->open<Triplet>(partition);
  blocks_.step<ListEntries>({starts, is_transposed_, entries});
  return entries;
}

DistributedMatrix DistributedMatrix::renumbered(DistributedMatrix matrix, const MatrixOptions& options) {
  Farm& farm = *matrix.farm_;
  const bool is_forced = options.renumber == Renumber::always;
  // Whether it pays depends on the ranks, and the numbering decides the order of sums.
  if (options.renumber == Renumber::never || (!is_forced && farm.is_reproducible())) return matrix;
  const MatrixShape shape{matrix.rows().size(), matrix.columns().size()};
  const auto [count, singles] = matrix.blocks_.step<MeasureScatter>();
  const Index size = std::max(count, shape.rows + shape.columns);
  // The ranks share the ghosts, but the master renumbers alone.
  const double saved = options.products * static_cast<double>(std::min(singles, matrix.ghosts())) / farm.lanes();
  const bool pays = saved > ghosts_per_renumbered_entry * static_cast<double>(size);
  if (!is_forced && (!pays || size > most_entries_renumbered_unasked)) return matrix;
  if (size > detail::most_entries_to_renumber) throw InputError({"renumber"}, "the matrix is too large for METIS");
  if (const auto shortage = memory_shortage(master_bytes_per_renumbered_entry * static_cast<double>(size))) {
    throw InputError({"renumber"}, *shortage);
  }

  List<Triplet> entries = matrix.entries();
  const detail::Renumbering order =
      detail::renumber_for_locality(shape.rows, shape.columns, std::move(entries.step<GatherPositions>().items));
  entries.step<RenumberEntries>({inverse_of(order.rows), inverse_of(order.columns)});
  DistributedMatrix result = assemble(farm, shape, std::move(entries), options);
  if (!is_forced && result.ghosts() >= matrix.ghosts()) return matrix;
  result.rows().renumber(order.rows);
  result.columns().renumber(order.columns);
  return result;
}

MatrixRef DistributedMatrix::ref() const {
  const MatrixRef stored{
      blocks_, {stored_columns_.pattern, stored_columns_.sums}, {stored_rows_.pattern, stored_rows_.sums}};
  return is_transposed_ ? stored.transposed() : stored;
}

void DistributedMatrix::scale(ListRef<double> row_factors, ListRef<double> column_factors) {
  if (is_transposed_) std::swap(row_factors, column_factors);
  blocks_.step<ScaleBlocks>({{row_factors, stored_rows_.pattern}, {column_factors, stored_columns_.pattern}});
}

List<double> DistributedMatrix::diagonal() {
  if (rows().size() != columns().size()) throw std::invalid_argument("only a square matrix has a diagonal");
  List<double> diagonal = stored_rows_.axis.vector();
  blocks_.step<FindDiagonal>({diagonal, stored_rows_.pattern});
  return diagonal;
}

}  // namespace bsf::linalg
