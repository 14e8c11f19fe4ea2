// A two-stage stochastic programme. The capacities c of some plants are chosen first. In each scenario, demands and the
// plants' availabilities then become known, and customers are served from a few plants each, or fall short:
//
//   min Σ cost · c + the mean over the scenarios of (Σ cost · shipped + penalty · Σ short)
//
//   Σ shipped from a plant ≤ availability · c         Σ yield · shipped to a customer + short = demand
#include "problems/lp/generators/staged.hpp"

namespace bsf::lp {
namespace {

class Stochastic final : public Staged {
 public:
  explicit Stochastic(const Recipe& recipe)
      : Staged("stochastic", "scenarios", recipe.scenarios,
               {plants, plants + customers, routes + customers, plants + (2 * routes) + customers}, recipe.seed) {}

 private:
  static constexpr int plants = 25;
  static constexpr int customers = 88;
  static constexpr int routes_per_customer = 5;
  static constexpr int routes = customers * routes_per_customer;
  static constexpr double shortage_penalty = 60;
  static constexpr double outage_probability = 0.03;
  enum Draw : std::uint8_t { capacity_cost, route_plant, route_cost, yield, availability, size, market, noise };

  void add_link(int scenario, int plant, SparseMatrix& matrix) const override {
    const bool has_outage = draw(availability, plants + plant, scenario, 0, 1) < outage_probability;
    push(matrix, scenario, plant, -(has_outage ? 0.2 : draw(availability, plant, scenario, 0.8, 1)));
  }

  void add_column(int scenario, int column, SparseMatrix& matrix) const override {
    if (column >= routes) return push(matrix, scenario, plants + column - routes, 1);
    // A customer's routes lead to one plant in each of as many regions.
    constexpr int region = plants / routes_per_customer;
    const int plant =
        (column % routes_per_customer * region) + static_cast<int>(draw(route_plant, column, 0, 0, region));
    push(matrix, scenario, plant, 1);
    push(matrix, scenario, plants + (column / routes_per_customer), draw(yield, column, 0, 0.9, 1));
  }

  [[nodiscard]] Column link(int plant) const override { return {draw(capacity_cost, plant, 0, 6, 12)}; }
  [[nodiscard]] Column own_column(int column) const override {
    return {column < routes ? draw(route_cost, column, 0, 1, 10) : shortage_penalty};
  }

  [[nodiscard]] std::pair<double, double> row_bounds(int scenario, int row) const override {
    if (row < plants) return {-infinity, 0};
    const double demand =
        draw(size, row, 0, 5, 15) * draw(market, 0, scenario, 0.7, 1.3) * draw(noise, row, scenario, 0.6, 1.4);
    return {demand, demand};
  }
};

const GeneratorPlugin<Stochastic> stochastic("stochastic", {"scenarios", "seed"});

}  // namespace
}  // namespace bsf::lp
