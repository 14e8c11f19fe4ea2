#include "problems/auto/choice.hpp"

#include <algorithm>
#include <cmath>

#include "problems/lp/column_facts.hpp"

namespace bsf::automatic {
namespace {

constexpr Choice by_default{fallback_method, "the general choice"};
constexpr Choice for_tall{"nslp", "dense, with far more rows than columns"};
constexpr Choice for_wide{"newton", "wide, with long columns that would fill a basis", 150};

// Below this size the simplex method ends in milliseconds, and at a vertex.
constexpr double least_nonzeros = 50'000;
constexpr double widest_spread = 100;

bool is_tall_and_dense(const lp::Shape& shape) {
  const double entries = static_cast<double>(shape.rows) * shape.columns;
  return shape.nonzeros >= least_nonzeros && shape.rows >= 10.0 * shape.columns && shape.nonzeros >= entries / 4;
}

/// Whether a sample of the entries looks random: most differ in size, but not by orders of magnitude. Where they
/// repeat, as in covering and flow models, bases stay sparse and the optimum is degenerate; where they are spread,
/// Newton's systems are ill-conditioned. Both suit the simplex method.
bool are_varied(std::vector<double> sizes) {
  for (double& size : sizes) size = std::abs(size);
  std::ranges::sort(sizes);
  const std::size_t tenth = sizes.size() / 10;
  if (sizes.empty() || sizes[sizes.size() - 1 - tenth] > widest_spread * sizes[tenth]) return false;
  return 2 * (std::unique(sizes.begin(), sizes.end()) - sizes.begin()) > std::ssize(sizes);
}

std::int64_t sampling_stride(double nonzeros) {
  constexpr std::int64_t samples = 1000;
  return std::max<std::int64_t>(static_cast<std::int64_t>(nonzeros) / samples, 1);
}

bool is_wide_and_unstructured(lp::Source& source) {
  const lp::Shape& shape = source.shape();
  if (shape.nonzeros < least_nonzeros || shape.rows < 100 || shape.columns < 2.0 * shape.rows) return false;
  if (shape.nonzeros < 5.0 * shape.columns) return false;
  if (source.recipe() == nullptr) return are_varied(lp::sample_entries(source, sampling_stride(shape.nonzeros)));
  const auto generator = lp::make_generator(*source.recipe());
  // This comes before the method's memory check, so long lines are sampled sparingly.
  const Index lines = generator->line_count();
  const auto sampled = static_cast<Index>(std::clamp(1e6 * static_cast<double>(lines) / shape.nonzeros, 1.0, 20.0));
  const lp::SparseMatrix first = generator->lines({0, std::min(lines, sampled)});
  std::vector<double> sample;
  lp::sample_entries(first, 0, sampling_stride(static_cast<double>(first.nonzeros())), sample);
  return are_varied(std::move(sample));
}

}  // namespace

Choice choose_for_solving(lp::Source& source) {
  if (is_tall_and_dense(source.shape())) return for_tall;
  return is_wide_and_unstructured(source) ? for_wide : by_default;
}

Choice choose_for_tracking(const lp::Model& model) {
  const lp::Shape shape{model.rows(), model.columns(), static_cast<double>(model.matrix.nonzeros())};
  return is_tall_and_dense(shape) ? for_tall : by_default;
}

}  // namespace bsf::automatic
