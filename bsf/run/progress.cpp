#include "bsf/run/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "bsf/farm/clock.hpp"

namespace bsf {
namespace {

constexpr std::size_t most_samples = 1024;
constexpr double live_interval = 0.1;
constexpr double table_interval = 1;

bool is_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) == 1 && (kind == nullptr || std::string_view(kind) != "dumb");
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

// A log that cannot be written is no reason to lose the run.
void put(std::string_view text) { static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr)); }

}  // namespace

Progress::Progress(bool quiet)
    : quiet_(quiet), live_(is_terminal()), start_(now()), next_show_(live_ ? live_interval : table_interval) {}

bool Progress::wants(std::int64_t iteration) const {
  return iteration >= next_sample_ || (!quiet_ && now() - start_ >= next_show_);
}

void Progress::offer(std::int64_t iteration, std::initializer_list<Figure> figures) {
  if (!wants(iteration)) return;
  Sample sample{iteration, now() - start_, {}};
  sample.values.reserve(figures.size());
  for (const Figure& figure : figures) sample.values.emplace_back(figure.name, figure.value);
  if (!quiet_ && sample.seconds >= next_show_) show(sample);
  if (iteration >= next_sample_) remember(std::move(sample));
}

void Progress::remember(Sample sample) {
  if (history_.size() == most_samples) {
    for (std::size_t i = 1; i < most_samples / 2; ++i) history_[i] = std::move(history_[2 * i]);
    history_.resize(most_samples / 2);
    stride_ *= 2;
  }
  next_sample_ = sample.iteration + stride_;
  history_.push_back(std::move(sample));
}

void Progress::show(const Sample& sample) {
  if (live_) {
    std::string line = fmt::format("{:.1f} s  iteration {}", sample.seconds, sample.iteration);
    for (const auto& [name, value] : sample.values) line += fmt::format("  {} {:.7g}", name, value);
    put("\r" + line.substr(0, terminal_width() - 1) + "\x1b[K");
    line_open_ = true;
    next_show_ = sample.seconds + live_interval;
    return;
  }
  std::string heading = fmt::format("{:>10} {:>9}", "iteration", "seconds");
  std::string row = fmt::format("{:>10} {:>9.1f}", sample.iteration, sample.seconds);
  for (const auto& [name, value] : sample.values) {
    heading += fmt::format(" {:>16}", name);
    row += fmt::format(" {:>16.9g}", value);
  }
  if (heading != heading_) put((heading_ = heading) + '\n');
  put(row + '\n');
  next_show_ = sample.seconds + std::clamp(sample.seconds / 20, table_interval, 60 * table_interval);
}

void Progress::log(std::string_view line) {
  if (quiet_) return;
  clear_line();
  put(std::string(line) + '\n');
}

void Progress::warn(std::string_view line) {
  clear_line();
  put(fmt::format("warning: {}\n", line));
}

void Progress::clear_line() {
  if (line_open_) put("\r\x1b[K");
  line_open_ = false;
}

std::vector<Sample> Progress::take_history() {
  clear_line();
  return std::move(history_);
}

}  // namespace bsf
