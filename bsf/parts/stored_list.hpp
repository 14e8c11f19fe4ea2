// A list as a state of a checkpoint: chunks of elements in the wire format, which any lane can find and check.
#pragma once

#include "bsf/parts/write_part.hpp"

namespace bsf::detail {

struct LoadOrder {
  FileIdentity file;
  std::vector<Chunk> chunks;
  Index first = 0;       ///< The first element of the first chunk.
  Index offset = 0;      ///< Of the first chunk in the file.
  bool carried = false;  ///< There is one chunk, and the master has read it into `bytes`.
  std::string bytes;
  double seconds_left = 0;  ///< Until the time limit.
};

/// Is given the bytes of a chunk, and which elements they hold.
using LoadChunk = std::function<void(Reader&, Range)>;

void load_part(const LoadOrder& order, Range range, const LoadChunk& load);

template <class Element>
struct LoadPart {
  static constexpr bool sets_up = true;
  using Order = LoadOrder;
  using Result = Nothing;
  static void map_range(const Order& order, std::span<Element> elements, Result& /*result*/, Range range) {
    load_part(order, range, [&](Reader& reader, Range chunk) {
      if constexpr (is_flat<Element>()) {
        const Range part = overlap(chunk, range);
        const auto* stored = static_cast<const std::byte*>(reader.view(nullptr, chunk.size() * sizeof(Element)));
        std::memcpy(static_cast<void*>(&elements[part.begin - range.begin]),
                    stored + (part.begin - chunk.begin) * sizeof(Element), part.size() * sizeof(Element));
      } else {
        Element of_another_lane{};
        for (Index index = chunk.begin; index < chunk.end; ++index) {
          read(reader, range.contains(index) ? elements[index - range.begin] : of_another_lane);
        }
      }
    });
  }
};

/// A list with its type erased. The list must outlive it.
struct StoredList {
  PrintedList printed;
  /// Runs the order on a range of one rank, or on the whole list if the range is empty.
  std::function<void(const LoadOrder&, Range)> load;
};

template <class Element>
StoredList stored(List<Element>& list) {
  return {printed(list, WirePrinter<Element>{}), [&list](const LoadOrder& order, Range range) {
            using Job = LoadPart<Element>;
            range.size() > 0 ? list.template visit<Job>(range, order) : list.template step<Job>(order);
          }};
}

}  // namespace bsf::detail
