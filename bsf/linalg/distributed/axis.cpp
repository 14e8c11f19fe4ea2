#include "bsf/linalg/distributed/axis.hpp"

#include <fmt/format.h>

#include <memory>
#include <stdexcept>

#include "bsf/farm/pattern.hpp"
#include "bsf/linalg/cholesky/symmetric_matrix.hpp"
#include "bsf/parts/scatter.hpp"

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

struct NumberSources {
  static constexpr bool sets_up = true;
  using Order = Nothing;
  using Result = Nothing;
  static void map(const Order& /*order*/, int& source, Result& /*result*/, Index i) { source = static_cast<int>(i); }
};

}  // namespace

void Axis::renumber(std::span<const int> originals) {
  originals_ = farm_->open<int>(partition_);
  places_ = farm_->open<int>(partition_);
  scatter(originals, originals_);
  scatter(inverse_of(originals), places_);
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
  identity.step<NumberSources>();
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
