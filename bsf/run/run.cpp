#include "bsf/run/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bsf/farm/clock.hpp"
#include "bsf/io/limits.hpp"
#include "bsf/run/model_identity.hpp"

namespace bsf {
namespace {

std::string problem_name(const Node& config) {
  const Node* name = config.find("problem");
  return name != nullptr ? name->text : "";
}

}  // namespace

Run::Run(Engine& engine, const RunSettings& settings, RunOptions options, Node config)
    : settings_(settings),
      options_(std::move(options)),
      config_(std::move(config)),
      start_(now()),
      farm_(engine, settings.farm),
      stop_(start_ + settings.time_limit.value_or(std::numeric_limits<double>::infinity())),
      result_{.problem = problem_name(config_), .ranks = engine.ranks(), .threads = farm_.layout().threads},
      progress_(options_.quiet),
      checkpoints_(options_.checkpoint, options_.resume, result_.problem, settings.checkpoint_seconds) {
  result_.iterations = checkpoints_.resumed_iterations();
  engine.start_profile(!options_.trace.empty());
}

Location Run::where(std::string_view key) const {
  while (config_.find(key) == nullptr)
    key = key.substr(0, key.find('.') == std::string_view::npos ? 0 : key.rfind('.'));
  return config_.find(key)->where;
}

bool Run::proceed() {
  loaded();
  for (const std::string& line : farm_.engine().take_notes()) log(line);
  if (!has_kept_) warn_of_nothing_kept();
  std::optional<Status> reason = stop_.reason();
  const std::int64_t done = result_.iterations - checkpoints_.resumed_iterations();
  if (!reason && settings_.iteration_limit && done >= *settings_.iteration_limit) reason = Status::iteration_limit;
  if (reason) {
    stop_status_ = *reason;
    checkpoints_.save(result_.iterations);
    return false;
  }
  if (result_.iterations >= allowed_end_) {
    stop_status_ = Status::iteration_limit;
    return false;
  }
  checkpoints_.save_if_due(result_.iterations);
  ++result_.iterations;
  farm_.take_job_with_nan();  // A run that goes on has dealt with it.
  return true;
}

void Run::warn_of_nothing_kept() {
  if (!checkpoints_.in_use() || std::exchange(has_warned_of_nothing_kept_, true)) return;
  warn(fmt::format("the plugin names no state with run.keep, so {}",
                   options_.resume.empty() ? "--checkpoint saves nothing" : "--resume starts from the beginning"));
}

bool Run::repeat_erased(const std::function<Repetition(std::int64_t, const Stop&)>& loop,
                        const std::function<void()>& show) {
  constexpr double most_seconds_away = 0.25;
  while (proceed()) {
    const std::int64_t before = result_.iterations - 1;
    // Growing batches give the history a few early points, and cost a logarithmic number of orders.
    std::int64_t most = std::min((15 * before) + 1, allowed_end_ - before);
    if (settings_.iteration_limit)
      most = std::min(most, *settings_.iteration_limit - (before - checkpoints_.resumed_iterations()));
    const double away =
        checkpoints_.in_use() ? std::min(most_seconds_away, settings_.checkpoint_seconds) : most_seconds_away;
    const Repetition done = loop(most, Stop(std::min(stop_.deadline(), now() + away)));
    result_.iterations = before + done.iterations;
    if (show) show();
    if (done.has_ended) return true;
  }
  return false;
}

double Run::seconds() const { return now() - start_; }

void Run::loaded() {
  if (loaded_at_) return;
  farm_.engine().loaded();
  loaded_at_ = seconds();
}

void Run::solved() {
  farm_.engine().solved();
  solved_at_ = seconds();
}

void Run::progress(std::initializer_list<Figure> figures) {
  nan_figure_.reset();
  for (const Figure& figure : figures) {
    if (std::isnan(figure.value)) nan_figure_.emplace(figure.name);
  }
  progress_.offer(result_.iterations, figures);
}

Status Run::vet_values(Status status, bool has_nan) {
  values_have_nan_ = has_nan;
  return has_nan && is_definite(status) ? Status::numerical_error : status;
}

void Run::deliver(const std::function<void()>& write) {
  has_delivered_ = true;
  try {
    write();
  } catch (const std::runtime_error&) {
    if (!result_.output_failure) result_.output_failure = std::current_exception();
  }
}

void Run::record(std::string_view name, Field value, Shown shown) {
  std::erase(result_.json_only, name);
  if (shown == Shown::json_only) result_.json_only.emplace_back(name);
  const auto found = std::ranges::find_if(result_.fields, [&](const auto& field) { return field.first == name; });
  if (found != result_.fields.end()) {
    found->second = std::move(value);
  } else {
    result_.fields.emplace_back(name, std::move(value));
  }
}

bool Run::has_recorded(std::string_view name) const {
  return std::ranges::any_of(result_.fields, [&](const auto& field) { return field.first == name; });
}

void Run::require_memory(double shared_bytes, double master_bytes) const {
  constexpr double gib = 1 << 30;
  const double needed = shared_bytes * farm_.engine().share_on_node() + master_bytes;
  if (needed < gib / 64 && !settings_.memory_gib) return;  // Not worth reading the system's figures.
  const double available = settings_.memory_gib ? *settings_.memory_gib * gib : available_memory();
  if (needed <= available) return;
  throw InputError(where("model"), fmt::format("this model needs about {:.3g} GiB of memory on a node, but {:.3g} GiB "
                                               "are available",
                                               needed / gib, available / gib));
}

void Run::identify(const std::function<std::uint64_t()>& digest) {
  if (checkpoints_.in_use()) checkpoints_.identify(digest());
}

Kept Run::keep_erased(std::string name, Checkpoints::Save save, const Checkpoints::Load& load) {
  return start_keeping([&] { return checkpoints_.keep(std::move(name), std::move(save), load); });
}

Kept Run::keep_erased(std::string name, detail::StoredList list, std::function<void()> refresh) {
  return start_keeping([&] { return checkpoints_.keep(std::move(name), std::move(list), std::move(refresh), stop_); });
}

Kept Run::start_keeping(const std::function<Kept()>& keep) {
  has_kept_ = true;
  if (!checkpoints_.in_use()) return {};
  if (!checkpoints_.is_identified()) {
    checkpoints_.identify(default_digests_ ? default_digests_() : std::vector{digest_of_spelling(config_)});
  }
  Kept kept = keep();
  if (kept.resumed()) log(fmt::format("Resuming after iteration {}", checkpoints_.resumed_iterations()));
  return kept;
}

// A NaN fails every comparison, so it passes a stopping test such as !(change > tolerance). The other definite
// statuses rest on more than such a test. A figure may be NaN for "unknown", so it counts only where it is all there
// is.
std::optional<std::string> Run::find_nan(const Outcome& outcome) {
  if (!is_definite(outcome.status)) return std::nullopt;
  if (!std::isfinite(outcome.objective.value_or(0))) return "The objective is not a finite number";
  if (values_have_nan_.value_or(false)) return "The values hold a NaN";
  if (outcome.status != Status::converged) return std::nullopt;
  if (const auto job = farm_.take_job_with_nan()) {
    return fmt::format("The last result of job {} holds a NaN", Registry<JobCode>::all()[*job].name());
  }
  if (outcome.objective || values_have_nan_.has_value()) return std::nullopt;
  if (nan_figure_) return fmt::format("The last figure {} is a NaN", quoted(*nan_figure_));
  for (const auto& [name, field] : result_.fields) {
    if (std::visit([](const auto& content) { return has_nan(content); }, field))
      log(fmt::format("The field {} holds a NaN", quoted(name)));
  }
  return std::nullopt;
}

RunResult Run::finish(const Outcome& outcome) {
  result_.outcome = outcome;
  if (const auto cause = find_nan(outcome)) {
    log(*cause);
    result_.outcome = {Status::numerical_error};
  }
  const bool has_iterated = result_.iterations > checkpoints_.resumed_iterations();
  if (!has_kept_ && !checkpoints_.is_identified() && is_definite(outcome.status)) warn_of_nothing_kept();
  if (!options_.resume.empty() && has_iterated && !is_stopped(outcome.status) && !checkpoints_.has_restored() &&
      !has_warned_of_nothing_kept_) {
    warn(fmt::format("{} held none of the states that this run keeps, so it started from the beginning",
                     options_.resume.string()));
  }
  if (is_stopped(outcome.status)) checkpoints_.save_start();
  if (!solved_at_) solved();
  result_.total_seconds = seconds();
  result_.load_seconds = loaded_at_.value_or(0);
  result_.solve_seconds = *solved_at_ - result_.load_seconds;
  result_.history = progress_.take_history();
  result_.profiles = farm_.engine().profiles();
  for (const std::string& line : farm_.engine().take_notes()) log(line);
  if (farm_.layout().dynamic_balance) {
    std::int64_t lent = 0;
    for (const Profile& profile : result_.profiles) lent += profile.elements_lent;
    record("balance.moves", result_.profiles.front().moves);
    record("balance.lent", lent);
  }
  const std::size_t idle = std::min<std::size_t>(farm_.layout().first_worker(), result_.profiles.size());
  result_.imbalance = load_imbalance(std::span(result_.profiles).subspan(idle));
  return result_;
}

}  // namespace bsf
