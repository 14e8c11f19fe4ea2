#include "problems/tableau/primal.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "bsf/farm/pattern.hpp"
#include "bsf/parts/scatter.hpp"
#include "problems/tableau/fragment.hpp"
#include "problems/tableau/vertex.hpp"

namespace bsf::tableau {
namespace {

/// A pivot that is a smaller share of its column is used only on a fresh table, and when no other column will do.
constexpr double least_pivot_share = 1e-7;
/// Entries of the pivot row up to this are taken for 0, which spares their columns the pivot.
constexpr double negligible_entry = 1e-14;
/// The entering column is checked against the original data this often, and the table rebuilt if it is off by more.
constexpr int check_interval = 20;
constexpr double largest_error = 1e-10;
/// After this many steps in a row that gain nothing, the bounds are perturbed; by less after each restoration.
constexpr int longest_stall = 10;
constexpr double first_perturbation = 1e-6;
constexpr int most_restorations = 30;

class Primal {
 public:
  Primal(Run& run, const lp::Model& model, const Settings& settings, lp::Basis& basis)
      : run_(run), settings_(settings), basis_(basis), vertex_(model, basis, run.stop()) {
    const MakeFragment maker{
        cut({model.rows(), model.columns()}, settings.grid, settings.fragment, run.farm().layout().threads),
        TimeLeft(run.stop())};
    table_ = run.farm().build(std::ssize(maker.places), maker);
    const Partition entries = Partition::make(run.farm().layout(), vertex_.matrix().nonzeros(), {});
    entry_rows_ = run.farm().open<int>(entries);
    entry_values_ = run.farm().open<double>(entries);
    scatter(vertex_.matrix().index, entry_rows_);
    scatter(vertex_.matrix().value, entry_values_);
    run.loaded();
  }

  lp::Solution solve() {
    try {
      rebuild();
      for (;;) {
        if (auto solution = advance()) return *std::move(solution);
      }
    } catch (const Stopped& stopped) {
      return vertex_.solution(stopped.status);
    }
  }

 private:
  /// One iteration; or a rebuild, or the rejection of a column, that must come before it. Returns the answer when there
  /// is one.
  std::optional<lp::Solution> advance() {
    if (restorations_ > most_restorations || steps_ > most_steps()) return give_up();
    if (entering_ < 0 && !rejected_.empty() && !takes_any_pivot_) {
      takes_any_pivot_ = true;
      rejected_.clear();
      price({});
    }
    if (entering_ < 0) return conclude(violation_ > 0 ? Status::infeasible : Status::optimal, {});

    RowChoice& choice =
        table_.step<ChooseRow>({entering_, direction_, settings_.primal_tolerance / 2, vertex_.slacks()});
    const Blocker blocker = choice.best();
    const double range = vertex_.range(entering_, direction_);
    if (blocker.row < 0 && std::isinf(range) && violation_ == 0) {
      return conclude(Status::unbounded, vertex_.edge(entering_, choice.column, direction_));
    }
    const bool flips = std::isfinite(range) && range <= blocker.step;
    const bool is_safe = flips || is_safe_pivot(blocker, choice.column);
    if (updates_ > 0 && (!is_safe || updates_ % check_interval == 0) && is_inaccurate(choice.column)) {
      rebuild();
    } else if (is_safe || (takes_any_pivot_ && blocker.row >= 0)) {
      take_step(choice.column, flips ? Blocker{-1, range, 0} : blocker);
    } else {
      rejected_.push_back(entering_);
      price({});
    }
    return {};
  }

  [[nodiscard]] std::int64_t most_steps() const {
    return 100 * (std::int64_t{vertex_.rows()} + vertex_.columns() + 100);
  }

  [[nodiscard]] bool is_inaccurate(const std::vector<double>& column) const {
    return !(vertex_.error_of(entering_, column) <= largest_error);
  }

  static bool is_safe_pivot(const Blocker& blocker, const std::vector<double>& column) {
    double largest = 1;
    for (const double entry : column) largest = std::max(largest, std::abs(entry));
    return blocker.pivot_size >= least_pivot_share * largest;
  }

  /// Moves along the edge up to `blocker`, whose row is -1 when the entering variable reaches its own other bound.
  void take_step(std::vector<double>& column, const Blocker& blocker) {
    if (!run_.options().checkpoint.empty()) basis_ = vertex_.basis();
    if (!run_.proceed()) throw Stopped(run_.stop_status());
    // x_q += θ,  x_B += θ·T[:, q]
    vertex_.move(entering_, column, direction_ * blocker.step);
    ++steps_;
    has_moved_ = true;
    takes_any_pivot_ = false;
    rejected_.clear();
    if (blocker.row < 0) {
      vertex_.snap_to_bound(entering_);
      price({});
    } else {
      vertex_.exchange(blocker.row, entering_);
      perturb_if_stalling(blocker);
      pivot(column, blocker.row);
    }
    if (run_.wants_progress()) run_.progress({{"objective", vertex_.objective()}, {"infeasibility", violation_}});
  }

  void perturb_if_stalling(const Blocker& blocker) {
    degenerate_steps_ = blocker.step * blocker.pivot_size > settings_.primal_tolerance ? 0 : degenerate_steps_ + 1;
    if (degenerate_steps_ < longest_stall) return;
    vertex_.perturb(std::max(first_perturbation / std::pow(10, restorations_), 4 * settings_.primal_tolerance));
    degenerate_steps_ = 0;
  }

  void pivot(std::vector<double>& column, int row) {
    if (++updates_ >= settings_.rebuild_interval) {
      rebuild();
      return;
    }
    std::vector<double>& ratios = table_.step<FetchRow>(row).items;
    // With the pivot p = T[row, q]:  ratioⱼ = T[row, j] / p,  ratio_q = −1 / p
    const double inverse = 1 / column[row];
    for (int j = 0; j < vertex_.columns(); ++j) {
      ratios[j] = std::abs(ratios[j]) > negligible_entry && !vertex_.is_fixed(j) ? ratios[j] * inverse : 0;
    }
    ratios[entering_] = vertex_.is_fixed(entering_) ? 0 : -inverse;
    column[row] = 1;
    price({row, entering_, column, ratios, {}, {}, {}});
  }

  /// Carries out the exchange in `order`, if it has one, and chooses the next column.
  void price(Pivot::Order order) {
    violation_ = vertex_.measure_infeasibility(settings_.primal_tolerance);
    vertex_.describe_columns(nonbasics_);
    for (const int column : rejected_) nonbasics_[column] = {};
    double largest_cost = 0;
    for (const double cost : vertex_.basic_costs()) largest_cost = std::max(largest_cost, std::abs(cost));
    order.basic_costs = vertex_.basic_costs();
    order.nonbasics = nonbasics_;
    order.rule = {vertex_.rows(), settings_.dual_tolerance, 1e-15 * largest_cost};
    const ColumnChoice& choice = table_.step<Pivot>(order);
    entering_ = static_cast<int>(choice.best.index);
    direction_ = choice.reduced_cost < 0 ? 1 : -1;
  }

  void rebuild() {
    vertex_.refresh();
    table_.step<AssignColumns>(vertex_.column_sources());
    const Pattern sources = pattern_of<&Fragment::sources>(run_.farm(), table_, entry_rows_);
    table_.step<Rebuild>(
        {linalg::LinesView::of(vertex_.basis_matrix()), {entry_rows_, sources}, {entry_values_, sources}});
    run_.stop().check();
    updates_ = 0;
    rejected_.clear();
    price({});
  }

  /// An answer counts only if it is still one with the true bounds and a fresh table.
  std::optional<lp::Solution> conclude(Status status, std::vector<double> ray) {
    if (has_moved_) {
      has_moved_ = false;
      ++restorations_;
      vertex_.restore_bounds();
      rebuild();
      return {};
    }
    lp::Solution solution = vertex_.solution(status);
    solution.ray = status == Status::infeasible ? vertex_.infeasibility_ray() : std::move(ray);
    return solution;
  }

  lp::Solution give_up() {
    vertex_.restore_bounds();
    vertex_.refresh();
    return vertex_.solution(Status::stalled);
  }

  Run& run_;
  const Settings& settings_;
  lp::Basis& basis_;
  Vertex vertex_;
  List<Fragment> table_;
  List<int> entry_rows_;  ///< With the values, [A −I] column after column.
  List<double> entry_values_;
  std::vector<Nonbasic> nonbasics_;
  std::vector<int> rejected_;  ///< Columns whose pivot was unsafe, until the next step.
  int entering_ = -1;
  double direction_ = 1;
  double violation_ = 0;
  std::int64_t steps_ = 0;
  int updates_ = 0;  ///< Pivots since the table was rebuilt.
  int degenerate_steps_ = 0;
  int restorations_ = 0;
  bool has_moved_ = false;  ///< Since the bounds were restored.
  bool takes_any_pivot_ = false;
};

}  // namespace

lp::Solution solve_primal(Run& run, const lp::Model& model, const Settings& settings, lp::Basis& basis) {
  lp::Solution solution = Primal(run, model, settings, basis).solve();
  basis = solution.basis;
  return solution;
}

}  // namespace bsf::tableau
