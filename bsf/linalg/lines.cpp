#include "bsf/linalg/lines.hpp"

#include <array>
#include <limits>
#include <tuple>
#include <utility>

#include "bsf/linalg/large_pages.hpp"

namespace bsf::linalg {
namespace {

constexpr double least_dense = 0.6;

bool is_rising(std::span<const int> indices) {
  int falls = 0;
  for (std::size_t k = 1; k < indices.size(); ++k) falls += indices[k] < indices[k - 1] ? 1 : 0;
  return falls == 0;
}

template <class Item, class Items>
void extend(std::vector<Item>& items, const Items& more) {
  items.insert(items.end(), more.begin(), more.end());
}

}  // namespace

Storage uniform_storage(int width, double density) {
  if (density >= least_dense) return Storage::dense;
  return width <= std::numeric_limits<std::uint16_t>::max() + 1 ? Storage::narrow : Storage::wide;
}

double bytes_per_nonzero(int width, double density) {
  const Storage storage = uniform_storage(width, density);
  if (storage == Storage::dense) return sizeof(double) / density;
  return sizeof(double) + (storage == Storage::narrow ? sizeof(std::uint16_t) : sizeof(int));
}

void Lines::reserve(Index lines, double nonzeros) {
  const double expected = storage_ == Storage::dense ? static_cast<double>(lines) * width_ : nonzeros;
  // A generator's count is an estimate. Mixed pieces are many and small, and grow cheaply if it was too low.
  const auto room = static_cast<std::size_t>(expected + (storage_ == Storage::mixed ? 0 : 8 * std::sqrt(expected)));
  start_.reserve(lines + 1);
  reserve_large(values_, room);
  if (storage_ == Storage::narrow) reserve_large(narrow_indices_, room);
  if (storage_ == Storage::wide || storage_ == Storage::plain) reserve_large(indices_, room);
}

void Lines::append(const LinesView& more) {
  if (storage_ == Storage::plain) {
    const std::int64_t offset = start_.back() - more.start[0];
    for (const std::int64_t end : more.start.subspan(1)) start_.push_back(offset + end);
    extend(indices_, more.indices);
    extend(values_, more.values);
    return;
  }
  std::vector<std::pair<int, double>> entries;
  std::vector<int> sorted_indices;
  std::vector<double> sorted_values;
  for (int j = 0; j < more.size(); ++j) {
    const LinesView line = more.part({j, j + 1});
    if (is_rising(line.indices)) {
      append_sorted(line.indices, line.values);
      continue;
    }
    entries.clear();
    for (std::size_t k = 0; k < line.indices.size(); ++k) entries.emplace_back(line.indices[k], line.values[k]);
    std::ranges::sort(entries);
    sorted_indices.resize(entries.size());
    sorted_values.resize(entries.size());
    for (std::size_t k = 0; k < entries.size(); ++k) std::tie(sorted_indices[k], sorted_values[k]) = entries[k];
    append_sorted(sorted_indices, sorted_values);
  }
}

void Lines::append_units(Range range, double value) {
  for (Index i = range.begin; i < range.end; ++i) append_sorted(std::array{static_cast<int>(i)}, std::array{value});
}

void Lines::append_copy(AnyLine line) {
  if (!line.is_dense()) extend(indices_, std::span(line.indices, line.size));
  extend(values_, std::span(line.values, line.size));
  end_line();
}

void Lines::append_sorted(std::span<const int> indices, std::span<const double> values) {
  const bool is_mixed = storage_ == Storage::mixed;
  const std::int64_t zeros = is_mixed ? std::ranges::count(values, 0.0) : 0;
  const std::int64_t nonzeros = std::ssize(values) - zeros;
  const bool is_dense = storage_ == Storage::dense || (is_mixed && nonzeros > 1 && 2 * nonzeros >= width_);
  if (is_dense && std::ssize(values) < width_) {
    values_.resize(values_.size() + width_);
    for (std::size_t k = 0; k < values.size(); ++k) values_[start_.back() + indices[k]] = values[k];
  } else if (!is_dense && zeros > 0) {
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (values[k] == 0) continue;
      indices_.push_back(indices[k]);
      values_.push_back(values[k]);
    }
  } else {
    if (!is_dense) storage_ == Storage::narrow ? extend(narrow_indices_, indices) : extend(indices_, indices);
    extend(values_, values);
  }
  end_line();
}

void Lines::end_line() {
  start_.push_back(std::ssize(values_));
  if (storage_ == Storage::mixed) index_start_.push_back(std::ssize(indices_));
}

void Lines::set(int j, int index, double value) {
  if (storage_ == Storage::dense || (storage_ == Storage::mixed && length(j) > 0 && (*this)[j].is_dense())) {
    values_[start_[j] + index] = value;
  } else if (storage_ == Storage::narrow) {
    set_sparse(narrow_indices_, j, index, value);
  } else {
    set_sparse(indices_, j, index, value);
  }
}

template <class Integer>
void Lines::set_sparse(std::vector<Integer>& indices, int j, int index, double value) {
  const bool is_mixed = storage_ == Storage::mixed;
  const auto begin = indices.begin() + (is_mixed ? index_start_[j] : start_[j]);
  const auto end = begin + length(j);
  const auto place = storage_ == Storage::plain ? std::find(begin, end, index) : std::lower_bound(begin, end, index);
  const auto entry = values_.begin() + start_[j] + (place - begin);
  const bool is_stored = place != end && *place == index;
  if (is_stored) *entry = value;
  const bool stays = value != 0 || (is_stored && !is_mixed);
  if (stays == is_stored) return;
  if (stays) {
    indices.insert(place, static_cast<Integer>(index));
    values_.insert(entry, value);
  } else {
    indices.erase(place);
    values_.erase(entry);
  }
  for (auto* starts : {&start_, &index_start_}) {
    for (std::size_t later = j + 1; later < starts->size(); ++later) (*starts)[later] += stays ? 1 : -1;
  }
}

}  // namespace bsf::linalg
