#include "bsf/linalg/distributed/products.hpp"

namespace bsf::linalg {
namespace {

struct StoreProduct {
  using Order = Writes<double>;
  using Result = Nothing;
  static void map_range(const Order& y, std::span<double> product, Result& /*result*/, Range range) {
    std::ranges::copy(product, y[range].begin());
  }
};

}  // namespace

void detail::AddProduct::map_range(const Order& order, std::span<MatrixBlock> blocks, Result& /*result*/,
                                   Range /*range*/) {
  std::array<double, Tiling::tallest_stripe> products;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  std::vector<double> buffer;
  for (const MatrixBlock& block : blocks) {
    if (order.is_transposed) {
      block.add_rows(order.x[block.rows], order.sums, buffer);
    } else {
      block.multiply(order.x, products.data(), buffer);
      add_multiple(order.sums[block.rows].data(), 1, products.data(), block.rows.size());
    }
  }
}

void MatrixRef::multiply(Team team, ListRef<double> x, ListRef<double> y) const { multiply<StoreProduct>(team, x, y); }

void MatrixRef::add_product(Team team, ListRef<double> x) const {
  team.step<detail::AddProduct>(blocks, {{x, from.pattern}, {to.sums, to.pattern}, is_transposed});
}

}  // namespace bsf::linalg
