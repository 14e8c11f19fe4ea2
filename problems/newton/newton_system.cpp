#include "problems/newton/newton_system.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "bsf/farm/clock.hpp"
#include "bsf/io/limits.hpp"
#include "bsf/linalg/conjugate_gradients.hpp"
#include "problems/newton/active_matrix.hpp"

namespace bsf::newton {
namespace {

constexpr int first_step_limit = 100;
constexpr int last_step_limit = 6400;
/// With a factor, a more accurate direction costs little, and saves Newton steps that each need a new factor.
constexpr double accuracy_with_factor = 1e-3;
constexpr double error_tolerance_with_factor = 1e-10;
/// H is rebuilt once this many times its columns have entered or left, which bounds the rounding that they leave.
constexpr double turnover = 4;
/// The operations of a factorization that take as long as one entry of a sparse product.
constexpr double factor_speed = 10;
constexpr double most_factor_operations = 2e12;
constexpr double most_columns_left_out = 64;
constexpr double most_packed_per_row = 6;

/// A few long columns would make H dense. They are left out of the factor, and cost a step of the iteration each.
int longest_in_factor(const Weigh::Result& sizes) {
  const int widths = static_cast<int>(sizes.count_by_length.size());
  int width = widths - 1;
  while (width > 0 && sizes.count_by_length[width] == 0) --width;
  const double longest = width > 0 ? std::sqrt(sizes.squares_by_length[width] / sizes.count_by_length[width]) : 0;
  double least_work = longest * longest * longest / 3 / factor_speed;
  int best = std::numeric_limits<int>::max();
  for (double left_out = 0; width > 1; --width) {
    left_out += sizes.count_by_length[width];
    if (left_out > most_columns_left_out) break;
    double rest = 0;
    for (int shorter = 0; shorter < width; ++shorter) rest += sizes.squares_by_length[shorter];
    const double work = 2 * left_out * (rest + 20 * longest + left_out * longest);
    if (work < least_work) {
      least_work = work;
      best = (1 << (width - 1)) - 1;
    }
  }
  return best;
}

bool is_affordable(double entries, double operations) {
  constexpr double surely_fits = 1e7;
  return operations <= most_factor_operations && (entries < surely_fits || 32 * entries < available_memory());
}

/// The cells multiply by their parts of H or by their columns, or by a copy that they pack first.
template <class Product>
struct InCells {
  GridRef grid;
  SetUpSystem::Order set_up;
  typename Product::Order vectors;

  void prepare(Team team) const {
    team.step<SetUpSystem>(grid.rows, set_up);
    if (std::is_same_v<Product, PackedProduct>) team.step<Pack>(grid.cells);
  }
  void multiply(Team team) const { team.step<Product>(grid.cells, vectors); }
};

/// H = B Bᵀ, with B on a grid of ranks.
struct OnGridOfRanks {
  ListRef<Row> rows;
  SetUpSystem::Order set_up;
  linalg::MatrixRef active;
  ListRef<double> p;
  ListRef<double> prices;  ///< Bᵀp
  ListRef<double> q;

  void prepare(Team team) const { team.step<SetUpSystem>(rows, set_up); }
  void multiply(Team team) const {
    active.transposed().multiply(team, p, prices);
    active.multiply(team, prices, q);
  }
};

}  // namespace

NewtonSystem::NewtonSystem(Run& run, Grid& grid, const Parameters& parameters, LinearEffort& effort)
    : farm_(run.farm()),
      grid_(grid),
      stop_(run.stop()),
      effort_(effort),
      drop_tolerance_(parameters.drop_tolerance),
      preconditioner_(grid.plan().preconditioner),
      most_steps_(first_step_limit),
      rows_(farm_.open<linalg::CgRow>(grid.slices().rows.partition())),
      iteration_(farm_, rows_, grid.slices().direction),
      packed_iteration_(farm_, rows_, grid.slices().direction) {}

void NewtonSystem::solve(const Census& census, double regularization, double accuracy) {
  const bool has_factor = !needs_diagonal();
  const bool has_changed = (has_factor || grid_.plan().stores_hessian()) && update_hessian(census, has_factor);
  const double start = now();
  const int steps = has_factor ? solve_by_factor(has_changed, regularization, std::min(accuracy, accuracy_with_factor))
                               : solve_by_diagonal(census, regularization, accuracy);
  effort_.steps += steps;
  effort_.seconds += now() - start;
  if (!has_factor && grid_.plan().may_factorize) choose_preconditioner(census, steps);
  if (steps == most_steps_ && preconditioner_ != Preconditioner::cholesky)
    most_steps_ = std::min(2 * most_steps_, last_step_limit);
}

bool NewtonSystem::update_hessian(const Census& census, bool for_master) {
  changes_since_rebuild_ += census.changes;
  const bool rebuilds = census.changes >= census.columns || changes_since_rebuild_ > turnover * census.columns;
  if (!rebuilds && census.changes == 0) return false;
  const double start = now();
  const int longest = for_master ? longest_in_factor(grid_.sizes()) : std::numeric_limits<int>::max();
  const linalg::SparseMatrix& change = grid_.cells().step<FormHessian>({rebuilds, for_master, longest});
  if (rebuilds) hessian_.clear();
  if (for_master) {
    // H += Σ w·a·aᵀ over the columns that entered, less the same over those that left
    add(hessian_, change, next_hessian_);
    std::swap(hessian_, next_hessian_);
    hessian_.start.resize(grid_.rows() + 1, 0);
  }
  if (rebuilds) changes_since_rebuild_ = 0;
  ++(rebuilds ? effort_.hessian_rebuilds : effort_.hessian_updates);
  effort_.hessian_seconds += now() - start;
  return true;
}

void NewtonSystem::factorize(std::span<const double> shift) {
  ++effort_.factorizations;
  if (preconditioner_ == Preconditioner::cholesky) {
    const linalg::Elimination& pattern = cholesky_.analyse(hessian_, stop_);
    if (is_affordable(pattern.entries(), pattern.operations())) return cholesky_.factorize(hessian_, shift, stop_);
    preconditioner_ = Preconditioner::incomplete_cholesky;
  }
  incomplete_.factorize(hessian_, shift, drop_tolerance_, stop_);
}

int NewtonSystem::solve_by_diagonal(const Census& census, double regularization, double accuracy) {
  const SetUpSystem::Order set_up{regularization, rows_};
  const auto solve = [&](auto& iteration, const auto& system) {
    return iteration.solve(system, accuracy, most_steps_, stop_);
  };
  const GridRef grid = grid_.ref();
  if (grid_.plan().product_columns > 0) {
    linalg::DistributedMatrix active = deal_active_columns(farm_, grid_, stop_);
    const List<double> prices = active.columns().vector();
    return solve(iteration_, OnGridOfRanks{grid.rows, set_up, active.ref(), iteration_.p(), prices, iteration_.q()});
  }
  // Single precision suits a well-conditioned system only, and with many active columns the solve takes too few
  // products to pay for the copy.
  if (!grid_.plan().stores_hessian() && most_steps_ == first_step_limit &&
      census.columns <= most_packed_per_row * grid_.rows()) {
    const PackedProduct::Order vectors{{packed_iteration_.p(), grid.pattern}, {packed_iteration_.q(), grid.pattern}};
    // No step at all may mean that the numbers are out of a float's range.
    if (const int steps = solve(packed_iteration_, InCells<PackedProduct>{grid, set_up, vectors})) return steps;
  }
  const HessianProduct::Order vectors{{iteration_.p(), grid.pattern}, {iteration_.q(), grid.pattern}};
  return solve(iteration_, InCells<HessianProduct>{grid, set_up, vectors});
}

int NewtonSystem::solve_by_factor(bool has_changed, double regularization, double accuracy) {
  grid_.slices().rows.step<SetUpSystem>({regularization, rows_});
  std::vector<double> gradient;
  std::vector<double> shift;
  for (const linalg::CgRow& row : gather(rows_)) {
    gradient.push_back(row.residual);
    shift.push_back(row.shift);
  }
  if (has_changed || regularization != factor_regularization_) {
    factor_regularization_ = 0;
    factorize(shift);
    factor_regularization_ = regularization;
  }
  // product = H·x + diag(shift)·x
  const auto multiply = [&](std::span<const double> x, std::span<double> product) {
    const std::vector<double>& unshifted = grid_.cells().step<HessianProductForMaster>(x);
    for (std::size_t i = 0; i < x.size(); ++i) product[i] = unshifted[i] + shift[i] * x[i];
  };
  const auto precondition = [&](std::span<double> residual) {
    preconditioner_ == Preconditioner::cholesky ? cholesky_.solve(residual) : incomplete_.solve(residual);
  };
  const linalg::CgResult result =
      linalg::conjugate_gradients({multiply, precondition, grid_.row_scale()}, gradient,
                                  {accuracy, most_steps_, error_tolerance_with_factor, stop_});
  grid_.slices().direction.step<Scatter>(result.x);
  return result.steps;
}

/// Moves to a factorization when the last solve cost more than one would have.
void NewtonSystem::choose_preconditioner(const Census& census, int steps) {
  const double rows = grid_.rows();
  const double work = steps * (2 * census.entries + 10 * rows);
  const double dense_entries = rows * rows / 2;
  const double dense_operations = rows * rows * rows / 3;
  const bool is_stuck = steps == most_steps_;
  if (work < factor_work_ && steps < last_step_limit) return;
  if (work > census.pairs + dense_operations / factor_speed && is_affordable(dense_entries, dense_operations)) {
    preconditioner_ = Preconditioner::cholesky;
  } else if (is_stuck && work > std::min(census.pairs, dense_entries) &&
             is_affordable(std::min(census.pairs, dense_entries), 0)) {
    forget_hessian();
    update_hessian(census, true);
    const linalg::Elimination& pattern = cholesky_.analyse(hessian_, stop_);
    factor_work_ = pattern.operations() / factor_speed;
    // The solve hit its step limit, so `work` understates its cost, and its poor direction costs Newton steps too.
    if (4 * work > factor_work_) {
      preconditioner_ = Preconditioner::cholesky;
    } else if (steps == last_step_limit) {
      preconditioner_ = Preconditioner::incomplete_cholesky;
    }
    factor_work_ /= 4;
  } else {
    return;
  }
  forget_hessian();
}

}  // namespace bsf::newton
