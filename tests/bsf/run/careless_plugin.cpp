// Plugins as a new author writes them, slips included.
#include <Eigen/Core>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <iostream>

#include "bsf/io/input.hpp"
#include "bsf/io/output.hpp"
#include "bsf/parts/lines.hpp"
#include "bsf/plugin.hpp"

namespace {

struct Add {
  using Order = double;
  using Result = double;
  static void map(double factor, double element, double& sum) {
    std::cout << "mapping" << std::endl;
    std::printf("%g\n", element);
    sum += factor * element;
  }
};

/// Three steps, with a file to read and files to write.
struct OwnLoop {
  std::filesystem::path data;
  std::filesystem::path output;
  std::filesystem::path folder;
  std::string nan_in;
  std::string state = "done";
  bool reports = true;

  void declare(bsf::Keys& keys) {
    keys.add("data", data, "A file with the factor");
    keys.add("folder", folder, "A folder that is not used");
    keys.add("output", output, "A file to write, and the stem of others");
    keys.add("nan", nan_in, "Where a NaN turns up").one_of({"job", "values", "list", "figure", "field"});
    keys.add("state", state, "The name under which the state is kept, or none");
    keys.add("reports", reports, "Whether to call report_values");
  }

  void write_outputs(int done) const {
    const std::string stem = output.string();
    bsf::write_file(output, std::to_string(done));
    std::filesystem::remove(stem + ".renamed");
    std::ofstream(stem + ".new") << done;
    std::filesystem::rename(stem + ".new", stem + ".renamed");
    std::ofstream(stem + ".log", std::ios::app) << done;
    int written = -1;
    std::ifstream(stem + ".renamed") >> written;
    if (written != done) throw std::runtime_error("an output does not read back");
  }

  bsf::Outcome solve(bsf::Run& run) const {
    const auto or_nan = [this](const char* place, double number) { return nan_in == place ? NAN : number; };
    double factor = 1;
    if (!data.empty()) std::ifstream(data) >> factor;
    auto list = run.farm().vector(4, 1.0);
    int done = 0;
    const bsf::Kept kept = state == "none" ? bsf::Kept() : run.keep(state, done);
    double greatest = 0;
    for (; done < 3 && run.proceed(); ++done) {
      greatest = std::max(greatest, list.step<Add>(or_nan("job", factor)));
      run.progress({{"greatest", or_nan("figure", greatest)}});
    }
    if (!output.empty()) write_outputs(done);
    run.record("a", or_nan("field", greatest));
    run.record("a.b", sizeof(double));
    run.record("c.d", std::string_view("text"));
    run.record("c", std::vector{1, 2});
    run.record("iterations.inner", Eigen::Vector2d(3, 4));
    const bsf::Status status = done < 3 ? run.stop_status() : bsf::Status::converged;
    if (nan_in == "list") {
      auto values = run.farm().vector(100, or_nan("list", 0));
      bsf::report_values(run, status, values);
    } else if (reports) {
      bsf::report_values(run, status, std::vector{or_nan("values", greatest)});
    }
    return {status};
  }
};

/// It lacks identity(), which is right only if its map sizes the result.
struct NoIdentity {
  enum class Way : std::uint8_t { indexes, adds, sizes };
  Way way = Way::indexes;
  void declare(bsf::Keys& keys) {
    keys.choice("way", way, {{"indexes", Way::indexes}, {"adds", Way::adds}, {"sizes", Way::sizes}}, "What map does");
  }

  using Order = double;
  using Result = std::vector<double>;
  [[nodiscard]] static bsf::Index size() { return 4; }
  [[nodiscard]] Way element(bsf::Index /*index*/) const { return way; }
  [[nodiscard]] static Order start() { return 0; }
  static void map(Order /*order*/, Way how, Result& sums) {
    if (how == Way::sizes) sums.resize(2);
    if (how == Way::indexes) sums.data()[1] += 1;
    for (double& sum : sums) sum += 1;
  }
  [[nodiscard]] static Order next(Order /*order*/, const Result& sums) { return sums.empty() ? 0 : sums[0]; }
  [[nodiscard]] static bool stop(Order /*before*/, Order /*after*/) { return true; }
};

struct Deviation {
  double mean = 0;
  void operator()(double element, bsf::Index /*index*/, std::string& line) const {
    line = std::to_string(element - mean);
  }
};

/// The mean of the numbers in a file, and each one's distance from it.
struct Mean {
  std::filesystem::path file;
  std::filesystem::path output;
  void declare_config(bsf::Keys& config) { config.section("model").add("file", file, "Numbers"); }
  void declare(bsf::Keys& keys) { keys.add("output", output, "A line for each number"); }

  using Order = double;
  using Result = std::array<double, 2>;
  bsf::List<double> list(bsf::Run& run) const {
    const std::string text = bsf::read_text(file);
    return run.farm().deal(std::ssize(text) / 2, [&](bsf::Index k) { return 1.0 * (text[2 * k] - '0'); });
  }
  [[nodiscard]] static Order start() { return 0; }
  static void map(Order /*mean*/, double element, Result& sum) { sum = {sum[0] + element, sum[1] + 1}; }
  [[nodiscard]] static Order next(Order /*mean*/, const Result& sum) { return sum[0] / sum[1]; }
  [[nodiscard]] static bool stop(Order before, Order after) { return before == after; }
  [[nodiscard]] static double objective(const Result& sum) { return sum[0]; }
  void report(bsf::Run& /*run*/, Order mean, bsf::List<double>& numbers) const {
    if (!output.empty()) bsf::write_lines(numbers, output, Deviation{mean});
  }
};

const bsf::Plugin<OwnLoop> own_loop("own_loop", "Has a loop of its own");
const bsf::Plugin<NoIdentity> no_identity("no_identity", "Has a vector as its result, and no identity");
const bsf::Plugin<Mean> mean("mean", "Writes a line for each element");

}  // namespace
