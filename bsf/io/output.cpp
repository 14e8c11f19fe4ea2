#include "bsf/io/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstring>
#include <utility>

#include "bsf/error.hpp"
#include "bsf/io/file_watcher.hpp"

namespace bsf {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t buffer_bytes = 1 << 18;
constexpr int moment_milliseconds = 20;

// Like the descriptors themselves, it belongs to the process.
int results_descriptor = STDOUT_FILENO;

/// A device, a pipe or a directory: something that a renamed file must not replace.
bool is_special(const fs::path& path) {
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  return fs::exists(status) && !fs::is_regular_file(status);
}

/// Polls until `is_ready`, which waits a moment itself. A stopped run still has its result to write, so it gives the
/// reader of a pipe some time, but not for ever. Returns false once that is over.
template <class IsReady>
bool wait_for_reader(const Stop& stop, const IsReady& is_ready) {
  constexpr int moments_after_stop = 5000 / moment_milliseconds;
  for (int moments = 0; moments < moments_after_stop; moments += stop.reason() ? 1 : 0) {
    if (is_ready()) return true;
  }
  return false;
}

[[noreturn]] void refuse(const fs::path& path) {
  throw InputError({path.string()}, fmt::format("cannot write this file: {}", std::strerror(errno)));
}

}  // namespace

OutputFile::OutputFile(fs::path path, Stop stop) : path_(std::move(path)), stop_(stop) {
  std::error_code ignored;
  if (is_standard_output(path_)) {
    descriptor_ = dup(results_descriptor);
  } else if (fs::is_fifo(path_, ignored)) {
    const auto is_open = [this] {
      descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC | O_NONBLOCK);
      if (descriptor_ >= 0 || errno != ENXIO) return true;
      poll(nullptr, 0, moment_milliseconds);
      return false;
    };
    if (!wait_for_reader(stop_, is_open)) give_up();
  } else {
    const fs::path file = FileWatcher::to_open(path_, FileWatcher::Use::replace);
    if (is_special(file)) {
      descriptor_ = open(file.c_str(), O_WRONLY | O_CLOEXEC);
    } else {
      open_beside(file);
    }
  }
  if (descriptor_ < 0) refuse(path_);
  struct stat status{};
  is_pipe_ = fstat(descriptor_, &status) == 0 && S_ISFIFO(status.st_mode);
}

void OutputFile::open_beside(const fs::path& file) {
  std::error_code missing;
  target_ = fs::canonical(file, missing);
  if (missing) target_ = file;
  struct stat earlier{};
  const bool replaces = stat(target_.c_str(), &earlier) == 0;
  if (replaces && access(target_.c_str(), W_OK) != 0) refuse(path_);
  temporary_ = fmt::format("{}.{}.part", target_.string(), getpid());
  descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW, 0666);
  if (descriptor_ >= 0 && replaces) fchmod(descriptor_, earlier.st_mode & 0777);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  if (buffer_.size() + bytes.size() <= buffer_bytes) {
    buffer_ += bytes;
    return;
  }
  write_through(buffer_);
  buffer_.clear();
  write_through(bytes);
}

void OutputFile::write_through(std::string_view bytes) {
  const auto has_room = [this] {
    pollfd pipe{.fd = descriptor_, .events = POLLOUT};
    return poll(&pipe, 1, moment_milliseconds) > 0;
  };
  while (!bytes.empty()) {
    if (is_pipe_ && !wait_for_reader(stop_, has_room)) give_up();
    // A pipe with room takes PIPE_BUF bytes at once. More could block, where no signal ends the wait.
    const std::size_t count = is_pipe_ ? std::min<std::size_t>(bytes.size(), PIPE_BUF) : bytes.size();
    const ssize_t written = ::write(descriptor_, bytes.data(), count);
    if (written < 0 && errno != EINTR && !(is_pipe_ && errno == EAGAIN)) fail();
    if (written > 0) bytes.remove_prefix(written);
  }
}

void OutputFile::commit() {
  write_through(buffer_);
  buffer_.clear();
  if (temporary_.empty()) return;
  if (fdatasync(descriptor_) != 0 && errno != EINVAL) fail();
  if (close(std::exchange(descriptor_, -1)) != 0 || rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

void OutputFile::give_up() const { fail("the run was stopped, and nothing reads this pipe"); }

void OutputFile::fail() const { fail(std::strerror(errno)); }

void OutputFile::fail(const char* cause) const {
  throw std::runtime_error(
      fmt::format("{}: cannot write: {}", path_ == "-" ? "standard output" : path_.string(), cause));
}

void write_file(const fs::path& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

bool is_standard_output(const fs::path& path) { return path == "-" || path == "/dev/stdout"; }

void reserve_standard_output() {
  const int copy = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  if (copy >= 0 && dup2(STDERR_FILENO, STDOUT_FILENO) >= 0) results_descriptor = copy;
}

void require_writable(const fs::path& path) {
  if (path.empty()) return;
  std::error_code ignored;
  if (fs::is_fifo(path, ignored)) return;  // Opening it would wait for its reader, and closing it would end that.
  const OutputFile trial(path);
}

void require_distinct(const fs::path& output, const fs::path& other) {
  if (output.empty() || other.empty() || output == "-" || is_special(output)) return;
  std::error_code ignored;
  if (fs::weakly_canonical(fs::absolute(output), ignored) == fs::weakly_canonical(fs::absolute(other), ignored)) {
    throw InputError({output.string()},
                     "this file is already an input or an output of this command, and would be lost");
  }
}

}  // namespace bsf
