// Hears of the files that this process opens, and may put others in their place. bsf's readers and writers ask it, and
// so do C's and C++'s streams in a program that has bsf's main().
#pragma once

#include <cstdint>
#include <filesystem>

namespace bsf {

class FileWatcher {
 public:
  enum class Use : std::uint8_t { read, replace, change };

  FileWatcher(const FileWatcher&) = delete;
  FileWatcher& operator=(const FileWatcher&) = delete;

  static bool is_any_watching();
  /// The file to open for `path`. Any thread may ask.
  static std::filesystem::path to_open(const std::filesystem::path& path, Use use);
  static std::filesystem::path to_read(const std::filesystem::path& path) { return to_open(path, Use::read); }

 protected:
  FileWatcher() = default;
  virtual ~FileWatcher() = default;
  /// For the constructor and the destructor. Watchers nest, and the latest hears first.
  void start();
  void stop();

 private:
  virtual std::filesystem::path opens(const std::filesystem::path& path, Use use) = 0;

  FileWatcher* outer_ = nullptr;
};

}  // namespace bsf
