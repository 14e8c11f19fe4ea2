#include "problems/lp/certificate/ray_check.hpp"

#include <algorithm>
#include <cmath>

#include "problems/lp/certificate.hpp"

namespace bsf::lp {
namespace {

/// Entries this small against a ray's largest may be noise.
constexpr double ray_noise = 1e-11;

/// Returns false for a ray that is zero or not finite.
bool normalize(std::vector<double>& ray) {
  if (!all_finite(ray)) return false;
  double largest = 0;
  for (const double entry : ray) largest = std::max(largest, std::abs(entry));
  if (largest == 0) return false;
  for (double& entry : ray) entry /= largest;
  return true;
}

/// Grades the ray as it is and, if that is not enough, without its smallest entries; the better one stays.
template <class Check>
Grade best_grade(std::vector<double>& ray, const Check& check) {
  if (!normalize(ray)) return Grade::wrong;
  const Grade whole = check(ray);
  if (whole == Grade::right) return whole;
  std::vector<double> trimmed = ray;
  std::ranges::replace_if(trimmed, [](double entry) { return std::abs(entry) <= ray_noise; }, 0.0);
  const Grade grade = trimmed == ray ? whole : check(trimmed);
  if (grade > whole) ray = std::move(trimmed);
  return std::max(grade, whole);
}

Grade grade_of_margin(double margin, double allowed) {
  if (margin > allowed) return Grade::right;
  return margin > 0 ? Grade::near : Grade::wrong;
}

}  // namespace

Grade check_infeasibility_ray(const Frame& frame, ColumnChecks& columns, Units& units, Solution& solution,
                              double tolerance) {
  if (std::ssize(solution.ray) != frame.rows()) return Grade::wrong;
  const auto row_bound = [&](int i, double entry) { return entry > 0 ? frame.row_lower[i] : frame.row_upper[i]; };
  for (int i = 0; i < frame.rows(); ++i) {
    if (std::isinf(row_bound(i, solution.ray[i]))) solution.ray[i] = 0;
  }
  return best_grade(solution.ray, [&](const std::vector<double>& ray) {
    const auto [grade, greatest] = columns.check_combination(ray);
    if (grade == Grade::wrong) return grade;
    DoubleDouble margin{-greatest.head, -greatest.tail};
    double unit = 0;
    for (int i = 0; i < frame.rows(); ++i) {
      if (ray[i] == 0) continue;
      margin.add_product(ray[i], row_bound(i, ray[i]));
      unit += std::abs(ray[i]) * units.of_row(i, row_bound(i, ray[i]));
    }
    solution.least_violation = margin.rounded() / unit;
    return std::min(grade, grade_of_margin(margin.rounded(), tolerance * unit));
  });
}

Grade check_unbounded_ray(const Frame& frame, ColumnChecks& columns, std::vector<double>& whole_ray, double tolerance) {
  if (std::ssize(whole_ray) != columns.columns()) return Grade::wrong;
  whole_ray = to_vector(columns.allowed_part(to_nonzeros(whole_ray)), columns.columns());
  return best_grade(whole_ray, [&](const std::vector<double>& ray) {
    const auto [moved, gain, unit] = columns.check_direction(to_nonzeros(ray));
    Grade grade = grade_of_margin(gain.rounded(), tolerance * unit);
    for (int i = 0; i < frame.rows(); ++i) {
      const double entry = moved[i].rounded();
      if (std::isinf(entry > 0 ? frame.row_upper[i] : frame.row_lower[i])) continue;
      grade = std::min(grade, grade_of_leak(entry, moved.magnitude[i]));
    }
    return grade;
  });
}

}  // namespace bsf::lp
