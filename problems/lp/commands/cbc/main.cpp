// bsf-cbc: bsf behind CBC's command line, so that PuLP, Pyomo and linopy use it as they are.
#include <algorithm>

#include "bsf/cli/program.hpp"
#include "bsf/farm/clock.hpp"
#include "bsf/io/output.hpp"
#include "bsf/io/text.hpp"
#include "bsf/run/problem.hpp"
#include "problems/lp/commands/cbc/answer.hpp"
#include "problems/lp/formats/basis_file.hpp"
#include "problems/lp/formats/read.hpp"
#include "problems/lp/method.hpp"
#include "problems/lp/summary.hpp"

namespace bsf::lp {
namespace {

// Pyomo reads the first number as CBC's version, and before 2.10.2 would flip the signs of a maximization. Its
// APPSI interface looks for it on line 2.
constexpr std::string_view banner =
    "bsf-cbc solves linear programs with bsf, and speaks the command line of CBC 2.10.8\nVersion: 2.10.8\n";
constexpr std::string_view usage =
    "Usage: bsf-cbc MODEL [max] [sec SECONDS] [threads N] [method NAME] [set KEY=VALUE] solve [printingOptions all] "
    "[solution FILE] [basisIn FILE] [basisOut FILE]\n";

// APPSI fails on an answer that lists no rows, so even the shortest time limit leaves this long to read them.
constexpr double least_reading_seconds = 0.5;

void answer(const Frame& frame, const Solution& solution, const CbcRequest& request) {
  if (!request.solution.empty()) write_cbc_solution(frame, solution, request);
  print(cbc_log(frame, solution));
}

// Stopped outside a method's iterations leaves no point, but still a status.
Solution solve_until_stopped(Method& method, Run& run, Source& source) {
  try {
    return solve(method, run, source);
  } catch (const Stopped& stopped) {
    return {.status = stopped.status};
  }
}

void write_basis(const Frame& frame, const Basis& basis, Run& run, const std::filesystem::path& path) {
  if (basis.empty()) return run.log(path.string() + " is not written, since the solve ended without a basis");
  write_file(path, format_basis(frame, basis));
}

void solve_and_answer(Method& method, Run& run, const CbcRequest& request) {
  const auto note = [&run](const std::string& line) { run.log(line); };
  const Stop stop(std::max(run.stop().deadline(), now() + least_reading_seconds));
  Source source(
      read_model(request.model, {.relax = request.relax, .stop = stop, .note = note, .sense = request.sense}));
  run.log(summarize(source));
  const Solution solution = solve_until_stopped(method, run, source);
  if (solution.status == Status::infeasible) run.log(explain_infeasibility(source.frame(), solution));
  answer(source.frame(), solution, request);
  if (!request.basis_out.empty()) write_basis(source.frame(), solution.basis, run, request.basis_out);
}

// Of the methods that `auto` picks from, only the simplex method reads a basis and is sure to end with one.
std::string method_for(const CbcRequest& request) {
  const bool uses_basis = !request.basis_in.empty() || !request.basis_out.empty();
  return uses_basis && equal_ignoring_case(request.method, "auto") ? "simplex" : request.method;
}

void serve(Cluster& cluster, const CbcRequest& request) {
  const RunOptions options{.assignments = request.assignments, .quiet = request.quiet};
  Node config{.kind = Node::Kind::map};
  options.apply_to(config);
  const std::string method_name = method_for(request);
  const bool starts_warm = !request.basis_in.empty() && equal_ignoring_case(method_name, "simplex");
  if (starts_warm) config.set("parameters.read_basis", Node::scalar(request.basis_in.string(), {"basisIn"}));
  RunSettings settings;
  std::optional<Run> run;  // A method may hold lists, which must go before the farm.
  const std::unique_ptr<Method> method = make_method(method_name, {"bsf-cbc"});
  Keys keys;
  settings.declare(keys);
  method->declare(parameters_of(keys));
  keys.read(config);
  if (request.solution != "stdout") require_writable(request.solution);
  require_distinct(request.solution, request.model);
  require_writable(request.basis_out);
  for (const auto& other : {request.model, request.solution}) require_distinct(request.basis_out, other);
  run.emplace(cluster, settings, options, config);
  std::string ignored;
  for (const std::string& word : request.ignored) ignored += " " + word;
  if (!ignored.empty()) run->log("Ignored, since only CBC has a use for it:" + ignored);
  if (!request.basis_in.empty() && !starts_warm) run->log("basisIn is ignored, since only the simplex method reads it");
  try {
    solve_and_answer(*method, *run, request);
  } catch (const Stopped& stopped) {
    answer({}, {.status = stopped.status}, request);
  }
}

// Every outcome of a solve is exit code 0: the modelling tools read it from the solution file.
int cbc_main(Cluster& cluster, const std::vector<std::string>& arguments) {
  const CbcRequest request = parse_cbc_arguments(std::span(arguments).subspan(1));
  print(banner);
  if (request.asks_for_ampl) {
    print("No match for AMPL: bsf-cbc reads MPS and LP files only\n");
  } else if (request.model.empty()) {
    if (!request.solution.empty()) throw InputError({"bsf-cbc"}, "there is no model to solve");
    print(usage);
  } else {
    serve(cluster, request);
  }
  return 0;
}

}  // namespace
}  // namespace bsf::lp

int main(int argc, char** argv) { return bsf::run_program(argc, argv, bsf::lp::cbc_main, {bsf::Joins::own_job}); }
