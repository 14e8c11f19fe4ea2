#include "bsf/io/file_watcher.hpp"

#include <atomic>
#include <mutex>

namespace bsf {
namespace {

// Global, since fopen() has no argument to carry it.
constinit std::atomic<FileWatcher*> latest_watcher = nullptr;
constinit std::mutex watchers_mutex;

}  // namespace

bool FileWatcher::is_any_watching() { return latest_watcher != nullptr; }

std::filesystem::path FileWatcher::to_open(const std::filesystem::path& path, Use use) {
  const std::scoped_lock lock(watchers_mutex);
  std::filesystem::path result = path;
  for (FileWatcher* watcher = latest_watcher; watcher != nullptr; watcher = watcher->outer_) {
    result = watcher->opens(result, use);
  }
  return result;
}

void FileWatcher::start() {
  const std::scoped_lock lock(watchers_mutex);
  outer_ = latest_watcher.exchange(this);
}

// The runs of a program's threads may end in any order.
void FileWatcher::stop() {
  const std::scoped_lock lock(watchers_mutex);
  for (FileWatcher* inner = latest_watcher; inner != nullptr; inner = inner->outer_) {
    if (inner->outer_ == this) inner->outer_ = outer_;
  }
  if (latest_watcher == this) latest_watcher = outer_;
}

}  // namespace bsf
