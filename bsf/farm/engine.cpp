#include "bsf/farm/engine.hpp"

#include "bsf/farm/team.hpp"

namespace bsf {

void Engine::note(int job, std::string line) {
  if (is_noted(job)) return;
  if (job >= std::ssize(is_noted_)) is_noted_.resize(job + 1);
  is_noted_[job] = true;
  notes_.push_back(std::move(line));
}

Repetition Engine::repeat(int loop, void* body, std::int64_t most, const Stop& stop) {
  const auto iterate = Registry<detail::LoopCode>::all()[loop].iterate;
  Repetition done;
  do {
    done = {done.iterations + 1, iterate(body, Team(*this))};
  } while (!done.has_ended && done.iterations < most && !stop.reason());
  return done;
}

}  // namespace bsf
