// One run, as the plugin's sequential code on the master sees it.
//
//   const auto kept = run.keep("jacobi", x);            // checkpoints: x is restored here under --resume
//   while (run.proceed()) {                             // limits, signals, counting, saving
//     ...steps...
//     run.progress({{"residual", residual}});
//     if (residual < tolerance) return {Status::converged};
//   }
//   return {run.stop_status()};
#pragma once

#include <algorithm>
#include <functional>
#include <initializer_list>
#include <limits>
#include <memory>
#include <string_view>
#include <utility>

#include "bsf/farm/farm.hpp"
#include "bsf/run/checkpoint.hpp"
#include "bsf/run/field.hpp"
#include "bsf/run/options.hpp"
#include "bsf/run/progress.hpp"
#include "bsf/run/result.hpp"
#include "bsf/stop.hpp"

namespace bsf {

class Run {
 public:
  /// The default options are silent and write no file, which suits tests and use as a library.
  explicit Run(Engine& engine, const RunSettings& settings = {}, RunOptions options = {.quiet = true},
               Node config = {});

  Farm& farm() { return farm_; }
  [[nodiscard]] const RunOptions& options() const { return options_; }
  /// Where the user wrote a dotted key, or else its section, or else the file: for an InputError of the plugin's.
  [[nodiscard]] Location where(std::string_view key) const;

  /// Call before each iteration. Returns false at a limit or a signal; otherwise counts the iteration. Saves the
  /// kept state when that is due, so the state must be consistent here.
  bool proceed();
  /// Makes each run of `body` an iteration, on all ranks (bsf/farm/team.hpp). Returns true when the body does, and
  /// false where proceed() would. The loop comes back now and then, to save the kept state and to call `show`.
  template <class Body>
  bool repeat(Body& body, const std::function<void()>& show = {}) {
    return repeat_erased([&](std::int64_t most, const Stop& stop) { return farm_.repeat(body, most, stop); }, show);
  }
  /// While it lives, proceed() allows only so many more iterations, and then gives `iteration_limit`: for an attempt
  /// that is to be given up if it takes too long.
  class Allowance {
   public:
    Allowance(Run& run, std::int64_t iterations)
        : run_(run),
          outer_end_(std::exchange(run.allowed_end_, std::min(run.allowed_end_, run.iterations() + iterations))) {}
    Allowance(const Allowance&) = delete;
    Allowance& operator=(const Allowance&) = delete;
    ~Allowance() { run_.allowed_end_ = outer_end_; }
    [[nodiscard]] bool is_spent() const { return run_.iterations() >= run_.allowed_end_; }

   private:
    Run& run_;
    std::int64_t outer_end_;
  };
  /// Why proceed() returned false.
  [[nodiscard]] Status stop_status() const { return stop_status_; }
  [[nodiscard]] std::int64_t iterations() const { return result_.iterations; }
  /// For long work between iterations.
  [[nodiscard]] const Stop& stop() const { return stop_; }
  /// Seconds since the run began.
  [[nodiscard]] double seconds() const;

  /// Ends the time that counts as loading. Without a call, it ends at the first proceed().
  void loaded();
  /// Ends the time that counts as solving, so that writing files does not.
  void solved();
  /// Offers figures for the progress display and the report. Cheap enough for every iteration.
  void progress(std::initializer_list<Figure> figures);
  /// Whether the next progress() would be used, for figures that are costly to compute.
  [[nodiscard]] bool wants_progress() const { return progress_.wants(result_.iterations); }
  /// One line of the log, on standard error unless --quiet.
  void log(std::string_view line) { progress_.log(line); }
  /// The same for what the user must know, even with --quiet.
  void warn(std::string_view line) { progress_.warn(line); }
  /// Adds or replaces a field of the result. Dots nest: "residuals.primal".
  void record(std::string_view name, Field value, Shown shown = Shown::everywhere);
  /// For what is no Field as it stands: a size_t, a string_view, or a range of numbers such as an Eigen vector.
  template <class Value>
    requires(!std::convertible_to<const Value&, Field>)
  void record(std::string_view name, const Value& value, Shown shown = Shown::everywhere) {
    record(name, detail::to_field(value), shown);
  }
  [[nodiscard]] bool has_recorded(std::string_view name) const;
  /// Writes an output file. If that fails, the result is still reported, and the error after it.
  void deliver(const std::function<void()>& write);
  [[nodiscard]] bool has_delivered() const { return has_delivered_; }
  /// For report_values(): returns the status that an answer with or without a NaN deserves.
  Status vet_values(Status status, bool has_nan);

  /// Throws InputError, with both figures, if a node would need more memory than is available. `shared_bytes` is
  /// spread over the workers; `master_bytes` is on the master alone.
  void require_memory(double shared_bytes, double master_bytes = 0) const;

  /// Ties checkpoints to a model; call it before keep(). The default is a digest of the config's `model` section,
  /// or of `parameters` if it has none, and of the data files that it names. `digest` runs only if a checkpoint is in
  /// use.
  void identify(const std::function<std::uint64_t()>& digest);
  /// Replaces that default. The first digest is stored, and a checkpoint may hold any.
  void identify_by_default(std::function<std::vector<std::uint64_t>()> digests) {
    default_digests_ = std::move(digests);
  }
  /// Makes `state`, any type that travels, part of the checkpoints while the returned guard lives, and restores it
  /// if the file given to --resume holds `name`. `refresh` runs before each save, to fetch state from the workers.
  /// The state must not depend on the number of ranks. When its layout changes, so must its name.
  /// A List is saved and restored by the ranks that hold it, and must already have its length.
  template <class State>
  [[nodiscard]] Kept keep(std::string name, State& state, std::function<void()> refresh = {}) {
    if constexpr (std::is_base_of_v<ListHandle, State>) {
      return keep_erased(std::move(name), detail::stored(state), std::move(refresh));
    } else {
      const auto save = [&state, refresh = std::move(refresh)](Writer& writer) {
        if (refresh) refresh();
        write(writer, state);
      };
      return keep_erased(std::move(name), save, [&state](Reader& reader) { read(reader, state); });
    }
  }

  /// Completes the result with the times and the ranks' profiles.
  RunResult finish(const Outcome& outcome);

 private:
  bool repeat_erased(const std::function<Repetition(std::int64_t, const Stop&)>& loop,
                     const std::function<void()>& show);
  Kept keep_erased(std::string name, Checkpoints::Save save, const Checkpoints::Load& load);
  Kept keep_erased(std::string name, detail::StoredList list, std::function<void()> refresh);
  Kept start_keeping(const std::function<Kept()>& keep);
  void warn_of_nothing_kept();
  std::optional<std::string> find_nan(const Outcome& outcome);

  RunSettings settings_;
  RunOptions options_;
  Node config_;
  double start_;
  Farm farm_;
  Stop stop_;
  Status stop_status_ = Status::interrupted;
  std::int64_t allowed_end_ = std::numeric_limits<std::int64_t>::max();
  std::optional<double> loaded_at_;
  std::optional<double> solved_at_;
  RunResult result_;
  Progress progress_;
  Checkpoints checkpoints_;
  std::function<std::vector<std::uint64_t>()> default_digests_;
  bool has_kept_ = false;
  bool has_warned_of_nothing_kept_ = false;
  bool has_delivered_ = false;
  std::optional<bool> values_have_nan_;    ///< Unless none were reported.
  std::optional<std::string> nan_figure_;  ///< Among the latest progress.
};

}  // namespace bsf
