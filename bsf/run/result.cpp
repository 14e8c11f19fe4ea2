#include "bsf/run/result.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "bsf/farm/job_code.hpp"

namespace bsf {
namespace {

using Json = nlohmann::ordered_json;

/// Over the jobs of the iteration, without those that build the lists.
double seconds_in(const Profile& profile, Phase phase) {
  double sum = 0;
  for (std::size_t job = 0; job < profile.jobs.size(); ++job) {
    if (!Registry<JobCode>::all()[job].sets_up) sum += profile.jobs[job].in(phase);
  }
  return sum;
}

/// The mean over the ranks of the time spent waiting for an order, for results or for entries.
double waiting_seconds(const std::vector<Profile>& profiles) {
  double sum = 0;
  for (std::size_t rank = 0; rank < profiles.size(); ++rank) {
    sum += seconds_in(profiles[rank], Phase::wait) + seconds_in(profiles[rank], Phase::exchange) +
           (rank > 0 ? seconds_in(profiles[rank], Phase::between) : 0);
  }
  return profiles.empty() ? 0 : sum / static_cast<double>(profiles.size());
}

Json jobs_json(const std::vector<Profile>& profiles) {
  Json jobs = Json::array();
  for (std::size_t job = 0; !profiles.empty() && job < profiles[0].jobs.size(); ++job) {
    const JobProfile& master = profiles[0].jobs[job];
    if (master.calls == 0) continue;
    double map = 0;
    for (const Profile& profile : profiles) map = std::max(map, profile.jobs[job].in(Phase::map));
    jobs.push_back({{"name", Registry<JobCode>::all()[job].name()},
                    {"calls", master.calls},
                    {"seconds",
                     {{"master", master.in(Phase::between)},
                      {"send", master.in(Phase::send)},
                      {"map", map},
                      {"wait", master.in(Phase::wait)},
                      {"reduce", master.in(Phase::reduce)},
                      {"exchange", master.in(Phase::exchange)}}}});
  }
  return jobs;
}

/// A figure that was not measured is left out, and a plugin's own field of the same name stays.
void add_memory(Json& json, const std::vector<Profile>& profiles) {
  if (profiles.empty() || (json.contains("memory") && !json["memory"].is_object())) return;
  std::int64_t worker = 0;
  for (const Profile& profile : std::span(profiles).subspan(1)) worker = std::max(worker, profile.peak_bytes);
  if (profiles[0].peak_bytes > 0) json["memory"].emplace("master", profiles[0].peak_bytes);
  if (worker > 0) json["memory"].emplace("worker", worker);
}

/// Dots nest, but not below a name that has a value of its own: beside "a", "a.b" keeps its dot.
Json& place_of(const std::string& name, Json& json, const RunResult& result) {
  Json* place = &json;
  std::size_t begin = 0;
  for (std::size_t dot = name.find('.'); dot != std::string::npos; dot = name.find('.', begin)) {
    const std::string part = name.substr(begin, dot - begin);
    const auto is_prefix = [&](const auto& field) { return field.first == std::string_view(name).substr(0, dot); };
    if (place->contains(part) ? !(*place)[part].is_object() : std::ranges::any_of(result.fields, is_prefix)) break;
    place = &(*place)[part];
    begin = dot + 1;
  }
  return (*place)[name.substr(begin)];
}

std::string show(bool value) { return value ? "true" : "false"; }
std::string show(std::int64_t value) { return std::to_string(value); }
std::string show(double value) { return fmt::format("{:.10g}", value); }
std::string show(const std::string& value) { return value; }

template <class Item>
std::string show(const std::vector<Item>& items) {
  constexpr std::size_t most_shown = 8;
  std::string text;
  for (std::size_t i = 0; i < std::min(items.size(), most_shown); ++i) text += (i > 0 ? " " : "") + show(items[i]);
  return items.size() > most_shown ? fmt::format("{} ... ({} in all)", text, items.size()) : text;
}

/// The lines of the summary. Fields with one prefix share a line: "residuals  primal 0, dual 0".
class Lines {
 public:
  void add(const std::string& name, const Field& field) {
    const std::size_t dot = name.find('.');
    const bool nested = dot != std::string::npos;
    std::string value = std::visit([](const auto& content) { return show(content); }, field);
    if (nested && std::holds_alternative<double>(field)) value = fmt::format("{:.3g}", std::get<double>(field));
    if (nested) value = name.substr(dot + 1) + ' ' + value;
    const auto line = std::ranges::find_if(lines_, [&](const auto& one) { return one.first == name.substr(0, dot); });
    if (line == lines_.end()) {
      lines_.emplace_back(name.substr(0, dot), value);
    } else {
      line->second += ", " + value;
    }
  }

  [[nodiscard]] std::string text() const {
    std::size_t width = 0;
    for (const auto& line : lines_) width = std::max(width, line.first.size());
    std::string result;
    for (const auto& [name, value] : lines_) result += fmt::format("{:<{}}  {}\n", name, width, value);
    return result;
  }

 private:
  std::vector<std::pair<std::string, std::string>> lines_;
};

}  // namespace

double load_imbalance(std::span<const Profile> workers) {
  double sum = 0;
  double largest = 0;
  for (const Profile& profile : workers) {
    const double time = seconds_in(profile, Phase::map);
    sum += time;
    largest = std::max(largest, time);
  }
  return sum > 0 ? largest * static_cast<double>(workers.size()) / sum - 1 : 0;
}

std::string to_json(const RunResult& result) {
  Json json = {{"format", 1}, {"problem", result.problem}, {"status", to_string(result.outcome.status)}};
  json["objective"] = result.outcome.objective ? Json(*result.outcome.objective) : Json();
  json["iterations"] = result.iterations;
  json["seconds"] = {{"load", result.load_seconds}, {"solve", result.solve_seconds}, {"total", result.total_seconds}};
  for (const auto& [name, field] : result.fields) {
    std::visit([&, &place = place_of(name, json, result)](const auto& content) { place = content; }, field);
  }
  json["ranks"] = result.ranks;
  json["threads"] = result.threads;
  add_memory(json, result.profiles);
  json["farm"] = {{"imbalance", result.imbalance},
                  {"waiting_seconds", waiting_seconds(result.profiles)},
                  {"jobs", jobs_json(result.profiles)}};
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string to_summary(const RunResult& result) {
  Lines lines;
  lines.add("status", std::string(to_string(result.outcome.status)));
  if (result.outcome.objective) lines.add("objective", fmt::format("{:.13g}", *result.outcome.objective));
  lines.add("iterations", result.iterations);
  lines.add("seconds.load", result.load_seconds);
  lines.add("seconds.solve", result.solve_seconds);
  for (const auto& [name, field] : result.fields) {
    if (std::ranges::count(result.json_only, name) == 0) lines.add(name, field);
  }
  lines.add("farm.ranks", std::int64_t{result.ranks});
  lines.add("farm.threads", std::int64_t{result.threads});
  if (result.ranks > 1) {
    lines.add("farm.load imbalance", fmt::format("{:.0f}%", 100 * result.imbalance));
    lines.add("farm.waiting", fmt::format("{:.3g} s a rank", waiting_seconds(result.profiles)));
  }
  return lines.text();
}

}  // namespace bsf
