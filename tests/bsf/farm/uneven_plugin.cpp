// The Mandelbrot set as a plain list of rows, whose costs differ widely. For test_balance.py and the benchmarks.
#include <utility>

#include "bsf/plugin.hpp"

namespace {

using bsf::Index;

struct Picture {
  int width = 200;
  int height = 600;
  int depth = 100;
  bool is_even = false;
};

struct Row {
  double imaginary = 0;
  std::vector<int> counts;
};

struct MakeRow {
  Picture picture;
  Row operator()(Index row) const {
    return {picture.is_even ? 0.3 : 1.25 * static_cast<double>(row) / picture.height, {}};
  }
};

struct Escape {
  using Order = Picture;
  using Result = double;
  static void map(const Picture& picture, Row& row, double& brightness) {
    row.counts.clear();
    for (int column = 0; column < picture.width; ++column) {
      const double real = -2 + (2.5 * column / picture.width);
      double x = 0;
      double y = 0;
      int count = 0;
      for (; count < picture.depth && (x * x) + (y * y) <= 4; ++count) {
        const double next = (x * x) - (y * y) + real;
        y = (2 * x * y) + row.imaginary;
        x = next;
      }
      row.counts.push_back(count);
      brightness += 1.0 / count;
    }
  }
};

struct Mandelbrot {
  Picture picture;
  int frames = 1;

  void declare(bsf::Keys& keys) {
    keys.add("width", picture.width, "Pixels").at_least(1);
    keys.add("height", picture.height, "Pixels").at_least(1);
    keys.add("depth", picture.depth, "The most iterations of a point").at_least(1);
    keys.add("even", picture.is_even, "Makes all rows the same");
    keys.add("frames", frames, "How often the picture is computed").at_least(1);
  }

  bsf::Outcome solve(bsf::Run& run) const {
    bsf::List<Row> rows = run.farm().build(picture.height, MakeRow{picture});
    const bsf::Kept kept = run.keep("rows", rows);
    double brightness = 0;
    while (run.iterations() < frames) {
      if (!run.proceed()) return {run.stop_status()};
      brightness = rows.step<Escape>(picture);
    }
    return {bsf::Status::converged, brightness};
  }
};

const bsf::Plugin<Mandelbrot> plugin("mandelbrot", "Counts the escapes of the Mandelbrot set");

}  // namespace
