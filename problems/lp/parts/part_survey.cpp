#include "problems/lp/parts/part_survey.hpp"

#include <algorithm>
#include <cmath>

#include "problems/lp/certificate/units.hpp"

namespace bsf::lp {
namespace {

void report_findings(PartSurvey& survey, ColumnFindings& result) {
  const std::span<const int> rows = survey.waiting_rows().next_level();
  result.waiting_rows.insert(result.waiting_rows.end(), rows.begin(), rows.end());
  for (const int i : std::exchange(survey.search->lowered, {})) {
    if (!survey.is_primal()) result.lowered_rows.push_back({i, survey.row_sizes()[i]});
  }
  result.strictness = std::min(result.strictness, survey.search->found.strictness);
}

}  // namespace

void PartSurvey::open(SurveySide new_side, std::span<const double> row_sizes) {
  side_ = new_side;
  if (is_primal()) {
    search.emplace(std::vector(row_sizes.begin(), row_sizes.end()), model_.columns(),
                   VariableBounds{model_.column_lower, model_.column_upper});
  } else {
    search.emplace(sizes_of_costs(model_), model_.matrix.rows);
  }
}

template <class Visit>
void PartSurvey::for_each_entry(std::span<const int> rows, const Visit& visit) {
  // A pass over all entries spares the memory of a transpose, and a search can have only so many levels this wide.
  constexpr std::size_t most_passes = 16;
  const SparseMatrix& matrix = model_.matrix;
  if (rows.empty()) return;
  const bool makes_pass = !by_rows_ && most_passes * rows.size() >= places_.size();
  if (!makes_pass && !by_rows_) by_rows_ = matrix.transposed();
  for (int place = 0; place < std::ssize(rows); ++place) {
    const int i = rows[place];
    if (i == matrix.rows) {
      for (int j = 0; j < matrix.columns(); ++j) visit(place, j, model_.cost[j]);
    } else if (makes_pass) {
      places_[i] = place;
    } else {
      for (auto k = by_rows_->start[i]; k < by_rows_->start[i + 1]; ++k)
        visit(place, by_rows_->index[k], by_rows_->value[k]);
    }
  }
  if (!makes_pass) return;
  for (int j = 0; j < matrix.columns(); ++j) {
    for (auto k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      if (const int place = places_[matrix.index[k]]; place >= 0) visit(place, j, matrix.value[k]);
    }
  }
  for (const int i : rows) places_[i] = -1;
}

void ColumnFindings::merge(const ColumnFindings& other) {
  waiting_rows.insert(waiting_rows.end(), other.waiting_rows.begin(), other.waiting_rows.end());
  lowered_rows.insert(lowered_rows.end(), other.lowered_rows.begin(), other.lowered_rows.end());
  strictness = std::min(strictness, other.strictness);
}

void StartSurvey::map(const Order& order, ModelPart& part, Result& result) {
  if (order.side == SurveySide::primal) part.survey = std::make_shared<PartSurvey>(part.model);
  PartSurvey& survey = *part.survey;
  survey.open(order.side, order.row_sizes);
  const SparseMatrix& matrix = part.model.matrix;
  if (survey.is_primal()) {
    for (int j = 0; j < matrix.columns(); ++j) {
      const auto has_size = [&](int i) { return order.row_sizes[i] > 0; };
      if (std::ranges::any_of(matrix.indices(j), has_size)) survey.waiting_columns().offer(j);
    }
  } else {
    survey.search->start(matrix);
  }
  report_findings(survey, result);
}

void SurveyColumns::map(const Order& order, ModelPart& part, Result& result) {
  PartSurvey& survey = *part.survey;
  Search& search = *survey.search;
  for (const auto [i, size] : order.row_sizes) survey.row_sizes()[i] = size;
  survey.for_each_entry(order.disagreeing_rows, [&](int place, int j, double entry) {
    search.reconcile(order.disagreeing_rows[place], j, entry);
  });
  if (order.step == Step::constraints) {
    search.size_constraints(part.model.matrix);
  } else if (order.step == Step::own_sizes) {
    search.take_own_sizes(part.model.matrix);
  } else {
    search.size_variables(part.model.matrix, order.step == Step::variables_from_data);
  }
  report_findings(survey, result);
}

void CountRowTerms::map(const Order& rows, ModelPart& part, Result& result, Index number) {
  PartSurvey& survey = *part.survey;
  LineQueue& columns = survey.waiting_columns();
  std::vector<RowTerms> terms(rows.size());
  survey.for_each_entry(rows, [&](int place, int j, double entry) {
    columns.offer(j);
    const double term = survey.term(j, entry);
    RowTerms& row = terms[place];
    row.largest = std::max(row.largest, term);
    if (!Sizes::takes(term)) return;
    ++row.count;
    row.least = std::min(row.least, term);
  });
  for (int place = 0; place < std::ssize(rows); ++place) {
    terms[place].part = static_cast<int>(number);
    terms[place].place = place;
    if (terms[place].largest > 0) result.items.push_back(terms[place]);
  }
}

void SampleRowTerms::map(const Order& order, ModelPart& part, Result& result, Index number) {
  const auto own = std::ranges::equal_range(order.wanted, number, {}, &Wanted::part);
  if (own.empty()) return;
  std::vector<Wanted> ahead(order.rows.size());
  for (const Wanted& wanted : own) ahead[wanted.place] = wanted;
  PartSurvey& survey = *part.survey;
  survey.for_each_entry(order.rows, [&](int place, int j, double entry) {
    const double term = survey.term(j, entry);
    Wanted& row = ahead[place];
    if (row.stride == 0 || !Sizes::takes(term) || row.first-- > 0) return;
    row.first = row.stride - 1;
    result.items.push_back({place, term});
  });
}

void KeepColumnUnits::map(const Order& strictness, ModelPart& part, Result& /*result*/) {
  std::vector<double>& variables = part.survey->search->found.variables;
  if (part.survey->is_primal()) {
    part.units = {.of_column = std::move(variables)};
    return;
  }
  Sizes sizes;
  part.units.typical_price_term.reserve(part.model.columns());
  part.units.of_reduced_cost.reserve(part.model.columns());
  for (int j = 0; j < part.model.columns(); ++j) {
    const double typical = typical_term(part.model.matrix, j, variables, sizes);
    part.units.typical_price_term.push_back(typical);
    part.units.of_reduced_cost.push_back(unit_of_reduced_cost(part.model.cost[j], typical, strictness));
  }
  part.survey.reset();
}

void CountMovingEntries::map(const Order& /*order*/, const ModelPart& part, Result& counts) {
  const Model& model = part.model;
  counts.resize(model.matrix.rows);
  for (int j = 0; j < model.columns(); ++j) {
    if (model.column_lower[j] == model.column_upper[j]) continue;
    for (const int i : model.matrix.indices(j)) ++counts[i];
  }
}

}  // namespace bsf::lp
