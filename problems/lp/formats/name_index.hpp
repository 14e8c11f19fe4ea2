// Finds a row or column by its name.
#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>
#include <utility>
#include <vector>

#include "problems/lp/model.hpp"

namespace bsf::lp {

/// Distinct names, numbered as they are added. Reading a model is mostly looking up names, so this is an open hash
/// table in which a name of up to eight bytes, the usual kind, is its own key and is found without touching its text.
class NameIndex {
 public:
  static constexpr int absent = -1;

  [[nodiscard]] int size() const { return names_.size(); }
  [[nodiscard]] std::string_view operator[](int i) const { return names_[i]; }

  [[nodiscard]] int find(std::string_view name) const { return slots_[slot_of(name, key_of(name))].index; }

  /// Makes a later find() of this name quicker.
  void prefetch(std::string_view name) const { __builtin_prefetch(&slots_[home_of(key_of(name))]); }

  /// The name's number, and whether it is new.
  std::pair<int, bool> insert(std::string_view name);

  /// Adds `stem`, with a suffix such as _2 if it is taken.
  int insert_distinct(std::string_view stem);

  /// A hash of each name, in rising order. Two indices without a common one have no name in common.
  [[nodiscard]] std::vector<std::uint64_t> fingerprints() const;

  Names release() && { return std::move(names_); }

 private:
  struct Slot {
    std::uint64_t key = 0;
    std::uint32_t length = 0;
    int index = absent;
  };

  static constexpr std::uint64_t multiplier = 0x9E3779B97F4A7C15;

  template <class Word>
  static std::uint64_t load(const char* bytes) {
    Word word = 0;
    std::memcpy(&word, bytes, sizeof word);
    return word;
  }

  static std::uint64_t mix(std::uint64_t key) { return (key ^ key >> 29U) * multiplier; }

  static std::uint64_t key_of(std::string_view name) {
    const char* const text = name.data();
    const std::size_t n = name.size();
    if (n == 0) return 0;
    if (n < 4)
      return load<std::uint8_t>(text) | load<std::uint8_t>(text + n / 2) << 8U |
             load<std::uint8_t>(text + n - 1) << 16U;
    if (n <= 8) return load<std::uint32_t>(text) | load<std::uint32_t>(text + n - 4) << 32U;
    std::uint64_t key = n;
    for (std::size_t k = 0; k + 8 < n; k += 8) key = mix(key ^ load<std::uint64_t>(text + k));
    return key ^ load<std::uint64_t>(text + n - 8);
  }

  static std::uint64_t hash_of(std::uint64_t key) { return mix(key * multiplier); }
  [[nodiscard]] std::size_t home_of(std::uint64_t key) const { return hash_of(key) >> shift_; }
  [[nodiscard]] std::size_t after(std::size_t slot) const { return (slot + 1) & (slots_.size() - 1); }

  /// The slot that holds `name`, or the empty one where it belongs.
  [[nodiscard]] std::size_t slot_of(std::string_view name, std::uint64_t key) const {
    for (std::size_t k = home_of(key);; k = after(k)) {
      const Slot& slot = slots_[k];
      if (slot.key == key && slot.length == name.size() && (name.size() <= 8 || names_[slot.index] == name)) return k;
      if (slot.index == absent) return k;
    }
  }

  void grow();

  Names names_;
  std::vector<Slot> slots_ = std::vector<Slot>(64);
  unsigned shift_ = 58;  ///< 64 - log2(slots)
  std::int64_t last_suffix_ = 1;
};

}  // namespace bsf::lp
