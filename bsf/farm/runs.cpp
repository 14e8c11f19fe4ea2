#include "bsf/farm/runs.hpp"

#include <algorithm>

namespace bsf::detail {
namespace {

auto first_ending_after(const Runs& runs, Index index) {
  return std::ranges::partition_point(runs, [&](Range run) { return run.end <= index; });
}

}  // namespace

void append(Runs& runs, Range run, Index widest_gap) {
  if (!runs.empty() && run.begin <= runs.back().end + widest_gap) {
    runs.back().end = std::max(runs.back().end, run.end);
  } else {
    runs.push_back(run);
  }
}

Runs united(const Runs& one, const Runs& other) {
  Runs sorted(one.size() + other.size());
  std::ranges::merge(one, other, sorted.begin(), {}, &Range::begin, &Range::begin);
  Runs all;
  for (const Range run : sorted) append(all, run);
  return all;
}

Runs within(const Runs& runs, Range range) {
  Runs inside;
  if (range.size() <= 0) return inside;
  for (auto run = first_ending_after(runs, range.begin); run != runs.end() && run->begin < range.end; ++run)
    inside.push_back(overlap(*run, range));
  return inside;
}

Runs without(const Runs& runs, const Runs& left_out) {
  Runs rest;
  for (Range run : runs) {
    for (auto gap = first_ending_after(left_out, run.begin); gap != left_out.end() && gap->begin < run.end; ++gap) {
      if (gap->begin > run.begin) rest.push_back({run.begin, gap->begin});
      run.begin = gap->end;
    }
    if (run.size() > 0) rest.push_back(run);
  }
  return rest;
}

Index count_entries(const Runs& runs) {
  Index count = 0;
  for (const Range run : runs) count += run.size();
  return count;
}

}  // namespace bsf::detail
