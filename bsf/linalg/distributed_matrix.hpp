// A sparse matrix whose blocks live on the workers, with products by A and Aᵀ. docs/linalg.md is the reference.
//
//   DistributedMatrix a = DistributedMatrix::from_rows(farm, {n, n, 3.0 * n}, MakeRow{n});
//   List<double> x = a.columns().vector(1), y = a.rows().vector();
//   a.ref().multiply(farm.team(), x, y);
#pragma once

#include <cstdint>
#include <functional>
#include <limits>

#include "bsf/farm/pattern.hpp"
#include "bsf/linalg/distributed/axis.hpp"
#include "bsf/linalg/distributed/line_writer.hpp"
#include "bsf/linalg/distributed/products.hpp"
#include "bsf/linalg/sparse_matrix.hpp"

namespace bsf::linalg {

struct MatrixShape {
  static constexpr Index longest_side = std::numeric_limits<int>::max();

  Index rows = 0;
  Index columns = 0;
  double entries = 0;  ///< For a builder: about so many. It sets the height of the blocks.
};

enum class MatrixCut : std::uint8_t { rows, columns, grid };
enum class Renumber : std::uint8_t { automatic, always, never };

struct MatrixOptions {
  MatrixCut cut = MatrixCut::rows;
  Renumber renumber = Renumber::automatic;
  double products = 1000;      ///< About so many are to come, which tells whether renumbering pays.
  Index block_entries = 2048;  ///< A block has about so many.
  Stop stop;
  /// Of a grid: its greatest common divisor with the workers is taken, and the vectors are cut evenly. 0 chooses.
  int grid_columns = 0;

  /// The key `renumber`.
  void declare(Keys& keys);
};

/// It must not outlive its Farm. Making one throws Stopped at `options.stop`.
class DistributedMatrix {
 public:
  DistributedMatrix() = default;

  /// Each lane makes its own rows. The builder travels, and has `void operator()(Index row, LineWriter&) const`.
  template <class Builder>
  static DistributedMatrix from_rows(Farm& farm, const MatrixShape& shape, const Builder& builder,
                                     const MatrixOptions& options = {}) {
    return from_lines(farm, shape, false, building(builder, options.stop), options);
  }
  /// The same with a builder of columns.
  template <class Builder>
  static DistributedMatrix from_columns(Farm& farm, const MatrixShape& shape, const Builder& builder,
                                        const MatrixOptions& options = {}) {
    return from_lines(farm, shape, true, building(builder, options.stop), options);
  }
  /// From entries in any order and on any ranks; those at one place add up. Throws std::out_of_range.
  static DistributedMatrix from_entries(Farm& farm, const MatrixShape& shape, List<Triplet> entries,
                                        const MatrixOptions& options = {});
  /// From a matrix that the master holds.
  static DistributedMatrix deal(Farm& farm, const SparseMatrix& matrix, const MatrixOptions& options = {});

  /// For A·x and the y of Aᵀy. The two axes of a square matrix are alike.
  [[nodiscard]] Axis& rows() { return is_transposed_ ? stored_columns_.axis : stored_rows_.axis; }
  /// For the x of A·x, and Aᵀy.
  [[nodiscard]] Axis& columns() { return is_transposed_ ? stored_rows_.axis : stored_columns_.axis; }
  /// For products, inside a loop or outside.
  [[nodiscard]] MatrixRef ref() const;
  /// The entries of vectors that cross between ranks in one product.
  [[nodiscard]] Index ghosts() const { return stored_rows_.pattern.ghosts() + stored_columns_.pattern.ghosts(); }

  /// aᵢⱼ ← row_factors[i]·aᵢⱼ·column_factors[j]
  void scale(ListRef<double> row_factors, ListRef<double> column_factors);
  /// Of a square matrix.
  [[nodiscard]] List<double> diagonal();

 private:
  using Blocks = List<detail::MatrixBlock>;
  using Build = std::function<void(Blocks&, const detail::Tiling&)>;
  struct Side {
    Axis axis;
    Pattern pattern;
    List<double> sums;
  };

  template <class Builder>
  static Build building(const Builder& builder, const Stop& stop) {
    return [&](Blocks& blocks, const detail::Tiling& tiling) {
      blocks.step<detail::BuildBlocks<Builder>>({builder, tiling, TimeLeft(stop)});
    };
  }
  DistributedMatrix(Farm& farm, const detail::Tiling& tiling, bool is_transposed, const Build& build);
  static DistributedMatrix from_lines(Farm& farm, const MatrixShape& shape, bool are_columns, const Build& build,
                                      const MatrixOptions& options);
  static DistributedMatrix assemble(Farm& farm, const MatrixShape& shape, List<Triplet> entries,
                                    const MatrixOptions& options);
  static DistributedMatrix renumbered(DistributedMatrix matrix, const MatrixOptions& options);
  List<Triplet> entries();

  Farm* farm_ = nullptr;
  Blocks blocks_;
  Side stored_rows_;
  Side stored_columns_;
  bool is_transposed_ = false;  ///< The blocks hold the columns of A.
};

namespace detail {

template <auto convert>
struct ToTriplets {
  static constexpr bool sets_up = true;
  using Order = Writes<Triplet>;
  using Result = Nothing;
  template <class Element>
  static void map(const Order& triplets, const Element& element, Result& /*result*/, Index k) {
    triplets[k] = convert(element);
  }
};

}  // namespace detail

/// `convert` makes a Triplet of an element, such as one that was read in parts.
template <auto convert, class Element>
List<Triplet> triplets_of(Farm& farm, List<Element>& list) {
  List<Triplet> triplets = farm.open<Triplet>(list.partition());
  list.template step<detail::ToTriplets<convert>>(triplets);
  return triplets;
}

}  // namespace bsf::linalg
