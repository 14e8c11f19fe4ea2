#include "problems/simplex/crossover.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "problems/lp/certificate.hpp"
#include "problems/simplex/engine.hpp"
#include "problems/simplex/scaled_form.hpp"

namespace bsf::simplex {
namespace {

/// A value or reduced cost this near to its bound is on it, and a ratio test may pass a bound by as much.
constexpr double push_tolerance = 1e-9;
constexpr double least_push_pivot = 1e-6;

/// Harris's two passes. `for_each(visit)` calls visit(k, room, rate) for each candidate that moves towards a bound, at
/// that positive rate. Returns the one with the largest rate of those that block a step of 1 first, or -1.
template <class ForEach>
std::pair<int, double> find_block(double scale, const ForEach& for_each) {
  double longest = 1;
  for_each([&](int /*k*/, double room, double rate) {
    if (rate > least_push_pivot * scale) longest = std::min(longest, (std::max(room, 0.0) + push_tolerance) / rate);
  });
  std::pair block(-1, 1.0);
  if (longest == 1) return block;
  double largest_rate = least_push_pivot * scale;
  for_each([&](int k, double room, double rate) {
    if (rate <= largest_rate || room > longest * rate) return;
    largest_rate = rate;
    block = {k, std::max(room, 0.0) / rate};
  });
  return block;
}

class Pushes {
 public:
  Pushes(Run& run, const Form& form, std::vector<double> values, std::span<const double> duals)
      : form_(form),
        stop_(run.stop()),
        by_rows_(form.matrix.transposed()),
        inverse_(form.matrix, stop_, std::nullopt, run.farm().threads().count()),
        values_(std::move(values)),
        reduced_costs_(form.variables()),
        position_(form.variables(), -1),
        column_(form.rows()),
        row_(form.rows()),
        tableau_row_(form.variables()) {
    std::vector<double> merits(form.variables());
    for (int j = 0; j < form.variables(); ++j) merits[j] = make_complementary(j, duals);
    basic_.resize(form.variables());
    std::iota(basic_.begin(), basic_.end(), 0);
    std::ranges::nth_element(basic_, basic_.begin() + form.rows(), std::greater(),
                             [&](int j) { return std::pair(merits[j], j); });
    basic_.resize(form.rows());
    std::ranges::sort(basic_);
    factorize();
  }

  /// Throws Stopped.
  Statuses run() {
    for (int position = 0; position < form_.rows(); ++position) push_dual(position);
    for (int j = 0; j < form_.variables(); ++j) push_primal(j);
    Statuses statuses(form_.variables());
    for (int j = 0; j < form_.variables(); ++j) statuses[j] = position_[j] >= 0 ? BasisStatus::basic : nearest(j);
    return statuses;
  }

  [[nodiscard]] std::int64_t count() const { return count_; }

 private:
  [[nodiscard]] BasisStatus nearest(int j) const {
    return lp::nearest_bound(values_[j], form_.lower[j], form_.upper[j]);
  }
  [[nodiscard]] double nearest_value(int j) const { return resting_value(nearest(j), form_.lower[j], form_.upper[j]); }

  /// Of the distance from a bound and the reduced cost, the smaller becomes zero. Returns how well the variable would
  /// serve in the basis.
  double make_complementary(int j, std::span<const double> duals) {
    const double lower = form_.lower[j];
    const double upper = form_.upper[j];
    const double price = form_.cost[j] - dot(form_.matrix, j, duals.data());
    double& value = values_[j] = std::clamp(values_[j], lower, upper);
    const double room = std::min(value - lower, upper - value);
    const double bound = price > 0 ? lower : upper;
    if (std::abs(price) > std::max(std::abs(value - bound), push_tolerance)) {
      value = bound;
      reduced_costs_[j] = price;
      return -std::abs(price);
    }
    if (room <= push_tolerance) value = nearest_value(j);
    return room > push_tolerance ? room : 0;
  }

  void factorize() {
    inverse_.factorize(basic_, [](std::span<const lp::Repair> /*repairs*/) {});
    std::ranges::fill(position_, -1);
    for (int position = 0; position < form_.rows(); ++position) position_[basic_[position]] = position;
  }

  void begin_push() {
    stop_.check();
    ++count_;
    if (inverse_.due()) factorize();
  }

  void solve_column(int j) {
    column_.clear();
    for (auto k = form_.matrix.start[j]; k < form_.matrix.start[j + 1]; ++k)
      column_.insert(form_.matrix.index[k], form_.matrix.value[k]);
    inverse_->solve_entering(column_);
  }

  /// After both solves.
  void exchange(int position, int entering) {
    position_[std::exchange(basic_[position], entering)] = -1;
    position_[entering] = position;
    inverse_.update(position, column_);
  }

  /// y += t·B⁻ᵀeₚ,  so  d −= t·α  with α the position's row of the tableau, for t from 0 to the basic variable's d.
  void push_dual(int position) {
    if (reduced_costs_[basic_[position]] == 0) return;
    begin_push();
    const int leaving = basic_[position];
    const double step = reduced_costs_[leaving];
    inverse_->solve_leaving(position, row_);
    tableau_row_.clear();
    for (const int i : row_.nonzeros()) {
      for (auto k = by_rows_.start[i]; k < by_rows_.start[i + 1]; ++k) {
        if (position_[by_rows_.index[k]] < 0) tableau_row_.add(by_rows_.index[k], row_.values[i] * by_rows_.value[k]);
      }
    }
    // A reduced cost may be positive only at a lower bound, and negative only at an upper one.
    const auto [entering, share] = find_block(std::abs(step), [&](const auto& visit) {
      for (const int j : tableau_row_.nonzeros()) {
        const double fall = step * tableau_row_.values[j];
        if (values_[j] != (fall > 0 ? form_.upper[j] : form_.lower[j]))
          visit(j, fall > 0 ? reduced_costs_[j] : -reduced_costs_[j], std::abs(fall));
      }
    });
    tableau_row_.add_to(reduced_costs_, -share * step);
    reduced_costs_[leaving] = (1 - share) * step;
    if (entering < 0) return;
    reduced_costs_[entering] = 0;
    solve_column(entering);
    exchange(position, entering);
  }

  /// xⱼ += t,  so  x_B −= t·B⁻¹aⱼ,  for t from 0 to the distance to the nearer bound.
  void push_primal(int j) {
    if (position_[j] >= 0 || values_[j] == nearest_value(j)) return;
    begin_push();
    if (position_[j] >= 0) return;  // The factorization has needed it for a repair.
    const double target = nearest_value(j);
    const double step = target - values_[j];
    solve_column(j);
    const auto [blocking, share] = find_block(std::abs(step), [&](const auto& visit) {
      for (const int position : column_.nonzeros()) {
        const int k = basic_[position];
        const double fall = step * column_.values[position];
        visit(position, fall > 0 ? values_[k] - form_.lower[k] : form_.upper[k] - values_[k], std::abs(fall));
      }
    });
    for (const int position : column_.nonzeros()) values_[basic_[position]] -= share * step * column_.values[position];
    values_[j] = blocking < 0 ? target : values_[j] + (share * step);
    if (blocking < 0) return;
    const int leaving = basic_[blocking];
    values_[leaving] = step * column_.values[blocking] > 0 ? form_.lower[leaving] : form_.upper[leaving];
    inverse_->solve_leaving(blocking, row_);
    exchange(blocking, j);
  }

  const Form& form_;
  Stop stop_;
  lp::SparseMatrix by_rows_;
  lp::BasisInverse inverse_;
  std::vector<double> values_;
  std::vector<double> reduced_costs_;
  std::vector<int> basic_;
  std::vector<int> position_;  ///< In the basis, or -1.
  linalg::WorkVector column_;
  linalg::WorkVector row_;
  linalg::WorkVector tableau_row_;
  std::int64_t count_ = 0;
};

}  // namespace

lp::Solution cross_over(Run& run, const lp::Model& model, const lp::Solution& answer) {
  const ScaledForm scaled(model, true);
  const Form& form = scaled.form();
  auto [values, duals] = scaled.point_of(answer);
  Statuses statuses;
  try {
    Pushes pushes(run, form, std::move(values), duals);
    statuses = pushes.run();
    run.record("crossover.pushes", pushes.count());
  } catch (const Stopped& stopped) {
    return {.status = stopped.status, .x = answer.x, .dual = answer.dual};
  }
  Monitor monitor(run, Monitor::Counting::apart);
  lp::Solution vertex = scaled.solution(Engine(monitor, form, {}, std::move(statuses)).solve(Start::warm));
  run.record("crossover.pivots", monitor.work() / (form.rows() + 1));
  if (is_stopped(vertex.status)) return {.status = vertex.status, .x = answer.x, .dual = answer.dual};
  lp::snap_to_bounds(model, vertex);
  return vertex;
}

}  // namespace bsf::simplex
