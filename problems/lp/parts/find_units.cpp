#include "problems/lp/parts/find_units.hpp"

#include <algorithm>
#include <numeric>

#include "problems/lp/parts/part_survey.hpp"

namespace bsf::lp {
namespace {

/// Calls take(row, its samples, its terms in all parts) for each of `rows`.
template <class Take>
void sample_rows(List<ModelPart>& parts, std::span<const int> rows, const Take& take) {
  if (rows.empty()) return;
  const std::vector<RowTerms> counted = std::move(parts.step<CountRowTerms>(rows).items);
  std::vector<RowTerms> totals(rows.size());
  for (const RowTerms& terms : counted) {
    RowTerms& total = totals[terms.place];
    total.count += terms.count;
    total.least = std::min(total.least, terms.least);
    total.largest = std::max(total.largest, terms.largest);
  }
  std::vector<SampleRowTerms::Wanted> wanted;
  std::vector<int> before(rows.size());
  for (const RowTerms& terms : counted) {
    const auto stride = static_cast<int>(Sizes::stride_for(totals[terms.place].count));
    const int first = (stride - (before[terms.place] % stride)) % stride;
    if (first < terms.count) wanted.push_back({terms.part, terms.place, first, stride});
    before[terms.place] += terms.count;
  }
  std::vector<Nonzero> samples = std::move(parts.step<SampleRowTerms>({rows, wanted}).items);
  std::ranges::sort(samples, {}, &Nonzero::index);
  Sizes sizes;
  auto end = samples.begin();
  for (int place = 0; place < std::ssize(rows); ++place) {
    const auto begin = end;
    end = std::find_if(begin, samples.end(), [&](const Nonzero& sample) { return sample.index != place; });
    take(rows[place], sizes.gather(0, end - begin, [&](std::int64_t k) { return begin[k].value; }), totals[place]);
  }
}

/// The master's side of a search: it sizes the rows, and tells the parts.
class PartedLevels : public SearchLevels {
 public:
  double strictness = 1;

 protected:
  PartedLevels(List<ModelPart>& parts, const std::vector<double>& row_sizes)
      : parts_(parts), waiting_rows_(row_sizes) {}

  const ColumnFindings& take(const ColumnFindings& findings) {
    for (const int i : findings.waiting_rows) waiting_rows_.offer(i);
    strictness = std::min(strictness, findings.strictness);
    return findings;
  }
  const ColumnFindings& step_columns(SurveyColumns::Step step) {
    return take(parts_.step<SurveyColumns>({step, std::exchange(changed_, {}), std::exchange(disagreeing_, {})}));
  }

  List<ModelPart>& parts_;
  LineQueue waiting_rows_;
  std::vector<Nonzero> changed_;
  std::vector<int> disagreeing_;
};

class PrimalLevels final : public PartedLevels {
 public:
  PrimalLevels(List<ModelPart>& parts, std::vector<double> sizes)
      : PartedLevels(parts, sizes), sizes_(std::move(sizes)) {}

  void start() override { take(parts_.step<StartSurvey>({SurveySide::primal, sizes_})); }
  void size_variables(bool from_data) override {
    step_columns(from_data ? SurveyColumns::Step::variables_from_data : SurveyColumns::Step::variables);
  }
  bool size_constraints() override {
    const std::span<const int> level = waiting_rows_.next_level();
    sample_rows(parts_, level, [&](int i, const Sizes& samples, const RowTerms& terms) {
      changed_.push_back({i, samples.median()});
      if (Search::disagrees(changed_.back().value, terms.largest)) disagreeing_.push_back(i);
    });
    return !level.empty();
  }
  void take_own_sizes() override { step_columns(SurveyColumns::Step::own_sizes); }

 private:
  std::vector<double> sizes_;
};

class DualLevels final : public PartedLevels {
 public:
  DualLevels(List<ModelPart>& parts, int rows) : PartedLevels(parts, std::vector<double>(rows)), rows_({}, rows) {}

  void start() override {
    take(parts_.step<StartSurvey>({SurveySide::dual}));
    level_ = waiting_rows_.next_level();
  }
  void size_variables(bool from_data) override {
    sample_rows(parts_, level_, [&](int i, const Sizes& samples, const RowTerms& terms) {
      rows_.set_variable(i, samples.median(), from_data && terms.count > 0 ? terms.least : 0);
      changed_.push_back({i, duals()[i]});
    });
    strictness = std::min(strictness, rows_.found.strictness);
  }
  bool size_constraints() override {
    for (const auto [i, size] : step_columns(SurveyColumns::Step::constraints).lowered_rows) {
      duals()[i] = std::min(duals()[i], size);
      changed_.push_back({i, duals()[i]});
    }
    level_ = waiting_rows_.next_level();
    return !level_.empty() || !changed_.empty();
  }
  void take_own_sizes() override {}

  std::vector<double>& duals() { return rows_.found.variables; }

 private:
  Search rows_;
  std::span<const int> level_;
};

}  // namespace

RowUnits find_units(List<ModelPart>& parts, const Frame& frame) {
  RowUnits units;
  PrimalLevels primal(parts, sizes_of_rows(frame));
  primal.search();
  units.strictness = primal.strictness;
  std::vector<int> rows_and_objective(frame.rows() + 1);
  std::iota(rows_and_objective.begin(), rows_and_objective.end(), 0);
  sample_rows(parts, rows_and_objective, [&](int /*row*/, const Sizes& samples, const RowTerms& /*terms*/) {
    units.typical_terms.push_back(samples.lower_quartile());
  });
  units.typical_cost_term = units.typical_terms.back();
  units.typical_terms.pop_back();
  parts.step<KeepColumnUnits>(primal.strictness);
  for (const int count : parts.step<CountMovingEntries>()) units.is_constant.push_back(count == 0);

  DualLevels dual(parts, frame.rows());
  dual.search();
  parts.step<KeepColumnUnits>(dual.strictness);
  units.of_duals = std::move(dual.duals());
  return units;
}

}  // namespace bsf::lp
