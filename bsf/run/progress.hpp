// Progress on standard error, as a live line on a terminal and a plain table in a log; and its history.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "bsf/run/result.hpp"

namespace bsf {

struct Figure {
  const char* name;
  double value;
};

class Progress {
 public:
  explicit Progress(bool quiet);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { clear_line(); }

  [[nodiscard]] bool wants(std::int64_t iteration) const;
  void offer(std::int64_t iteration, std::initializer_list<Figure> figures);
  /// Shown even if quiet.
  void warn(std::string_view line);
  void log(std::string_view line);
  std::vector<Sample> take_history();

 private:
  void remember(Sample sample);
  void show(const Sample& sample);
  void clear_line();

  bool quiet_;
  bool live_;
  bool line_open_ = false;
  double start_;
  double next_show_;
  std::string heading_;
  std::vector<Sample> history_;
  std::int64_t stride_ = 1;
  std::int64_t next_sample_ = 0;
};

}  // namespace bsf
