#include "problems/pagerank/graph.hpp"

#include <fmt/format.h>

#include "bsf/hash.hpp"
#include "bsf/io/text.hpp"
#include "bsf/parts/edges.hpp"

namespace bsf::pagerank {
namespace {

using linalg::Triplet;

constexpr Index most_nodes = linalg::MatrixShape::longest_side;

Triplet entry_of(const Edge& link) { return {static_cast<int>(link.to), static_cast<int>(link.from), 1}; }

/// Links lead to nodes on a ring within `reach` of their source. The sources drift, so that degrees differ and some
/// nodes have no link.
struct GenerateLink {
  Index nodes = 0;
  int degree = 0;
  Index reach = 0;
  std::uint64_t seed = 0;

  Triplet operator()(Index k) const {
    const auto below = [&](Index count, int draw) {
      return static_cast<Index>(uniform(seed, (2 * k) + draw) * static_cast<double>(count));
    };
    const Index from = std::min((k / degree) + below(8, 0), nodes - 1);
    return entry_of({from, (from + nodes - reach + below((2 * reach) + 1, 1)) % nodes});
  }
};

struct DigestLinks {
  using Order = Nothing;
  using Result = std::uint64_t;
  static void map(const Order& /*order*/, const Edge& link, Result& sum) {
    sum += Hash().add_word(link.from).add_word(link.to).value();
  }
};

struct Invert {
  using Order = Nothing;
  using Result = Nothing;
  static void map(const Order& /*order*/, double& degree, Result& /*result*/) { degree = 1 / std::max(degree, 1.0); }
};

struct Total {
  using Order = Nothing;
  using Result = double;
  static void map(const Order& /*order*/, double rank, double& total) { total += rank; }
};

struct Normalize {
  using Order = double;
  using Result = ArgMin;
  static void map(double total, double& rank, ArgMin& highest, Index node) { highest.offer(-(rank /= total), node); }
};

}  // namespace

void Graph::declare(Keys& config) {
  Keys& keys = config.section("model", "The graph: an edge list, or a generated one");
  keys.add("file", file, "Two node numbers from 0 up on each line");
  keys.add("nodes", nodes, "Generated: the nodes").at_least(1).at_most(most_nodes);
  keys.add("degree", degree, "Generated: the mean number of links from a node").at_least(1).at_most(1e6);
  keys.add("reach", reach, "Generated: how far along the nodes a link may lead").at_least(1);
  keys.add("seed", seed, "Generated: selects the random stream");
  keys.then([this](const Node& section) {
    for (const Node& entry : section.children) {
      if (file.empty() || is_any_of(entry.key, {"file"})) continue;
      throw InputError(entry.where, quoted(entry.key) + " does not go with 'file'");
    }
  });
}

List<Triplet> Graph::links(Run& run) {
  const auto require_memory = [&](double links) {
    constexpr int vectors = 6;
    run.require_memory((2 * sizeof(Triplet) * links) + (sizeof(double) * vectors * static_cast<double>(nodes)));
  };
  if (!file.empty()) {
    EdgeList read = read_edges(run.farm(), file, run.stop());
    if (read.edges.size() == 0) throw InputError({file.string()}, "the file holds no link");
    if (read.largest_node >= most_nodes) {
      throw InputError({file.string()},
                       fmt::format("node numbers must be below {}; number the nodes from 0 up", most_nodes));
    }
    nodes = read.largest_node + 1;
    require_memory(static_cast<double>(read.edges.size()) / 2);  // Half is there already.
    run.identify([&] { return read.edges.step<DigestLinks>(); });
    return linalg::triplets_of<entry_of>(run.farm(), read.edges);
  }
  require_memory(static_cast<double>(nodes) * degree);
  return run.farm().build(nodes * degree, GenerateLink{nodes, degree, std::min(reach, nodes / 2), seed});
}

linalg::DistributedMatrix Graph::transitions(Run& run, double products) {
  List<Triplet> entries = links(run);
  options.products = products;
  options.stop = run.stop();
  auto matrix = linalg::DistributedMatrix::from_entries(run.farm(), {nodes, nodes}, std::move(entries), options);
  const List<double> ones = matrix.rows().vector(1);
  List<double> degrees = matrix.columns().vector();
  matrix.ref().transposed().multiply(run.farm().team(), ones, degrees);
  degrees.step<Invert>();
  matrix.scale(ones, degrees);
  return matrix;
}

Outcome report(Run& run, Status status, List<double> rank) {
  if (run.iterations() == 0) return {status};
  const ArgMin highest = rank.step<Normalize>(rank.step<Total>());
  run.record("highest.node", highest.index);
  run.record("highest.rank", -highest.value);
  report_values(run, status, rank);
  return {status};
}

}  // namespace bsf::pagerank
