// Capacity expansion of a power system with storage. The capacities of generators, lines and stores are chosen once,
// and limit their use in every hour. A store's level links each hour to the next, and the last to the first.
//
//   min Σ cost · capacity + the mean over the hours of (Σ cost · output + penalty · Σ shed)
//
//   Σ output + imports + discharge − charge + shed = demand                 in each zone
//   level = retention · the level before + η · charge − discharge / η
//   output ≤ availability · capacity,   |flow| ≤ capacity,   charge, discharge ≤ power,   level ≤ energy
#include <array>
#include <cmath>
#include <numbers>

#include "problems/lp/generators/staged.hpp"

namespace bsf::lp {
namespace {

class Periods final : public Staged {
 public:
  explicit Periods(const Recipe& recipe)
      : Staged("periods", "periods", recipe.periods,
               {zones * links_per_zone, zones * zone_rows, zones * zone_columns, zones * nonzeros_per_zone},
               recipe.seed) {}

 private:
  // The rows, the columns and the links go zone by zone. The first of each kind are the generators'.
  static constexpr int zones = 25;
  static constexpr int nonzeros_per_zone = 40;
  enum Generators : std::uint8_t { solar, wind, base_load, mid_merit, peaker, generators };
  /// Each zone has two lines, to the zones this far along a ring.
  static constexpr std::array line_reach{1, 5};
  static constexpr int line = generators;
  // Links.
  static constexpr int power = line + 2;
  static constexpr int energy = power + 1;
  static constexpr int links_per_zone = energy + 1;
  // Columns.
  static constexpr int charge = line + 2;
  static constexpr int discharge = charge + 1;
  static constexpr int level = charge + 2;
  static constexpr int shed = charge + 3;
  static constexpr int zone_columns = shed + 1;
  // Rows. A line has a limit in each direction, and a store's three columns have one each.
  static constexpr int store_limits = line + 4;
  static constexpr int storage = store_limits + 3;
  static constexpr int balance = storage + 1;
  static constexpr int zone_rows = balance + 1;

  static constexpr double efficiency = 0.95;
  static constexpr double retention = 0.999;
  static constexpr std::array<double, links_per_zone> capacity_costs{7, 14, 30, 12, 6, 1.5, 3, 2, 1.5};
  static constexpr std::array<double, zone_columns> running_costs{0.01, 0.1, 15, 45, 90, 0, 0, 0.1, 0.1, 0, 3000};
  enum Draw : std::uint8_t { capacity_cost, running_cost, site, weather, gusts, size, noise };

  static double daily(int hour, double peak) { return std::cos(2 * std::numbers::pi * (hour - peak) / 24); }

  [[nodiscard]] double availability(int hour, int zone, int generator) const {
    if (generator > wind) return 0.95;
    // The weather holds for a day, and for several zones.
    const double day = draw(site, (2 * zone) + generator, 0, 0.7, 1) *
                       draw(weather, (zone / 5 * 2) + generator, hour / 24, generator == solar ? 0.4 : 0.1, 1);
    const double share = day * (generator == solar ? daily(hour, 12) : draw(gusts, zone, hour, 0.6, 1));
    return share < 0.01 ? 0 : share;
  }

  void add_link(int hour, int link, SparseMatrix& matrix) const override {
    const int zone = link / links_per_zone;
    const int kind = link % links_per_zone;
    const auto limit = [&](int row, double share) {
      if (share > 0) push(matrix, hour, (zone * zone_rows) + row, -share);
    };
    if (kind < generators) return limit(kind, availability(hour, zone, kind));
    if (kind == energy) return limit(store_limits + 2, 1);
    const int first = kind == power ? store_limits : line + (2 * (kind - line));
    limit(first, 1);
    limit(first + 1, 1);
  }

  void add_column(int hour, int column, SparseMatrix& matrix) const override {
    const int zone = column / zone_columns;
    const int kind = column % zone_columns;
    const auto add = [&](int row, double value) { push(matrix, hour, (zone * zone_rows) + row, value); };
    if (kind < generators) {
      add(kind, 1);
      add(balance, 1);
    } else if (kind < charge) {
      add(line + (2 * (kind - line)), 1);
      add(line + (2 * (kind - line)) + 1, -1);
      add(balance, -1);
      push(matrix, hour, ((zone + line_reach.at(kind - line)) % zones * zone_rows) + balance, 1);
    } else if (kind < level) {
      add(store_limits + kind - charge, 1);
      add(storage, kind == charge ? -efficiency : 1 / efficiency);
      add(balance, kind == charge ? -1 : 1);
    } else if (kind == level) {
      add(store_limits + 2, 1);
      add(storage, blocks() > 1 ? 1 : 1 - retention);
      if (blocks() > 1) push(matrix, (hour + 1) % blocks(), (zone * zone_rows) + storage, -retention);
    } else {
      add(balance, 1);
    }
  }

  [[nodiscard]] Column link(int link) const override {
    return {capacity_costs.at(link % links_per_zone) * draw(capacity_cost, link, 0, 0.8, 1.2)};
  }
  [[nodiscard]] Column own_column(int column) const override {
    const int kind = column % zone_columns;
    const bool is_flow = kind >= line && kind < charge;
    return {running_costs.at(kind) * draw(running_cost, column, 0, 0.8, 1.2), is_flow ? -infinity : 0};
  }

  [[nodiscard]] std::pair<double, double> row_bounds(int hour, int row) const override {
    if (row % zone_rows < storage) return {-infinity, 0};
    if (row % zone_rows == storage) return {0, 0};
    const double demand = draw(size, row, 0, 2, 10) * (1 + (0.3 * daily(hour, 17))) * draw(noise, row, hour, 0.9, 1.1);
    return {demand, demand};
  }
};

const GeneratorPlugin<Periods> periods("periods", {"periods", "seed"});

}  // namespace
}  // namespace bsf::lp
