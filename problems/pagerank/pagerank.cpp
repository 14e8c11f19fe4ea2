// PageRank, as the example of distributed vectors and their matrix. With damping d and n nodes it iterates
//
//   rank ← (1 − d)/n + d · P·rank,      where P(v, u) = 1/degree(u) for each link u → v
//
// A node without links loses its rank. Scaling the limit to a sum of 1 is the same as spreading that over all nodes.
#include "problems/pagerank/graph.hpp"

namespace bsf::pagerank {
namespace {

struct Damp {  // Maps the entries of P·rank.
  struct Order {
    Reads<double> rank;
    Writes<double> next;
    double teleport = 0, d = 0;
  };
  using Result = double;  // ‖next − rank‖₁
  static void map(const Order& order, double followed, double& change, Index v) {
    order.next[v] = order.teleport + (order.d * followed);
    change += std::abs(order.next[v] - order.rank[v]);
  }
};

struct Iteration {
  linalg::MatrixRef p;
  ListRef<double> rank, next;
  double d = 0, n = 0, tolerance = 0;
  StoppingTest test;

  bool operator()(Team team) {
    const std::optional<double> change = p.multiply_if<Damp>(test.is_due(), team, rank, {rank, next, (1 - d) / n, d});
    std::swap(rank, next);
    return change && test.passes(*change, tolerance);
  }
};

struct PageRank {
  Graph graph;
  double damping = 0.85;
  double tolerance = 1e-9;

  void declare_config(Keys& config) { graph.declare(config); }
  void declare(Keys& keys) {
    keys.add("damping", damping, "The chance that a surfer follows a link").at_least(0).below(1);
    keys.add("tolerance", tolerance, "Stop when the ranks change by this much in all").above(0);
    graph.options.declare(keys);
  }

  Outcome solve(Run& run) {
    linalg::DistributedMatrix p = graph.transitions(run, std::log(tolerance) / std::log(damping));
    linalg::Axis& nodes = p.columns();
    const auto n = static_cast<double>(nodes.size());
    List<double> rank = nodes.vector(1 / n), next = nodes.vector();
    const Kept kept = nodes.keep(run, "rank", rank);

    Iteration iteration{p.ref(), rank, next, damping, n, tolerance};
    const bool converged = run.repeat(iteration, [&] {
      if (iteration.rank.number != rank.number()) std::swap(rank, next);
      run.progress({{"change", iteration.test.error}});
    });
    run.solved();
    return report(run, converged ? Status::converged : run.stop_status(), nodes.restore(std::move(rank)));
  }
};

const Plugin<PageRank> plugin("pagerank", "Ranks the nodes of a graph, on distributed vectors");

}  // namespace
}  // namespace bsf::pagerank
