// The products of a distributed matrix. Each is followed by an update: any job over doubles, which maps the product's
// entries as if they were a list.
//
//   struct Residual {
//     struct Order { Reads<double> b; Writes<double> r; };   // vectors of the product's axis, without patterns
//     using Result = double;
//     static void map(const Order& order, double product, double& square, Index i) { ... }
//   };
#pragma once

#include <array>
#include <optional>

#include "bsf/farm/team.hpp"
#include "bsf/linalg/distributed/matrix_block.hpp"

namespace bsf::linalg {
namespace detail {

/// Gives a job the result of `Update`.
template <class Update>
struct ResultOf {
  using Result = typename Update::Result;
  template <class Order>
  static void reset(const Order& order, Result& result) {
    bsf::detail::reset_result<Update>(order.update, result);
  }
  static void reduce(Result& left, const Result& right) {
    if constexpr (HasOwnReduce<Update>) {
      Update::reduce(left, right);
    } else {
      bsf::merge(left, right);
    }
  }
};

/// For blocks of whole rows: the product goes from a block to the update, and never to memory.
template <class Update>
struct Multiply : ResultOf<Update> {
  struct Order {
    Reads<double> x;
    typename Update::Order update;
  };
  [[gnu::always_inline]] static void map_range(const Order& order, std::span<MatrixBlock> blocks,
                                               typename Update::Result& result, Range /*range*/) {
    std::array<double, Tiling::tallest_stripe> products;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    std::vector<double> buffer;
    const Reads<double> x = order.x;  // If the order's address got out, it could not stay in registers.
    for (const MatrixBlock& block : blocks) {
      block.multiply(x, products.data(), buffer);
      bsf::detail::map_elements<Update>(order.update, std::span<double>(products.data(), block.rows.size()), result,
                                        block.rows);
    }
  }
};

/// For the other cuts: sums += A·x, or Aᵀ·x, of the matrix as it is stored.
struct AddProduct {
  struct Order {
    Reads<double> x;
    Adds<double> sums;
    bool is_transposed = false;
  };
  using Result = Nothing;
  static void map_range(const Order& order, std::span<MatrixBlock> blocks, Result& result, Range range);
};

/// Hands those sums to the update, and clears them for the next product.
template <class Update>
struct TakeSums : ResultOf<Update> {
  struct Order {
    typename Update::Order update;
  };
  [[gnu::always_inline]] static void map_range(const Order& order, std::span<double> sums,
                                               typename Update::Result& result, Range range) {
    bsf::detail::map_elements<Update>(order.update, sums, result, range);
    std::ranges::fill(sums, 0);
  }
};

/// The rows or the columns of the matrix as it is stored.
struct SideRef {
  PatternRef pattern;    ///< Those that the blocks have.
  ListRef<double> sums;  ///< Zeros between products. None if each row lies in one block.
};

}  // namespace detail

/// Names a DistributedMatrix without owning it. It travels, so a loop's body can hold it.
struct MatrixRef {
  ListRef<detail::MatrixBlock> blocks;
  detail::SideRef from;
  detail::SideRef to;
  bool is_transposed = false;  ///< Against the way it is stored.

  [[nodiscard]] MatrixRef transposed() const { return {blocks, to, from, !is_transposed}; }

  /// y ← A·x
  void multiply(Team team, ListRef<double> x, ListRef<double> y) const;

  /// Maps the entries of A·x by `Update`, which must not change x.
  template <class Update>
  typename Update::Result multiply(Team team, ListRef<double> x, const typename Update::Order& order) const {
    if (is_fused()) return team.step<detail::Multiply<Update>>(blocks, {{x, from.pattern}, order});
    add_product(team, x);
    return team.step<detail::TakeSums<Update>>(to.sums, {order});
  }

  /// The same, with the result reduced only if it `is_wanted`, as by Team::step_if().
  template <class Update>
  std::optional<typename Update::Result> multiply_if(bool is_wanted, Team team, ListRef<double> x,
                                                     const typename Update::Order& order) const {
    if (is_fused()) return team.step_if<detail::Multiply<Update>>(is_wanted, blocks, {{x, from.pattern}, order});
    add_product(team, x);
    return team.step_if<detail::TakeSums<Update>>(is_wanted, to.sums, {order});
  }

  /// Whether a product and its update are one step.
  [[nodiscard]] bool is_fused() const { return to.sums.number < 0; }

 private:
  void add_product(Team team, ListRef<double> x) const;
};

}  // namespace bsf::linalg
