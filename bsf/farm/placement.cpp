#include "bsf/farm/placement.hpp"

namespace bsf::detail {
namespace {

/// Handing out on demand costs some tens of microseconds. Shorter steps are levelled by moving elements for good.
constexpr double seconds_worth_demand = 4e-3;
/// Of steps that are too short to read the clock for each, one in so many is timed.
constexpr double seconds_worth_timing = 50e-6;
constexpr std::uint8_t steps_per_sample = 31;

}  // namespace

Placement::Placement(const Partition& home, const ListCode& elements)
    : home_(home),
      has_ranks_(home.ranks() - home.rules.first_worker > 1),
      travels_(elements.travels()),
      can_rebuild_(elements.move != nullptr),
      jobs_(Registry<JobCode>::all().size()) {
  const Index lanes = Index{home.ranks() - home.rules.first_worker} * home.threads;
  if (home.size() <= lanes * std::max<Index>(home.rules.block, 1)) {
    pin(home.size() <= lanes ? "it has no more elements than there are threads"
                             : "it has no more blocks than there are threads");
  } else if (home.active_ranks() < home.ranks() || home.share(home.rules.first_worker).begin > 0) {
    pin("it was not cut among all workers");
  }
}

std::string_view Placement::obstacle() const {
  if (!is_free()) return pinned_for_;
  if (!has_ranks_ || crosses_ranks()) return {};
  return "its elements do not travel whole, and are not as a builder made them; only threads share their work";
}

bool Placement::needs_home(const JobCode& job) const {
  return job.sets_up || job.uses_vectors || (!travels_ && has_builder_ && !job.keeps_elements);
}

void Placement::pin(std::string_view reason) {
  if (is_free()) pinned_for_ = reason;
}

void Placement::begin(const JobCode& job) {
  has_builder_ = has_builder_ && job.keeps_elements;
  if (job.uses_vectors) pin_as_vector();
}

Pacing Placement::pace(int job) {
  const JobCode& code = Registry<JobCode>::all()[job];
  if (!is_free()) return {};
  if (code.builds && has_ranks_ && !travels_ && can_rebuild_) return {Pacing::Way::keeps_builder};
  if (code.sets_up || (home_.threads == 1 && !crosses_ranks())) return {};
  JobPace& last = jobs_[job];
  if (last.seconds < 0 || last.seconds >= seconds_worth_demand)
    return {crosses_ranks() ? Pacing::Way::among_ranks : Pacing::Way::among_threads, 1};
  if (last.seconds >= seconds_worth_timing) return {.weight = 1};
  last.untimed = (last.untimed + 1) % steps_per_sample;
  return {.weight = last.untimed == 0 ? steps_per_sample : std::uint8_t{0}};
}

bool Placement::end_step(int job, Pacing pacing, double seconds) {
  if (pacing.way == Pacing::Way::keeps_builder) {
    has_builder_ = true;
    balancer.restart(seconds / 4);  // A move rebuilds a part of the list.
    return false;
  }
  jobs_[job].seconds = seconds;
  return balancer.add_step(pacing.weight * seconds);
}

}  // namespace bsf::detail
