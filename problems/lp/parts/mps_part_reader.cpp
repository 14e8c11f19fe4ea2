#include "problems/lp/parts/mps_part_reader.hpp"

#include <algorithm>
#include <limits>

#include "problems/lp/formats/opening.hpp"

namespace bsf::lp {
namespace {

constexpr Index no_end = std::numeric_limits<Index>::max();

detail::FilePlace place_in(const detail::InputFile& file, Index offset) {
  return {file.identity.path, file.identity.name, offset, offset};
}

}  // namespace

MpsPartReader::MpsPartReader(MpsPlan plan, const Stop& stop)
    : plan_(std::move(plan)),
      options_{.relax = plan_.relax, .stop = stop, .sense = plan_.sense},
      lines_(std::in_place, place_in(plan_.file, 0), true, stop),
      builder_(*lines_, options_),
      reader_(*lines_, builder_) {
  builder_.held_remarks = &held_;
}

void MpsPartReader::require(bool is_usual) const {
  if (!is_usual) throw InputError({plan_.file.identity.name}, "the file cannot be read in parts");
}

void MpsPartReader::enter(Index offset) {
  offset_ = offset;
  lines_.emplace(place_in(plan_.file, offset), true, options_.stop);
}

// Returns the offset of COLUMNS.
Index MpsPartReader::read_head() {
  require(read_opening(*lines_, builder_, format_of_name(plan_.file.identity.name)) == Format::mps);
  while (true) {
    const auto header = reader_.read_section(plan_.longest_head);
    require(header && header->section != MpsSection::bounds && header->section != MpsSection::end);
    reader_.open_section(*header);
    if (header->section == MpsSection::columns) return lines_->line_offset();
  }
}

std::optional<MpsHeader> MpsPartReader::read_up_to(Index end) {
  const auto header = reader_.read_section(end);
  require(header || lines_->line_offset() == end);
  return header;
}

// Stops at BOUNDS or ENDATA, and does not open it.
MpsHeader MpsPartReader::read_other_sections(MpsHeader header) {
  while (header.section != MpsSection::bounds && header.section != MpsSection::end) {
    require(header.section != MpsSection::rows && header.section != MpsSection::columns &&
            header.section != MpsSection::objective);
    reader_.open_section(header);
    header = *read_up_to(no_end);
  }
  return header;
}

void MpsPartReader::read_columns(Index part, std::optional<bool> starts_fixed, ColumnsReport& report) {
  const Index columns = read_head();
  const MpsProbe probe(plan_.file, options_.stop);
  const Range share = split_evenly(probe.end_of_columns(columns) - columns, plan_.parts)[part];
  if (part > 0) {
    enter(probe.next_column(columns + share.begin));
    const bool guess = reader_.fixed_so_far && probe.looks_fixed(columns) && probe.looks_fixed(columns + share.begin);
    reader_.fixed_so_far = starts_fixed.value_or(guess);
  }
  report.starts_fixed = reader_.fixed_so_far;
  if (const auto header = read_up_to(part + 1 < plan_.parts ? probe.next_column(columns + share.end) : no_end)) {
    report.has_bounds = read_other_sections(*header).section == MpsSection::bounds;
    report.next_header = lines_->line_offset();
  }
  // Such a name would start a comment in the other parts.
  for (int j = 0; j < builder_.columns.size(); ++j) require(!builder_.columns[j].starts_with('$'));
  end_stage(StagedRemark::Stage::reading);
  report.segment = segment();
  report.ends_fixed = reader_.fixed_so_far;
  report.ends_among_integers = reader_.columns().ends_among_integers();
  report.is_read = true;
}

bool MpsPartReader::begins_here(const BoundsBlock& block) const {
  return std::ranges::any_of(block.names,
                             [&](const std::string& name) { return builder_.columns.find(name) != NameIndex::absent; });
}

std::vector<BlockReport> MpsPartReader::read_bounds(std::span<const BoundsBlock> blocks,
                                                    const std::vector<bool>& for_all, bool starts_fixed) {
  held_.clear();
  builder_.has_noted_relaxation = false;
  reader_.fixed_so_far = starts_fixed;
  MpsColumns& columns = reader_.columns();
  columns.share_bounds();
  std::vector<BlockReport> reports;
  for (Index k = 0; k < std::ssize(blocks); ++k) {
    const bool is_last = k + 1 == std::ssize(blocks);
    if (!for_all[k] && !begins_here(blocks[k]) && (is_last || !begins_here(blocks[k + 1]))) continue;
    enter(blocks[k].offset);
    if (k == 0) {
      const auto header = read_up_to(no_end);
      require(lines_->line_offset() == blocks[k].offset);
      reader_.open_section(*header);
    }
    const bool was_fixed = reader_.fixed_so_far;
    const FirstSet set = columns.bound_set();
    const bool has_ended = read_up_to(is_last ? no_end : blocks[k + 1].offset).has_value();
    reports.push_back({k, segment(), columns.take_lookups(),
                       was_fixed != reader_.fixed_so_far || set != columns.bound_set(),
                       has_ended ? std::optional(lines_->line_offset()) : std::nullopt});
    if (has_ended) break;
  }
  return reports;
}

void MpsPartReader::read_rest(Index offset) {
  enter(offset);
  const MpsHeader header = read_other_sections(*read_up_to(no_end));
  require(header.section == MpsSection::end);
  reader_.open_section(header);
  reader_.read_trailer();
}

void MpsPartReader::end_stage(StagedRemark::Stage stage) {
  for (Remark& remark : std::exchange(held_, {})) remarks.push_back({stage, std::move(remark)});
}

Model MpsPartReader::finish(bool starts_among_integers, bool is_closing) {
  plan_.file.identity.require_seen();
  end_stage(StagedRemark::Stage::reading);
  if (is_closing) reader_.finish_rows();
  end_stage(StagedRemark::Stage::rows);
  if (starts_among_integers) reader_.columns().mark_first_columns_integer();
  reader_.finish_columns();
  end_stage(StagedRemark::Stage::columns);
  if (is_closing) reader_.finish_objective();
  end_stage(StagedRemark::Stage::objective);
  fingerprints = builder_.columns.fingerprints();
  Model model = std::move(builder_).finish();
  require(!builder_.has_converted_names);
  return model;
}

}  // namespace bsf::lp
