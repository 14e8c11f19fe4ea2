#include "bsf/linalg/distributed/axis.hpp"

#include <fmt/format.h>

#include <memory>
#include <stdexcept>

#include "bsf/farm/pattern.hpp"

namespace bsf::linalg {
namespace {

int source_itself(int source) { return source; }

struct Permute {
  struct Order {
    Reads<double> from;
    Writes<double> to;
  };
  using Result = Nothing;
  static void map(const Order& order, int source, Result& /*result*/, Index i) { order.to[i] = order.from[source]; }
};

struct SetSources {
  static constexpr bool sets_up = true;
  struct Order {
    Index first = 0;
    std::span<const int> sources;  ///< Empty for the identity.
  };
  using Result = Nothing;
  static void map(const Order& order, int& source, Result& /*result*/, Index i) {
    source = order.sources.empty() ? static_cast<int>(i) : order.sources[i - order.first];
  }
};

}  // namespace

std::vector<int> detail::inverse_of(std::span<const int> order) {
  std::vector<int> places(order.size());
  for (int place = 0; place < std::ssize(order); ++place) places[order[place]] = place;
  return places;
}

void Axis::renumber(std::span<const int> originals) {
  const auto dealt = [&](std::span<const int> sources) {
    List<int> list = farm_->open<int>(partition_);
    for (int rank = 0; rank < partition_.ranks(); ++rank) {
      const Range share = partition_.share(rank);
      if (share.size() > 0) list.visit<SetSources>(share, {share.begin, sources.subspan(share.begin, share.size())});
    }
    return list;
  };
  originals_ = dealt(originals);
  places_ = dealt(detail::inverse_of(originals));
}

List<double> Axis::permuted(const List<double>& vector, List<int>& sources) const {
  if (vector.size() != size()) {
    throw std::invalid_argument(
        fmt::format("the vector has {} entries, where the matrix has {}", vector.size(), size()));
  }
  List<double> result = farm_->open<double>(partition_);
  const Pattern pattern = pattern_of<source_itself>(*farm_, sources, vector);
  sources.step<Permute>({{vector, pattern}, result});
  return result;
}

List<double> Axis::arrange(List<double> original) {
  if (is_renumbered()) return permuted(original, originals_);
  if (original.partition().bounds == partition_.bounds) return original;
  List<int> identity = farm_->open<int>(partition_);
  identity.step<SetSources>();
  return permuted(original, identity);
}

List<double> Axis::restore(List<double> arranged) {
  return is_renumbered() ? permuted(arranged, places_) : std::move(arranged);
}

Kept Axis::keep(Run& run, std::string name, List<double>& arranged) {
  if (!is_renumbered()) return run.keep(std::move(name), arranged);
  const auto saved = std::make_shared<List<double>>(vector());
  Kept kept = run.keep(std::move(name), *saved, [this, saved, &arranged] { *saved = permuted(arranged, places_); });
  if (kept.resumed()) arranged = permuted(*saved, originals_);
  return kept;
}

}  // namespace bsf::linalg
