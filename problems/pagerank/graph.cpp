#include "problems/pagerank/graph.hpp"

#include <fmt/format.h>

#include "bsf/hash.hpp"
#include "bsf/io/text.hpp"
#include "bsf/parts/edges.hpp"

namespace bsf::pagerank {
namespace {

using linalg::DistributedMatrix;
using linalg::Triplet;

constexpr Index most_nodes = linalg::MatrixShape::longest_side;

Triplet entry_of(const Edge& link) { return {static_cast<int>(link.to), static_cast<int>(link.from), 1}; }

/// A node has up to 2·degree links to it, from nodes on a ring within `reach`.
struct LinksTo {
  Index nodes = 0;
  Index degree = 0;
  Index reach = 0;
  std::uint64_t seed = 0;

  void operator()(Index node, linalg::LineWriter& row) const {
    Index draw = node * ((2 * degree) + 1);
    const auto up_to = [&](Index most) {
      return static_cast<Index>(uniform(seed, draw++) * static_cast<double>(most + 1));
    };
    for (Index left = up_to(2 * degree); left > 0; --left) {
      const Index source = node - reach + up_to(2 * reach);
      row.add(source + (source < 0 ? nodes : 0) - (source >= nodes ? nodes : 0), 1);
    }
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

DistributedMatrix Graph::links(Run& run) {
  const auto require_memory = [&](double links, double bytes_per_link) {
    constexpr double bytes_per_node = 48;
    run.require_memory((bytes_per_link * links) + (bytes_per_node * static_cast<double>(nodes)));
  };
  if (file.empty()) {
    const double links = static_cast<double>(nodes) * degree;
    require_memory(links, sizeof(double) + sizeof(int));
    const LinksTo row{nodes, degree, std::min(reach, nodes / 2), seed};
    return DistributedMatrix::from_rows(run.farm(), {nodes, nodes, links}, row, options);
  }
  EdgeList read = read_edges(run.farm(), file, run.stop());
  if (read.edges.size() == 0) throw InputError({file.string()}, "the file holds no link");
  if (read.largest_node >= most_nodes) {
    throw InputError({file.string()},
                     fmt::format("node numbers must be below {}; number the nodes from 0 up", most_nodes));
  }
  nodes = read.largest_node + 1;
  require_memory(static_cast<double>(read.edges.size()), sizeof(Triplet));
  run.identify([&] { return read.edges.step<DigestLinks>(); });
  List<Triplet> entries = linalg::triplets_of<entry_of>(run.farm(), read.edges);
  read.edges = {};
  return DistributedMatrix::from_entries(run.farm(), {nodes, nodes}, std::move(entries), options);
}

DistributedMatrix Graph::transitions(Run& run, double products) {
  options.products = products;
  options.stop = run.stop();
  DistributedMatrix matrix = links(run);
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
