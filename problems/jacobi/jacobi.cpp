// Jacobi's method for A x = b. A is a distributed matrix, and a step is its product with x, fused with
//
//   x_i <- x_i + (b_i - a_i·x) / a_ii
//
// It converges when A is diagonally dominant, and for some other matrices.
#include <Eigen/Core>

#include "bsf/plugin.hpp"
#include "problems/jacobi/system.hpp"

namespace bsf::jacobi {
namespace {

struct Relax {
  struct Order {
    Reads<double> x, b, diagonal;
    Writes<double> next;
  };
  struct Result {
    Max change;
    Max largest;
  };
  static void map(const Order& order, double product, Result& result, Index i) {
    const double next = order.next[i] = order.x[i] + ((order.b[i] - product) / order.diagonal[i]);
    result.change.offer(std::abs(next - order.x[i]));
    result.largest.offer(std::abs(next));
  }
  static void reduce(Result& left, const Result& right) {
    left.change.merge(right.change);
    left.largest.merge(right.largest);
  }
};

struct SavedUnknown {
  std::span<const double> saved;
  double operator()(Index i) const { return i < std::ssize(saved) ? saved[i] : 0; }
};

struct Iteration {
  linalg::MatrixRef a;
  ListRef<double> b, diagonal, x, next;
  double tolerance = 0;
  StoppingTest test;

  bool operator()(Team team) {
    const auto result = a.multiply_if<Relax>(test.is_due(), team, x, {x, b, diagonal, next});
    std::swap(x, next);
    return result &&
           (test.passes(result->change.value, tolerance * result->largest.value) || !std::isfinite(test.error));
  }
};

struct Jacobi {
  SystemSource source;
  linalg::MatrixOptions options;
  double tolerance = 1e-10;

  void declare_config(Keys& config) { source.declare(config); }
  void declare(Keys& keys) {
    keys.add("tolerance", tolerance, "Stop when no unknown changes by this share of the largest").above(0);
    options.declare(keys);
  }

  Outcome solve(Run& run) {
    options.stop = run.stop();
    System system = source.load(run, options);
    linalg::Axis& unknowns = system.matrix.columns();
    List<double> x = unknowns.vector();
    List<double> next = unknowns.vector();
    // Version 1.0 saved x on the master, under this name.
    if (Eigen::VectorXd saved; run.keep("order", saved).resumed())
      x = unknowns.arrange(run.farm().build(x.size(), SavedUnknown{{saved.data(), saved.data() + saved.size()}}));
    const Kept kept = unknowns.keep(run, "x", x);

    Iteration iteration{system.matrix.ref(), system.right_side, system.diagonal, x, next, tolerance};
    const bool has_ended = run.repeat(iteration, [&] {
      if (iteration.x.number != x.number()) std::swap(x, next);
      run.progress({{"change", iteration.test.error}});
    });
    run.solved();
    Status status = has_ended ? Status::converged : run.stop_status();
    if (!std::isfinite(iteration.test.error)) {
      run.log("The unknowns have overflowed, so the method diverges on this matrix");
      status = Status::numerical_error;
    }
    x = unknowns.restore(std::move(x));
    report_values(run, status, x);
    return {status};
  }
};

const Plugin<Jacobi> plugin("jacobi", "Solves a linear system by Jacobi's method");

}  // namespace
}  // namespace bsf::jacobi
