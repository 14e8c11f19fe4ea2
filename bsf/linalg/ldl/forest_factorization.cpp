// A forest's numbers: each front is assembled, and its pivots eliminated.
#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "bsf/linalg/ldl/forest.hpp"
#include "bsf/linalg/ldl/front.hpp"

namespace bsf::linalg {
namespace {

/// A Schur complement that waits for its parent. It is a square whose upper half is never touched, with the magnitudes
/// as one more column.
class Complement {
 public:
  Complement(int size, const int* places)
      : size_(size), places_(places), values_(std::make_unique_for_overwrite<double[]>((size + Index{1}) * size)) {
    for (int j = 0; j <= size; ++j) std::ranges::fill(stored(j), 0.0);
  }

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] const int* places() const { return places_; }
  [[nodiscard]] Block block() const { return {values_.get(), size_, size_, size_}; }
  [[nodiscard]] double* magnitudes() const { return block().column(size_); }

  [[nodiscard]] Contribution packed() const {
    Contribution all;
    all.reserve((size_ + Index{3}) * size_ / 2);
    for (int j = 0; j <= size_; ++j) all.insert(all.end(), stored(j).begin(), stored(j).end());
    return all;
  }
  void unpack(const Contribution& all) {
    auto next = all.begin();
    for (int j = 0; j <= size_; ++j) next = std::ranges::copy_n(next, std::ssize(stored(j)), stored(j).begin()).in;
  }

 private:
  [[nodiscard]] std::span<double> stored(int j) const {
    return {block().column(j) + (j < size_ ? j : 0), block().column(j) + size_};
  }

  int size_;
  const int* places_;
  std::unique_ptr<double[]> values_;
};

}  // namespace

/// One front, while it is summed and eliminated.
class Forest::Assembly {
 public:
  Assembly(Forest& forest, const Front& front, Threads threads, const Stop& stop)
      : forest_(forest),
        front_(front),
        threads_(front.size() < least_threaded_size ? Threads() : threads),
        stop_(stop),
        panel_{forest.panels_.data() + front.first_value, front.size(), front.pivots, front.size()},
        own_(front.boundary, forest.places_.data() + front.first_row),
        pivots_(forest.pivots_.data() + front.first_pivot),
        magnitudes_(forest.work_.data()) {
    std::fill_n(magnitudes_, front.size(), 0.0);
    for (int k = 0; k < front.pivots; ++k) {
      std::fill(panel_.column(k) + k, panel_.column(k + 1), 0.0);
      panel_.column(k)[k] = pivots_[k];
      magnitudes_[k] = std::abs(pivots_[k]);
    }
    for (Index k = front.entries.begin; k < front.entries.end; ++k)
      panel_.data[forest.entries_[k].place] += forest.entries_[k].value;
  }

  /// F −= a aᵀ / d for each element.
  void add_elements() {
    constexpr int least_dense_size = 24;
    constexpr std::size_t batch = 256;
    const SparseMatrix& elements = forest_.elements_;
    std::vector<int> dense;
    for (auto e = static_cast<int>(front_.elements.begin); e < front_.elements.end; ++e) {
      const std::span<const int> places = elements.indices(e);
      const std::span<const double> values = elements.values(e);
      const double weight = weight_of(e);
      const auto length = static_cast<int>(places.size());
      for (int k = 0; k < length; ++k) magnitudes_[places[k]] += std::abs(weight * values[k] * values[k]);
      if (front_.size() >= least_dense_size && length >= least_dense_element * front_.size()) {
        dense.push_back(e);
        if (dense.size() == batch) add_dense_elements(std::exchange(dense, {}));
        continue;
      }
      if (e % batch == 0) stop_.check();
      for (int j = 0; j < length; ++j) {
        double* __restrict target = column(places[j]);
        const double factor = weight * values[j];
        for (int i = j; i < length; ++i) target[places[i]] -= factor * values[i];
      }
    }
    if (!dense.empty()) add_dense_elements(dense);
  }

  void add(const Complement& child) {
    const int* places = child.places();
    const int size = child.size();
    const Threads threads = size < least_threaded_size ? Threads() : threads_;
    const auto add_columns = [&](Index thread) {
      for (Index j = thread; j < size; j += threads.count()) {
        double* __restrict target = column(places[j]);
        const double* __restrict source = child.block().column(j);
        for (Index i = j; i < size; ++i) target[places[i]] += source[i];
      }
    };
    threads.count() == 1 ? add_columns(0) : threads.for_each(threads.count(), add_columns);
    for (int k = 0; k < size; ++k) magnitudes_[places[k]] += child.magnitudes()[k];
  }

  /// F = L D Lᵀ + the Schur complement
  Complement eliminate() && {
    forest_.replaced_pivots_ += linalg::eliminate(panel_, pivots_, magnitudes_, threads_, stop_);
    subtract_symmetric(own_.block(), panel_.part(front_.pivots, 0, front_.boundary, front_.pivots), pivots_, threads_,
                       stop_);
    std::copy_n(magnitudes_ + front_.pivots, front_.boundary, own_.magnitudes());
    return std::move(own_);
  }

 private:
  static constexpr int least_threaded_size = 200;

  /// Indexed by the front's rows.
  [[nodiscard]] double* column(int j) const {
    return j < front_.pivots ? panel_.column(j) : own_.block().column(j - front_.pivots) - front_.pivots;
  }
  [[nodiscard]] double weight_of(int element) const { return 1 / forest_.pivots_[forest_.pivot_count_ + element]; }

  void add_dense_elements(const std::vector<int>& elements) {
    std::vector<double> values(elements.size() * front_.size());
    const Block block{values.data(), front_.size(), std::ssize(elements), front_.size()};
    std::vector<double> weights;
    for (const int e : elements) {
      forest_.elements_.add_column_to(block.column(std::ssize(weights)), e, 1);
      weights.push_back(weight_of(e));
    }
    subtract_symmetric(panel_, block, weights.data(), threads_, stop_);
    subtract_symmetric(own_.block(), block.part(front_.pivots, 0, front_.boundary, block.columns), weights.data(),
                       threads_, stop_);
  }

  Forest& forest_;
  const Front& front_;
  Threads threads_;
  const Stop& stop_;
  Block panel_;
  Complement own_;
  double* pivots_;
  double* magnitudes_;
};

Contribution Forest::factorize(std::vector<double> diagonal, std::span<const Contribution> arrived, Threads threads,
                               const Stop& stop) {
  constexpr Index fronts_per_poll = 64;
  if (fronts_.empty()) return {};
  pivots_ = std::move(diagonal);
  replaced_pivots_ = 0;
  panels_.resize(fronts_.back().first_value + (std::int64_t{fronts_.back().pivots} * fronts_.back().size()));
  work_.resize(std::ranges::max(fronts_, {}, &Front::size).size());
  std::vector<Complement> waiting;
  for (const Front& front : fronts_) {
    if ((&front - fronts_.data()) % fronts_per_poll == 0) stop.check();
    if (front.contribution >= 0) {
      waiting.emplace_back(front.boundary, places_.data() + front.first_row).unpack(arrived[front.contribution]);
      continue;
    }
    Assembly assembly(*this, front, threads, stop);
    assembly.add_elements();
    for (int child = 0; child < front.children; ++child) {
      assembly.add(waiting.back());
      waiting.pop_back();
    }
    waiting.push_back(std::move(assembly).eliminate());
  }
  return waiting.back().packed();
}

}  // namespace bsf::linalg
