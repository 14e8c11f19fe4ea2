// Saving and restoring the state that plugins name.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "bsf/farm/message.hpp"
#include "bsf/parts/stored_list.hpp"
#include "bsf/run/checkpoint_file.hpp"
#include "bsf/stop.hpp"

namespace bsf {

class Checkpoints;

/// While it lives, a state is part of every checkpoint.
class Kept {
 public:
  Kept() = default;
  Kept(Checkpoints& owner, std::string name, bool resumed)
      : owner_(&owner), name_(std::move(name)), resumed_(resumed) {}
  Kept(Kept&& other) noexcept { *this = std::move(other); }
  Kept& operator=(Kept&& other) noexcept;
  ~Kept();

  /// Whether the state was restored from the file given to --resume.
  [[nodiscard]] bool resumed() const { return resumed_; }

 private:
  Checkpoints* owner_ = nullptr;
  std::string name_;
  bool resumed_ = false;
};

class Checkpoints {
 public:
  using Save = std::function<void(Writer&)>;
  using Load = std::function<void(Reader&)>;

  /// Either path may be empty. Reads and checks `resume` at once.
  Checkpoints(std::filesystem::path target, const std::filesystem::path& resume, std::string problem, double interval);

  [[nodiscard]] bool in_use() const { return !target_.empty() || !resume_name_.empty(); }
  [[nodiscard]] bool is_identified() const { return identified_; }
  [[nodiscard]] std::int64_t resumed_iterations() const { return start_.iterations; }
  /// Throws InputError if the checkpoint to resume belongs to another model.
  void identify(std::uint64_t model);
  /// The first digest is stored, and any is accepted.
  void identify(const std::vector<std::uint64_t>& digests);
  [[nodiscard]] bool has_restored() const { return !restored_.empty(); }
  Kept keep(std::string name, Save save, const Load& load);
  /// `refresh` may be empty.
  Kept keep(std::string name, detail::StoredList list, std::function<void()> refresh, const Stop& stop);
  void forget(const std::string& name);

  void save_if_due(std::int64_t iterations);
  void save(std::int64_t iterations);
  /// For a run that stopped early without a save: leaves a checkpoint from which it starts where this run did.
  void save_start();

 private:
  struct State {
    std::string name;
    Save save;  ///< Empty for a list.
    detail::StoredList list;
    std::function<void()> refresh;  ///< Of a list.
  };
  struct ResumedLists;

  /// Runs `load` unless the state was restored before, and tells whether it did.
  bool restore(const std::string& name, const std::function<void()>& load);
  [[noreturn]] void refuse_layout(const std::string& name) const;
  /// Adds what `start_` holds and this run has not reached yet, so that it is not lost.
  void write(CheckpointFile file, const std::vector<const State*>& lists) const;

  std::filesystem::path target_;
  std::string resume_name_;
  double interval_;
  double next_save_ = 0;
  bool identified_ = false;
  bool saved_ = false;
  CheckpointFile start_;  ///< What this run resumed from; it holds no states for a fresh run.
  std::vector<std::string> restored_;
  std::shared_ptr<const ResumedLists> resumed_lists_;  ///< If `start_` has any.
  std::vector<State> kept_;
};

}  // namespace bsf
