#include "bsf/io/byte_reader.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

#include "bsf/error.hpp"
#include "bsf/farm/launch.hpp"
#include "bsf/io/file_watcher.hpp"

namespace bsf {
namespace {

constexpr std::size_t raw_bytes = std::size_t{32} << 10U;

const char* unsupported_packing(std::string_view start) {
  if (start.starts_with("PK\x03\x04")) return "zip";
  if (start.starts_with("\xFD\x37zX")) return "xz";
  if (start.starts_with("\x28\xB5\x2F\xFD")) return "zstd";
  if (start.starts_with("7z\xBC\xAF")) return "7z";
  if (start.starts_with("\x1F\x9D")) return "compress";
  return nullptr;
}

std::string system_cause() { return std::generic_category().message(errno); }

}  // namespace

ByteReader::ByteReader(const std::filesystem::path& path)
    : name_(path == "-" ? "standard input" : path.string()),
      // Without O_NONBLOCK, opening a named pipe would wait for its writer beyond any time limit.
      descriptor_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                              : open(FileWatcher::to_read(path).c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
  if (descriptor_ < 0) fail("cannot open the file: " + system_cause());
  struct stat status{};
  regular_ = fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode);
  if (!regular_ && is_forwarded_unreliably(descriptor_)) {
    close(descriptor_);
    fail(
        "Open MPI 5's mpirun may repeat parts of it, or never end it; name a file, or a pipe made by mkfifo, in its "
        "place");
  }
}

ByteReader::ByteReader(const detail::FilePlace& place, bool plain) : ByteReader(place.path) {
  name_ = place.name;
  recognised_ = plain;
  if (lseek(descriptor_, place.offset, SEEK_SET) < 0) fail("cannot read the file: " + system_cause());
}

ByteReader::~ByteReader() { close(descriptor_); }

std::size_t ByteReader::read(std::span<char> output, int milliseconds) {
  if (!recognised_) read_start(milliseconds);
  if (!recognised_ || finished_) return 0;
  if (compression_ != Compression::none) return decompress(output, milliseconds);
  std::size_t count = unread_.copy(output.data(), output.size());
  unread_.remove_prefix(count);
  if (count == 0) count = read_file(output, milliseconds);
  finished_ = file_ended_ && unread_.empty();
  return count;
}

bool ByteReader::ready() const { return file_ended_ || output_pending_ || !unread_.empty() || readable(0); }

bool ByteReader::readable(int milliseconds) const {
  pollfd request{.fd = descriptor_, .events = POLLIN, .revents = 0};
  return regular_ || poll(&request, 1, milliseconds) > 0;
}

std::size_t ByteReader::read_file(std::span<char> output, int milliseconds) {
  if (file_ended_ || !readable(milliseconds)) return 0;
  const ssize_t count = ::read(descriptor_, output.data(), output.size());
  if (count < 0 && errno != EINTR && errno != EAGAIN) fail("cannot read the file: " + system_cause());
  file_ended_ = count == 0;
  return static_cast<std::size_t>(std::max<ssize_t>(count, 0));
}

void ByteReader::read_start(int milliseconds) {
  std::array<char, 4096> piece{};
  raw_.append(piece.data(), read_file(piece, milliseconds));
  if (!file_ended_ && !shows_its_kind(raw_)) return;
  recognised_ = true;
  unread_ = raw_;
  compression_ = compression_of_content(raw_);
  if (const char* packing = unsupported_packing(raw_)) {
    fail(fmt::format("the file is packed with {}; unpack it, or use gzip or bzip2", packing));
  }
}

std::size_t ByteReader::decompress(std::span<char> output, int milliseconds) {
  if (unread_.empty() && !output_pending_) {
    raw_.resize(raw_bytes);
    unread_ = {raw_.data(), read_file(raw_, milliseconds)};
    if (file_ended_ && codec_) fail("the compressed data is cut short");
    finished_ = file_ended_;
  }
  if (!codec_) {
    // Zeros may pad a stream to a whole block.
    unread_.remove_prefix(std::min(unread_.find_first_not_of('\0'), unread_.size()));
    if (unread_.empty()) return 0;
    codec_ = make_decompressor(compression_);
  }
  std::span<char> room = output;
  const Codec::State state = codec_->run(unread_, room);
  if (state == Codec::State::damaged) fail("the compressed data is damaged");
  if (state == Codec::State::ended) codec_.reset();
  output_pending_ = codec_ && room.empty();
  return output.size() - room.size();
}

void ByteReader::fail(const std::string& cause) {
  recognised_ = file_ended_ = finished_ = true;
  throw InputError({name_}, cause);
}

}  // namespace bsf
