#include "problems/lp/parts/read_in_parts.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "problems/lp/parts/mps_jobs.hpp"

namespace bsf::lp {
namespace {

constexpr Index fingerprints_a_step = 1 << 17;
/// So many bytes before COLUMNS are not worth counting.
constexpr Index short_head = 1 << 14;

/// A lane reads one block of BOUNDS more than its own, and looks at the first line of every block.
Index blocks_of_bounds(Index parts) { return std::max<Index>(std::min<Index>(32 * parts, 1024), 2 * parts); }

/// The master's side. A step of it returns false if the file is to be left to read_model().
class PartedReading {
 public:
  PartedReading(Farm& farm, MpsPlan plan, const ReadOptions& options)
      : farm_(farm),
        plan_(std::move(plan)),
        options_(options),
        parts_(farm.open<ModelPart>(Partition::make(farm.layout(), plan_.parts, {}))) {}

  std::unique_ptr<PartedModel> run() && {
    if (!read_columns() || !read_bounds() || !finish() || !has_distinct_names()) return nullptr;
    make_remarks();
    parts_.step<CloseMpsPart>({ranges_, finished_.row_frame.rows(), finished_.row_frame.sense});
    return std::make_unique<PartedModel>(farm_, std::move(parts_), std::move(finished_.row_frame), std::move(ranges_),
                                         finished_.nonzeros);
  }

 private:
  /// A part that has guessed its layout wrongly is read again. Each round settles at least the first such part.
  bool read_columns() {
    ReadMpsColumns::Order order{plan_};
    reports_.resize(plan_.parts);
    do {
      order.time = TimeLeft(options_.stop);
      for (const auto& [part, report] : parts_.step<ReadMpsColumns>(order).items) reports_[part] = report;
      order.again.clear();
      bool is_fixed = reports_.front().starts_fixed;
      for (Index part = 0; part < plan_.parts; ++part) {
        const ColumnsReport& report = reports_[part];
        if (report.starts_fixed != is_fixed) order.again.push_back({part, is_fixed});
        if (order.again.empty() && !report.is_read) return false;
        if (report.next_header && order.again.empty()) {
          reports_.resize(part + 1);  // The later lanes began beyond COLUMNS.
          rest_ = *report.next_header;
          for (const ColumnsReport& each : reports_) lines_in_[each.segment.offset] += each.segment.lines;
          return true;
        }
        if (report.starts_fixed && !report.ends_fixed) is_fixed = false;
      }
    } while (!order.again.empty());
    return false;
  }

  /// Bounds mostly follow the order of the columns, so a lane first reads only the blocks that seem to be its own.
  /// All lanes read a block in which some column was not found, and all blocks if they depend on each other.
  bool read_bounds() {
    if (!reports_.back().has_bounds) return true;
    ReadMpsBounds::Order order{
        .blocks = MpsProbe(plan_.file, options_.stop).cut_bounds(rest_, blocks_of_bounds(used())),
        .starts_fixed = reports_.back().ends_fixed,
        .parts = used()};
    order.for_all.resize(order.blocks.size());
    order.for_all.front() = true;
    while (true) {
      const std::vector<bool> tried = order.for_all;
      const bool reads_all = std::ranges::count(tried, false) == 0;
      const ReadMpsBounds::Result& result = parts_.step<ReadMpsBounds>(order);
      std::vector<std::optional<BlockReport>> blocks(tried.size());
      bool needs_all = result.has_failed;
      for (const BlockReport& report : result.blocks) {
        auto& block = blocks[report.block];
        block ? void(block->lookups.found += report.lookups.found) : void(block = report);
        const bool ends_early = report.next_header && report.block + 1 < std::ssize(blocks);
        needs_all = needs_all || (!reads_all && (ends_early || (report.changes_state && report.block > 0)));
      }
      const auto last = std::ranges::find_if(blocks, [](const auto& block) { return block && block->next_header; });
      if (last != blocks.end()) blocks.erase(last + 1, blocks.end());
      bool is_complete = !needs_all;
      for (std::size_t k = 0; k < blocks.size(); ++k) {
        if (blocks[k] && blocks[k]->lookups.found == blocks[k]->lookups.all) continue;
        is_complete = false;
        order.for_all[k] = true;
      }
      if (is_complete) {
        for (const auto& block : blocks) lines_in_[block->segment.offset] += block->segment.lines;
        rest_ = *blocks.back()->next_header;
        return true;
      }
      if (needs_all) order.for_all.assign(tried.size(), true);
      if (order.for_all == tried) return false;
    }
  }

  bool finish() {
    FinishMpsPart::Order order{.starts_among_integers = {false}, .rest = rest_};
    for (Index part = 0; part + 1 < used(); ++part) {
      order.starts_among_integers.push_back(
          reports_[part].ends_among_integers.value_or(order.starts_among_integers.back()));
    }
    lines_in_.try_emplace(rest_);
    finished_ = std::move(parts_.step<FinishMpsPart>(order));
    if (finished_.has_failed) return false;
    for (const Index columns : finished_.columns) {
      const Index first = ranges_.empty() ? 0 : ranges_.back().end;
      ranges_.push_back({first, first + columns});
    }
    return ranges_.back().end <= options_.limits.columns && finished_.row_frame.rows() <= options_.limits.rows &&
           finished_.entries <= options_.limits.nonzeros;
  }

  bool has_distinct_names() {
    const Index steps = 1 + (ranges_.back().end / fingerprints_a_step);
    const std::uint64_t width = std::numeric_limits<std::uint64_t>::max() / steps;
    for (Index step = 0; step < steps; ++step) {
      options_.stop.check();
      const std::uint64_t last =
          step + 1 < steps ? ((step + 1) * width) - 1 : std::numeric_limits<std::uint64_t>::max();
      const std::vector<std::uint64_t>& prints = parts_.step<MergeFingerprints>({step * width, last});
      if (std::ranges::adjacent_find(prints) != prints.end()) return false;
    }
    return true;
  }

  [[nodiscard]] Index true_line(Index number) const {
    Index before = 0;
    Index line = 0;
    for (auto segment = lines_in_.begin(); segment != lines_in_.end() && segment->first < number; ++segment) {
      line = before + number - segment->first;
      before += segment->second;
    }
    return line;
  }

  /// Each is made once, though several parts may make it, each with a name of its own for an example.
  void make_remarks() {
    if (!options_.note) return;
    std::ranges::stable_sort(finished_.remarks, {}, [](const StagedRemark& staged) {
      return std::pair(staged.stage, staged.stage == StagedRemark::Stage::reading ? staged.remark.line : 0);
    });
    std::set<std::string> made;
    for (const auto& [stage, remark] : finished_.remarks) {
      if (!made.insert(remark.text.substr(0, remark.text.find('\'', 1))).second) continue;
      options_.note(InputError({plan_.file.identity.name, true_line(remark.line)}, remark.text).what());
    }
  }

  /// The parts up to the closing one.
  [[nodiscard]] Index used() const { return std::ssize(reports_); }

  Farm& farm_;
  MpsPlan plan_;
  const ReadOptions& options_;
  List<ModelPart> parts_;
  std::vector<ColumnsReport> reports_;
  Index rest_ = 0;                   ///< The offset of the first header that has not been read.
  std::map<Index, Index> lines_in_;  ///< The segments, by their offsets.
  FinishMpsPart::Result finished_;
  std::vector<Range> ranges_;
};

}  // namespace

std::unique_ptr<PartedModel> read_in_parts(Farm& farm, const std::filesystem::path& path, const ReadOptions& options) {
  std::error_code ignored;
  if (path == "-" || !std::filesystem::is_regular_file(path, ignored)) return nullptr;
  try {
    const detail::InputFile file = detail::Inputs(path, detail::Inputs::Kind::text, options.stop).files.front();
    const InputLimits& limits = options.limits.input;
    const auto bytes = static_cast<std::uint64_t>(file.identity.bytes);
    if (!file.plain || bytes > limits.file_bytes || limits.line_bytes < InputLimits().line_bytes) return nullptr;
    // Every lane holds the rows' names, and together they should not take more of a node than the columns do.
    const double lanes_on_node = std::max(1.0, farm.lanes() * farm.engine().share_on_node());
    const Index longest_head =
        std::max<Index>(short_head, static_cast<Index>(static_cast<double>(bytes) / lanes_on_node));
    return PartedReading(farm, {file, options.relax, options.sense, farm.lanes(), longest_head}, options).run();
  } catch (const InputError&) {
    return nullptr;
  }
}

}  // namespace bsf::lp
