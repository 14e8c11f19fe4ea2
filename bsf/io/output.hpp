// Output files that are replaced whole or not at all.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "bsf/stop.hpp"

namespace bsf {

/// Writes beside the target, and renames in commit(). Without commit(), an earlier file stays as it was.
/// "-" is standard output; devices and pipes are written directly. A file that cannot be created is an InputError;
/// a write that fails later is a std::runtime_error that names the file and the cause.
class OutputFile {
 public:
  /// A pipe that nothing reads is waited for until five seconds after `stop` has a reason.
  explicit OutputFile(std::filesystem::path path, Stop stop = {});
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  void commit();
  /// The file that commit() renames, for those who fill it by other means than write(). Empty for a device or a pipe.
  [[nodiscard]] const std::filesystem::path& part() const { return temporary_; }

 private:
  void open_beside(const std::filesystem::path& file);
  void write_through(std::string_view bytes);
  [[noreturn]] void give_up() const;
  [[noreturn]] void fail() const;
  [[noreturn]] void fail(const char* cause) const;

  std::filesystem::path path_;
  Stop stop_;
  bool is_pipe_ = false;
  std::filesystem::path target_;     ///< path_ with links followed.
  std::filesystem::path temporary_;  ///< Empty when writing directly.
  int descriptor_ = -1;
  std::string buffer_;
};

void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Writes results to standard output at once; throws if they cannot be delivered.
inline void print(std::string_view text) { write_file("-", text); }

bool is_standard_output(const std::filesystem::path& path);

/// From now on only print() and the file "-" reach standard output; std::cout and printf write to standard error.
void reserve_standard_output();

/// Throws InputError now if `path` could not be written later. An empty path passes.
void require_writable(const std::filesystem::path& path);

/// Throws InputError if writing `output` would replace `other`, an input or another output.
void require_distinct(const std::filesystem::path& output, const std::filesystem::path& other);

}  // namespace bsf
