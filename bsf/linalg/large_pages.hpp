#pragma once

#include <sys/mman.h>

#include <memory>
#include <vector>

namespace bsf::linalg {

/// Reserves in large pages, which spare a long array most of its page faults and address translations.
template <class T>
void reserve_large(std::vector<T>& vector, std::size_t count) {
  constexpr std::size_t large_page = std::size_t{2} << 20;
  vector.reserve(count);
  void* begin = vector.data();
  std::size_t bytes = count * sizeof(T);
  if (std::align(large_page, large_page, begin, bytes) != nullptr)
    madvise(begin, bytes / large_page * large_page, MADV_HUGEPAGE);
}

}  // namespace bsf::linalg
