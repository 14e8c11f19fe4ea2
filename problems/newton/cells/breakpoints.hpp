// The breakpoints of a line search, as the ranks report them: a histogram, and the points themselves once they are few.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

namespace bsf::newton {

/// At this length of the step, the curvature along it changes by so much.
struct Breakpoint {
  double length = 0;
  double curvature = 0;
};

/// Cuts the lengths in (low, high] into equal bins. Bin k is (edges[k], edges[k + 1]].
struct Bins {
  static constexpr int count = 64;
  std::array<double, count + 1> edges{};
  double per_length = 0;

  static Bins between(double low, double high) {
    Bins bins{.per_length = count / (high - low)};
    for (int k = 0; k < count; ++k) bins.edges[k] = low + ((high - low) * k / count);
    bins.edges[count] = high;
    return bins;
  }
  [[nodiscard]] bool contains(double length) const { return edges.front() < length && length <= edges.back(); }
  [[nodiscard]] int of(double length) const {
    int bin = std::min(static_cast<int>((length - edges.front()) * per_length), count - 1);
    // The edges decide, since the next round's bracket is made of them.
    while (length <= edges[bin]) --bin;
    while (length > edges[bin + 1]) ++bin;
    return bin;
  }
};

struct Histogram {
  static constexpr double most_listed = 256;
  struct Bin {
    double curvature = 0;
    double slope_loss = 0;  ///< Σ curvature · (the bin's upper edge − length)
  };

  double first_curvature = 0;  ///< That at the length 0.
  double count = 0;
  std::array<Bin, Bins::count> bins{};
  std::vector<Breakpoint> listed;

  [[nodiscard]] bool lists_all() const { return count <= most_listed; }

  /// Returns whether the point lies in the bins.
  bool add(Breakpoint point, const Bins& cut) {
    if (!cut.contains(point.length)) return false;
    const int k = cut.of(point.length);
    bins[k].curvature += point.curvature;
    bins[k].slope_loss += point.curvature * (cut.edges[k + 1] - point.length);
    ++count <= most_listed ? listed.push_back(point) : listed.clear();
    return true;
  }

  void clear() {
    first_curvature = count = 0;
    bins = {};
    listed.clear();
  }
  void merge(const Histogram& other) {
    first_curvature += other.first_curvature;
    count += other.count;
    for (int k = 0; k < Bins::count; ++k)
      bins[k] = {bins[k].curvature + other.bins[k].curvature, bins[k].slope_loss + other.bins[k].slope_loss};
    listed.insert(listed.end(), other.listed.begin(), other.listed.end());
    if (!lists_all()) listed.clear();
  }
};

}  // namespace bsf::newton
