#include "bsf/linalg/metis.hpp"

#include <metis.h>

#include <array>
#include <csignal>
#include <limits>
#include <new>
#include <stdexcept>

#include "bsf/error.hpp"
#include "bsf/stop.hpp"

namespace bsf::linalg {
namespace {

/// A graph and the options, in METIS's types.
struct MetisCall {
  explicit MetisCall(const Graph& graph)
      : vertices(graph.columns()),
        start(graph.start.begin(), graph.start.end()),
        neighbours(graph.index.begin(), graph.index.end()),
        result(vertices) {
    BSF_ASSERT(graph.nonzeros() <= std::numeric_limits<idx_t>::max());
    METIS_SetDefaultOptions(options.data());
    options[METIS_OPTION_SEED] = 1;
  }

  // METIS takes over SIGTERM, returns an error when it comes, and does not put the handler's flags back.
  template <class Call>
  std::vector<int> run(const Call& call) {
    struct sigaction handler{};
    sigaction(SIGTERM, nullptr, &handler);
    const int outcome = call();
    sigaction(SIGTERM, &handler, nullptr);
    if (outcome == METIS_ERROR) static_cast<void>(std::raise(SIGTERM));
    Stop().check();
    if (outcome == METIS_ERROR_MEMORY) throw std::bad_alloc();
    if (outcome != METIS_OK) throw std::runtime_error("METIS could not partition the matrix");
    return {result.begin(), result.end()};
  }

  idx_t vertices;
  std::vector<idx_t> start;
  std::vector<idx_t> neighbours;
  std::vector<idx_t> result;
  std::array<idx_t, METIS_NOPTIONS> options{};
};

}  // namespace

std::vector<int> partition_graph(const Graph& graph, int count) {
  if (count < 2 || graph.nonzeros() == 0) return std::vector<int>(graph.columns());
  MetisCall call(graph);
  idx_t constraints = 1;
  idx_t parts = count;
  idx_t cut = 0;
  return call.run([&] {
    return METIS_PartGraphKway(&call.vertices, &constraints, call.start.data(), call.neighbours.data(), nullptr,
                               nullptr, nullptr, &parts, nullptr, nullptr, call.options.data(), &cut,
                               call.result.data());
  });
}

std::vector<int> dissection_positions(const Graph& graph) {
  if (graph.columns() == 0) return {};
  MetisCall call(graph);
  // Vertices with 20 times the mean degree go last, as the linking rows and columns of a model should.
  call.options[METIS_OPTION_PFACTOR] = 200;
  std::vector<idx_t> order(call.vertices);
  return call.run([&] {
    return METIS_NodeND(&call.vertices, call.start.data(), call.neighbours.data(), nullptr, call.options.data(),
                        order.data(), call.result.data());
  });
}

}  // namespace bsf::linalg
