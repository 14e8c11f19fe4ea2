#include "problems/lp/formats/name_index.hpp"

#include <fmt/format.h>

namespace bsf::lp {

std::pair<int, bool> NameIndex::insert(std::string_view name) {
  const std::uint64_t key = key_of(name);
  Slot& slot = slots_[slot_of(name, key)];
  if (slot.index != absent) return {slot.index, false};
  slot = {key, static_cast<std::uint32_t>(name.size()), size()};
  names_.push_back(name);
  // While the table fits in the cache, it is worth its room to make collisions rare.
  const std::size_t slots_a_name = slots_.size() < 8192 ? 8 : 2;
  if (slots_a_name * static_cast<std::size_t>(size()) > slots_.size()) grow();
  return {size() - 1, true};
}

int NameIndex::insert_distinct(std::string_view stem) {
  auto result = insert(stem);
  while (!result.second) result = insert(fmt::format("{}_{}", stem, ++last_suffix_));
  return result.first;
}

std::vector<std::uint64_t> NameIndex::fingerprints() const {
  std::vector<std::uint64_t> prints(size() + 1);
  std::size_t count = 0;
  for (const Slot& slot : slots_) {
    prints[count] = hash_of(slot.key) ^ slot.length;
    count += slot.index != absent ? 1 : 0;
  }
  prints.pop_back();
  // The slots are in the order of their hashes but for collisions, so insertion sorts them in linear time.
  for (std::size_t k = 1; k < count; ++k) {
    for (std::size_t at = k; at > 0 && prints[at] < prints[at - 1]; --at) std::swap(prints[at], prints[at - 1]);
  }
  return prints;
}

void NameIndex::grow() {
  const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
  --shift_;
  for (const Slot& slot : old) {
    if (slot.index == absent) continue;
    std::size_t k = home_of(slot.key);
    while (slots_[k].index != absent) k = after(k);
    slots_[k] = slot;
  }
}

}  // namespace bsf::lp
