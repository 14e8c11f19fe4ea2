// bsf track: a model, a stream of updates, and an answer to each.
#include "bsf/cli/command.hpp"

#include "bsf/farm/clock.hpp"
#include "bsf/io/input.hpp"
#include "bsf/io/output.hpp"
#include "problems/lp/commands/answer.hpp"
#include "problems/lp/commands/model_section.hpp"
#include "problems/lp/track/session.hpp"
#include "problems/lp/track/update_parser.hpp"

namespace bsf::lp {
namespace {

/// A writer that is faster than the parser must not put off the answer for ever.
constexpr double most_merging_seconds = 0.25;

class Stream {
 public:
  Stream(Session& session, LineReader& reader, bool realtime, bool values)
      : session_(&session), reader_(&reader), names_(session.model()), realtime_(realtime), values_(values) {}

  /// Answers until the input ends, and returns whether every answer was definite.
  bool serve() {
    bool definite = true;
    do {
      const Status status = answer();
      if (is_stopped(status)) return false;
      definite = definite && is_definite(status);
    } while (read_updates());
    return definite;
  }

 private:
  Status answer() {
    const double start = now();
    const Solution solution = session_->solve();
    pending_.seconds += now() - start;
    print(answer_line(pending_, solution, values_ ? &session_->model() : nullptr));
    pending_ = {.time = pending_.time};
    return solution.status;
  }

  /// Waits for an update and, in real time, takes those that have arrived behind it. False if there was none.
  bool read_updates() {
    while (pending_.updates == 0) {
      if (!read_line()) return false;
    }
    const double deadline = now() + most_merging_seconds;
    while (realtime_ && now() < deadline && reader_->ready() && read_line()) {
    }
    return true;
  }

  bool read_line() {
    try {
      const std::optional<std::string_view> line = reader_->next();
      if (!line) return false;
      if (line->find_first_not_of(" \t") == std::string_view::npos) return true;
      const TimedUpdate next = parse_update(*line, names_, {reader_->name(), reader_->line_number()});
      const double start = now();
      session_->apply(next.update);
      pending_ = {next.time.value_or(pending_.time), pending_.seconds + now() - start, pending_.updates + 1};
    } catch (const InputError& error) {
      print(error_line(pending_.time, error));
    }
    return true;
  }

  Session* session_;
  LineReader* reader_;
  ModelNames names_;
  bool realtime_;
  bool values_;
  Answer pending_;
};

struct TrackCommand {
  static constexpr Joins joins = Joins::always;
  std::filesystem::path model;
  std::filesystem::path updates;
  std::string method_name = "auto";
  bool realtime = false;
  bool values = false;
  bool relax = false;
  RunOptions options;

  void declare(Keys& keys) {
    keys.add("model", model, "An MPS or LP file, plain, gzip or bzip2").positional();
    keys.add("updates", updates, "One JSON object a line; - is standard input").required();
    keys.add("method", method_name, "A method that can start warm").one_of(Registry<MethodEntry>::names());
    keys.add("realtime", realtime, "Merge the updates that arrive during a solve, and answer for the newest");
    keys.add("values", values, "Add the point to each answer");
    keys.add("relax", relax, "Follow the relaxation of an integer model");
    options.declare_settings(keys);
  }

  int execute(Cluster& cluster) const {
    if (model == "-" && updates == "-") throw InputError({"--updates"}, "standard input already holds the model");
    Node config = config_for_file(model, method_name, relax);
    options.apply_to(config);
    std::unique_ptr<Method> method = make_method(method_name, {"--method"});
    ModelSection section;
    RunSettings settings;
    std::string problem;
    Keys keys;
    keys.add("problem", problem, "The method");
    section.declare(keys);
    method->declare(parameters_of(keys));
    settings.declare(keys);
    keys.read(config);

    Run run(cluster, settings, options, config);
    try {
      LineReader reader(updates, run.stop(), {.file_bytes = std::numeric_limits<std::uint64_t>::max()});
      Model first = section.load(run).model();
      Session session(run, std::move(first), std::move(method));
      return Stream(session, reader, realtime, values).serve() ? 0 : 1;
    } catch (const Stopped& stopped) {
      run.log("stopped: " + std::string(to_string(stopped.status)));
      return 1;
    }
  }
};

const Command<TrackCommand> command("track", "Follows a linear program through a stream of updates");

}  // namespace
}  // namespace bsf::lp
