#include "bsf/farm/farm.hpp"

#include <fmt/format.h>

namespace bsf {

ListHandle::ListHandle(Farm& farm, int kind, Index count, std::span<const double> weights)
    : ListHandle(farm, kind, Partition::make(farm.layout(), count, weights)) {}

ListHandle::ListHandle(Farm& farm, int kind, Partition partition)
    : farm_(&farm),
      partition_(std::move(partition)),
      cut_(partition_.digest()),
      last_results_(Registry<JobCode>::all().size()) {
  const Layout& layout = farm.layout();
  BSF_ASSERT(partition_.threads == layout.threads &&
             std::ssize(partition_.bounds) == (layout.ranks * layout.threads) + 1);
  BSF_ASSERT(partition_.bounds.front() == 0 && std::ranges::is_sorted(partition_.bounds));
  std::vector<bool>& in_use = farm.engine().list_in_use_;
  number_ = static_cast<int>(std::find(in_use.begin(), in_use.end(), false) - in_use.begin());
  if (number_ == std::ssize(in_use)) in_use.push_back(false);
  farm.engine().open(number_, kind, partition_);
  in_use[number_] = true;
}

ListHandle& ListHandle::operator=(ListHandle&& other) noexcept {
  std::swap(farm_, other.farm_);
  std::swap(number_, other.number_);
  std::swap(partition_, other.partition_);
  std::swap(cut_, other.cut_);
  std::swap(last_results_, other.last_results_);
  return *this;
}

ListHandle::~ListHandle() {
  if (farm_ == nullptr) return;
  for (int job = 0; job < std::ssize(last_results_); ++job) {
    const void* result = last_results_[job];
    if (result != nullptr && Registry<JobCode>::all()[job].result_has_nan(result)) farm_->job_with_nan_ = job;
  }
  farm_->engine().close(number_);
  farm_->engine().list_in_use_[number_] = false;
}

/// It goes through the wire, which takes along what spans point to.
struct ListHandle::OrderCopy {
  std::unique_ptr<Workspace> workspace;
  Writer writer;
};

const void* ListHandle::copy_order(int job, const void* order) {
  order_copy_ = std::make_shared<OrderCopy>(OrderCopy{Registry<JobCode>::all()[job].make_workspace(), Writer()});
  order_copy_->workspace->write_order(order_copy_->writer, order);
  Reader reader(order_copy_->writer.head());
  return order_copy_->workspace->read_order(reader);
}

void* ListHandle::step_erased(int job, const void* order) {
  if (farm_ == nullptr)
    throw std::invalid_argument("a job cannot run on a list that was never built, or was moved from");
  try {
    return last_results_[job] = farm_->engine().step(number_, job, order);
  } catch (const detail::JobFailure& failure) {
    farm_->throw_original(failure);
  }
}

void* ListHandle::visit_erased(int job, const void* order, Range range) {
  const auto refuse = [&](const std::string& cause) {
    const std::string elements = range.size() == 1 ? fmt::format("element {}", range.begin)
                                                   : fmt::format("the range [{}, {})", range.begin, range.end);
    throw std::invalid_argument(
        fmt::format("job {} cannot visit {}: {}", Registry<JobCode>::all()[job].name(), elements, cause));
  };
  if (range.size() <= 0) refuse("it is empty");
  if (range.begin < 0 || range.end > size()) refuse(fmt::format("the list has {} elements", size()));
  const int rank = partition_.owner(range.begin);
  if (const Index end = partition_.share(rank).end; range.end > end) {
    refuse(fmt::format("a visit goes to one rank, and another's share begins at {}", end));
  }
  try {
    return last_results_[job] = farm_->engine().visit(number_, job, order, rank, range);
  } catch (const detail::JobFailure& failure) {
    farm_->throw_original(failure);
  }
}

Farm::Farm(Engine& engine, const FarmSettings& settings)
    : engine_(&engine),
      layout_{engine.ranks(), settings.threads > 0 ? settings.threads : engine.default_threads(),
              settings.dedicated_master} {}

Repetition Farm::repeat_erased(int loop, void* body, std::int64_t most, const Stop& stop) {
  try {
    return engine_->repeat(loop, body, most, stop);
  } catch (const detail::JobFailure& failure) {
    throw_original(failure);
  }
}

void Farm::throw_original(const detail::JobFailure& failure) {
  last_failure_ = failure;
  std::rethrow_exception(failure.original);
}

void Farm::rethrow_with_place() const {
  if (last_failure_ && last_failure_->original == std::current_exception())
    throw std::runtime_error(last_failure_->what());
  throw;
}

std::vector<Range> Farm::batches(const Partition& partition) {
  constexpr Index batches_per_rank = 16;
  std::vector<Range> result;
  for (int rank = 0; rank < partition.ranks(); ++rank) {
    const Range share = partition.share(rank);
    for (const Range part : split_evenly(share.size(), batches_per_rank)) {
      if (part.size() > 0) result.push_back({share.begin + part.begin, share.begin + part.end});
    }
  }
  return result;
}

}  // namespace bsf
