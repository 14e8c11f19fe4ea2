#include "problems/newton/parameters.hpp"

#include <array>

#include "problems/lp/certificate.hpp"

namespace bsf::newton {
namespace {

constexpr std::array scheme_names = {"auto", "column", "row", "cell", "cyclic", "matrix_free"};
constexpr std::array preconditioner_names = {"auto", "diagonal", "incomplete_cholesky", "cholesky"};
constexpr int longest_grid_side = 1024;

template <class Choice>
std::pair<const char*, Choice> named(Choice choice) {
  return {to_string(choice), choice};
}

void check(const Parameters& parameters, const Node& section) {
  const auto refuse = [&](const char* key, const char* cause) {
    const Node* node = section.find(key);
    throw InputError(node != nullptr ? node->where : section.where, cause);
  };
  if (!parameters.grid.empty()) {
    if (parameters.grid.size() != 2) refuse("grid", "`grid` needs two numbers: [rows, columns]");
    if (parameters.scheme < Scheme::cell) {
      refuse("grid", "`grid` needs `scheme: cell`, `scheme: cyclic` or `scheme: matrix_free`");
    }
  }
  if (parameters.scheme == Scheme::matrix_free && parameters.preconditioner > Preconditioner::diagonal) {
    refuse("preconditioner", "`scheme: matrix_free` never forms H, so its preconditioner is `diagonal`");
  }
  const bool has_point = !parameters.project.empty();
  const bool has_file = !parameters.project_file.empty();
  if ((has_point && has_file) || (parameters.least_norm && (has_point || has_file))) {
    refuse(has_point ? "project" : "project_file", "give only one of `least_norm`, `project` and `project_file`");
  }
}

}  // namespace

const char* to_string(Scheme scheme) { return scheme_names.at(static_cast<std::size_t>(scheme)); }
const char* to_string(Preconditioner preconditioner) {
  return preconditioner_names.at(static_cast<std::size_t>(preconditioner));
}

void Parameters::declare(Keys& keys) {
  keys.choice("scheme", scheme,
              {named(Scheme::automatic), named(Scheme::column), named(Scheme::row), named(Scheme::cell),
               named(Scheme::cyclic), named(Scheme::matrix_free)},
              "How A and H are cut among the workers; auto picks by estimated time and memory");
  keys.add("grid", grid,
           "cell, cyclic: [rows, columns] of cells; by default a near square with a cell a thread. "
           "matrix_free: of the ranks that multiply by the active columns")
      .at_least(1)
      .at_most(longest_grid_side);
  keys.choice("preconditioner", preconditioner,
              {named(Preconditioner::automatic), named(Preconditioner::diagonal),
               named(Preconditioner::incomplete_cholesky), named(Preconditioner::cholesky)},
              "Of conjugate gradients; auto moves to a factorization once that is cheaper");
  keys.add("drop_tolerance", drop_tolerance, "incomplete_cholesky: the relative size of the entries left out")
      .at_least(0)
      .at_most(1);
  keys.add("beta", beta, "A fixed penalty, on unscaled columns as in the Newton paper; by default it adapts")
      .at_least(1e-12)
      .at_most(1e15);
  keys.add("tolerance", tolerance, "The relative residuals and gap to aim for")
      .above(0)
      .at_most(lp::certificate_tolerance);
  keys.add("most_steps", most_steps, "Give up, as stalled, after so many Newton steps on one model").at_least(1);
  keys.add("presolve", presolve, "Shrink a file's model first");
  keys.add("least_norm", least_norm, "Return the optimum of least Euclidean norm");
  keys.add("project", project, "Return the optimum nearest to this point, one number a column")
      .above(-lp::infinite_bound)
      .below(lp::infinite_bound);
  keys.add("project_file", project_file, "The same for the point of a solution file");
  keys.then([this](const Node& section) { check(*this, section); });
}

}  // namespace bsf::newton
