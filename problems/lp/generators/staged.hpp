// A model of like blocks, such as scenarios or periods, after a few linking columns that have entries in all of them.
#pragma once

#include <fmt/format.h>

#include <limits>

#include "bsf/error.hpp"
#include "problems/lp/generators/generator.hpp"
#include "problems/lp/generators/random_words.hpp"

namespace bsf::lp {

class Staged : public Generator {
 public:
  [[nodiscard]] Shape shape() const final {
    return {size_.rows * blocks_, size_.links + (size_.columns * blocks_), 1.0 * size_.nonzeros * blocks_};
  }
  [[nodiscard]] bool by_rows() const final { return false; }
  [[nodiscard]] bool splits_frame() const final { return true; }
  [[nodiscard]] Frame frame() const final { return joined_frame({}); }

  [[nodiscard]] SparseMatrix lines(Range range) const final {
    SparseMatrix matrix{.rows = shape().rows};
    for (auto j = static_cast<int>(range.begin); j < range.end; ++j) {
      if (j >= size_.links) {
        add_column((j - size_.links) / size_.columns, (j - size_.links) % size_.columns, matrix);
      } else {
        for (int block = 0; block < blocks_; ++block) add_link(block, j, matrix);
      }
      matrix.end_column();
    }
    return matrix;
  }

  [[nodiscard]] Frame column_frame(Range range, std::vector<double>&& /*cost*/) const final {
    Frame frame;
    for (auto j = static_cast<int>(range.begin); j < range.end; ++j) {
      if (j % lines_per_poll == 0) stop().check();
      const Column column = j < size_.links ? link(j) : own_column((j - size_.links) % size_.columns);
      frame.cost.push_back(j < size_.links ? column.cost : column.cost / blocks_);
      frame.column_lower.push_back(column.lower);
      frame.column_upper.push_back(column.upper);
    }
    return frame;
  }

  [[nodiscard]] Frame row_frame(std::vector<double>&& /*right_side*/) const final {
    Frame frame{.name = name_};
    for (int i = 0; i < shape().rows; ++i) {
      if (i % lines_per_poll == 0) stop().check();
      const auto [lower, upper] = row_bounds(i / size_.rows, i % size_.rows);
      frame.row_lower.push_back(lower);
      frame.row_upper.push_back(upper);
    }
    return frame;
  }

 protected:
  /// All but `links` are of one block; its nonzeros include those of the links.
  struct Size {
    int links = 0;
    int rows = 0;
    int columns = 0;
    int nonzeros = 0;
  };
  struct Column {
    double cost = 0;  ///< That of a block's column is divided by the number of blocks: the objective has their mean.
    double lower = 0;
    double upper = infinity;
  };

  Staged(std::string name, const char* key, int blocks, Size size, std::uint64_t seed)
      : name_(std::move(name)), blocks_(blocks), size_(size), seed_(seed) {
    const int most = (std::numeric_limits<int>::max() - size.links) / (size.rows + size.columns);
    if (blocks > most) throw InputError({}, fmt::format("`{}` can be {} at most", key, most));
  }

  [[nodiscard]] int blocks() const { return blocks_; }
  void push(SparseMatrix& matrix, int block, int row, double value) const {
    matrix.push((block * size_.rows) + row, value);
  }
  /// Uniform between `low` and `high`.
  [[nodiscard]] double draw(std::uint64_t stream, int item, int block, double low, double high) const {
    return low + ((high - low) * unit_interval(RandomWords(seed_, stream)(item, block)[0]));
  }

 private:
  static constexpr int lines_per_poll = 1 << 16;

  virtual void add_link(int block, int link, SparseMatrix& matrix) const = 0;
  virtual void add_column(int block, int column, SparseMatrix& matrix) const = 0;
  [[nodiscard]] virtual Column link(int link) const = 0;
  [[nodiscard]] virtual Column own_column(int column) const = 0;
  [[nodiscard]] virtual std::pair<double, double> row_bounds(int block, int row) const = 0;

  std::string name_;
  int blocks_;
  Size size_;
  std::uint64_t seed_;
};

}  // namespace bsf::lp
