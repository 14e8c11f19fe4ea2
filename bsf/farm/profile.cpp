#include "bsf/farm/profile.hpp"

#include "bsf/farm/clock.hpp"
#include "bsf/farm/job_code.hpp"
#include "bsf/farm/network.hpp"

namespace bsf {
namespace {

// The processor's time stamp costs a fraction of a reading of the clock, which is most of the cost of a small step.
#ifdef __x86_64__
constexpr bool has_cycles = true;
std::uint64_t cycles() { return __builtin_ia32_rdtsc(); }
#else
constexpr bool has_cycles = false;
std::uint64_t cycles() { return 0; }
#endif

}  // namespace

double Stopwatch::ticks() const {
  return counts_cycles_ ? static_cast<double>(static_cast<std::int64_t>(cycles() - first_cycle_)) : now() - start_;
}

void Stopwatch::restart(std::size_t most_events, bool running) {
  running_ = running;
  profile_ = {};
  profile_.jobs.resize(Registry<JobCode>::all().size());
  profile_.events.reserve(most_events);
  most_events_ = most_events;
  counts_cycles_ = has_cycles && !is_simulated();
  start_ = now();
  first_cycle_ = cycles();
  last_ = 0;
}

void Stopwatch::change_weight(int weight) {
  if (running_ && weight_ == 0) last_ = ticks();
  weight_ = weight;
}

void Stopwatch::count_lap(int job, Phase phase) {
  const double time = ticks();
  profile_.jobs[job].seconds[static_cast<std::size_t>(phase)] += weight_ * (time - last_);
  if (profile_.events.size() < most_events_) {
    profile_.events.push_back({last_, static_cast<float>(time - last_), static_cast<std::int16_t>(job), phase});
  } else if (most_events_ > 0) {
    ++profile_.events_dropped;
  }
  last_ = time;
}

Profile Stopwatch::profile() const {
  Profile profile = profile_;
  if (!counts_cycles_ || last_ <= 0) return profile;
  const double tick = (now() - start_) / ticks();
  for (JobProfile& job : profile.jobs) {
    for (double& seconds : job.seconds) seconds *= tick;
  }
  for (TraceEvent& event : profile.events) {
    event.begin *= tick;
    event.seconds *= static_cast<float>(tick);
  }
  return profile;
}

}  // namespace bsf
