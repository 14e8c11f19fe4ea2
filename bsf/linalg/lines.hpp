// Some rows or columns of a matrix, stored back to back so that a pass over them is one streaming read.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "bsf/farm/partition.hpp"
#include "bsf/linalg/line.hpp"
#include "bsf/linalg/sparse_matrix.hpp"

namespace bsf::linalg {

enum class Storage : std::uint8_t {
  plain,   ///< 32-bit indices, in the order given. In the other storages they rise.
  narrow,  ///< 16-bit indices.
  wide,    ///< 32-bit indices.
  dense,   ///< No indices.
  mixed    ///< A line that is at least half full is dense. The others are as in `wide`, and store no zeros.
};

/// The one of narrow, wide and dense that reads fastest, for lines of `width` entries.
Storage uniform_storage(int width, double density);
/// In that storage.
double bytes_per_nonzero(int width, double density);

/// Compressed lines in someone else's memory. `start` has one entry more than there are lines, and need not begin
/// at zero; `indices` and `values` begin at the first line's entries.
struct LinesView {
  std::span<const std::int64_t> start;
  std::span<const int> indices;
  std::span<const double> values;

  /// The columns of `matrix`.
  static LinesView of(const SparseMatrix& matrix) { return {matrix.start, matrix.index, matrix.value}; }
  [[nodiscard]] int size() const { return static_cast<int>(start.size()) - 1; }
  [[nodiscard]] LinesView part(Range lines) const {
    const auto first = start[lines.begin] - start[0];
    const auto count = start[lines.end] - start[lines.begin];
    return {start.subspan(lines.begin, lines.size() + 1), indices.subspan(first, count), values.subspan(first, count)};
  }
};

class Lines {
 public:
  Lines() = default;
  Lines(Storage storage, int width) : storage_(storage), width_(width) {}

  template <class Wire>
  void wire(Wire& wire) {
    wire(storage_, width_, start_, index_start_, narrow_indices_, indices_, values_);
  }

  [[nodiscard]] Storage storage() const { return storage_; }
  /// The entries of a line, zeros included.
  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] int size() const { return static_cast<int>(start_.size()) - 1; }
  /// The stored entries of line j.
  [[nodiscard]] int length(Index j) const { return static_cast<int>(start_[j + 1] - start_[j]); }
  /// All stored entries, line by line.
  [[nodiscard]] std::span<const double> values() const { return values_; }
  [[nodiscard]] std::span<double> values() { return values_; }

  /// Makes room for about so much.
  void reserve(Index lines, double nonzeros);
  void append(const LinesView& more);
  /// Appends the line value·eᵢ for each i of `range`.
  void append_units(Range range, double value);
  /// For mixed storage: appends the line in the form that it has.
  void append_copy(AnyLine line);
  /// Sets one entry of line j. One that is new, or that mixed storage drops, moves all later ones.
  void set(int j, int index, double value);

  /// For plain and wide storage.
  [[nodiscard]] SparseLine<int> sparse(int j) const { return sparse(indices_, j); }
  /// Likewise: the indices of all stored entries.
  [[nodiscard]] std::span<const int> indices() const { return indices_; }
  /// For mixed storage.
  [[nodiscard]] AnyLine operator[](Index j) const {
    return {indices_.data() + index_start_[j], values_.data() + start_[j], length(j),
            index_start_[j] != index_start_[j + 1]};
  }

  /// For every storage but mixed: calls body(line_at), where line_at(j) gives line j in the type that suits it.
  template <class Body>
  void with_lines(Body body) const {
    if (storage_ == Storage::narrow) {
      body([this](int j) { return sparse(narrow_indices_, j); });
    } else if (storage_ == Storage::dense) {
      body([this](int j) { return DenseLine{values_.data() + start_[j], width_}; });
    } else {
      body([this](int j) { return sparse(j); });
    }
  }

  /// The same for every storage.
  template <class Body>
  void with_any_lines(Body body) const {
    if (storage_ != Storage::mixed) return with_lines(body);
    body([this](int j) { return (*this)[j]; });
  }

  /// For every storage but mixed: calls body(j, line j) for each j of `list`, fetching the lines ahead.
  template <class List, class Body>
  void for_each(const List& list, Body body) const {
    constexpr std::size_t ahead = 2;
    constexpr std::int64_t cached_entries = 1 << 17;
    const bool fetches = start_.back() > std::max(cached_entries, std::int64_t{16} * size());
    with_lines([&](auto line_at) {
      for (std::size_t at = 0; at < list.size(); ++at) {
        if (fetches && at + ahead < list.size()) line_at(list[at + ahead]).prefetch();
        body(list[at], line_at(list[at]));
      }
    });
  }

 private:
  template <class Integer>
  [[nodiscard]] SparseLine<Integer> sparse(const std::vector<Integer>& indices, int j) const {
    return {indices.data() + start_[j], values_.data() + start_[j], length(j)};
  }
  void append_sorted(std::span<const int> indices, std::span<const double> values);
  void end_line();
  template <class Integer>
  void set_sparse(std::vector<Integer>& indices, int j, int index, double value);

  Storage storage_ = Storage::mixed;
  int width_ = 0;
  std::vector<std::int64_t> start_{0};        ///< Of each line in values_.
  std::vector<std::int64_t> index_start_{0};  ///< Of each line in indices_, for mixed storage; else start_ serves.
  std::vector<std::uint16_t> narrow_indices_;
  std::vector<int> indices_;
  std::vector<double> values_;
};

}  // namespace bsf::linalg
