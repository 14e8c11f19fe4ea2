// Quantiles of the sizes that a line's neighbours suggest for it.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "problems/lp/model.hpp"

namespace bsf::lp {

class Sizes {
 public:
  /// The distance between the samples of a line.
  static std::int64_t stride_for(std::int64_t length) {
    return 1 + ((length - 1) / static_cast<std::int64_t>(most_samples));
  }

  /// Whether a size is positive and finite, without a branch.
  static bool takes(double size) {
    return static_cast<bool>(static_cast<int>(size > 0) & static_cast<int>(size < infinity));
  }

  /// Takes size_of(k) for k in [begin, end).
  template <class SizeOf>
  Sizes& gather(std::int64_t begin, std::int64_t end, const SizeOf& size_of) {
    if (std::ssize(sizes_) < end - begin) sizes_.resize(end - begin);
    double* sizes = sizes_.data();
    std::size_t count = 0;
    double least = infinity;
    for (std::int64_t k = begin; k < end; ++k) {
      const double size = size_of(k);
      const bool counts = takes(size);
      sizes[count] = size;
      count += static_cast<std::size_t>(counts);
      least = std::min(least, counts ? size : infinity);
    }
    count_ = count;
    least_ = count == 0 ? 0 : least;
    return *this;
  }

  /// Takes only those that the quantiles would look at, unless some of them do not count.
  template <class SizeOf>
  Sizes& gather_sample(std::int64_t begin, std::int64_t end, const SizeOf& size_of) {
    const std::int64_t stride = stride_for(end - begin);
    const std::int64_t samples = (end - begin + stride - 1) / stride;
    gather(0, samples, [&](std::int64_t k) { return size_of(begin + (k * stride)); });
    return std::cmp_equal(count_, samples) ? *this : gather(begin, end, size_of);
  }

  /// Each is 0 if there are no sizes. Of a long line, the quantiles are those of an even sample.
  [[nodiscard]] double least() const { return least_; }
  [[nodiscard]] double median() const { return quantile(2); }
  [[nodiscard]] double lower_quartile() const { return quantile(4); }

 private:
  static constexpr std::size_t most_samples = 9;

  // The greatest sample that has no more than `rank` below it. Counting has no branches to mispredict, as sorting has.
  [[nodiscard]] double quantile(std::size_t parts) const {
    if (count_ <= parts) return least_;
    const std::size_t stride = 1 + ((count_ - 1) / most_samples);
    const std::size_t rank = (count_ - 1) / stride / parts;
    double found = 0;
    for (std::size_t k = 0; k < count_; k += stride) {
      std::size_t below = 0;
      for (std::size_t other = 0; other < count_; other += stride) below += sizes_[other] < sizes_[k] ? 1 : 0;
      found = std::max(found, below <= rank ? sizes_[k] : 0);
    }
    return found;
  }

  std::vector<double> sizes_;
  std::size_t count_ = 0;
  double least_ = 0;
};

}  // namespace bsf::lp
