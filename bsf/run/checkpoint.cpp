#include "bsf/run/checkpoint.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bsf/error.hpp"
#include "bsf/farm/clock.hpp"
#include "bsf/io/output.hpp"
#include "bsf/parts/list_output.hpp"
#include "bsf/parts/load_list.hpp"

namespace bsf {

/// The file stays open, since a save may replace it before the run has reached all of its lists.
struct Checkpoints::ResumedLists {
  explicit ResumedLists(const std::string& path) : identity(detail::FileIdentity::of(path, path)), open(path, path) {}

  void copy(const CheckpointFile::ListEntry& list, detail::ListOutput& output) const {
    Index offset = list.offset;
    std::string bytes;
    for (const detail::Chunk& chunk : list.chunks) {
      bytes.resize(chunk.bytes);
      open.read(offset, bytes);
      output.append(bytes);
      offset += chunk.bytes;
    }
  }

  detail::FileIdentity identity;
  detail::OpenFile open;
};

Kept& Kept::operator=(Kept&& other) noexcept {
  std::swap(owner_, other.owner_);
  std::swap(name_, other.name_);
  std::swap(resumed_, other.resumed_);
  return *this;
}

Kept::~Kept() {
  if (owner_ != nullptr) owner_->forget(name_);
}

Checkpoints::Checkpoints(std::filesystem::path target, const std::filesystem::path& resume, std::string problem,
                         double interval)
    : target_(std::move(target)), resume_name_(resume.string()), interval_(interval) {
  if (!resume.empty()) {
    start_ = CheckpointFile::load(resume);
    if (start_.problem != problem) {
      throw InputError({resume_name_},
                       "this checkpoint belongs to " + quoted(start_.problem) + ", not to " + quoted(problem));
    }
    if (!start_.lists.empty()) resumed_lists_ = std::make_shared<ResumedLists>(resume_name_);
  }
  start_.problem = std::move(problem);
}

void Checkpoints::identify(std::uint64_t model) { identify(std::vector{model}); }

void Checkpoints::identify(const std::vector<std::uint64_t>& digests) {
  // A checkpoint from before the model was loaded holds nothing, and names no model.
  if (!resume_name_.empty() && start_.model != 0 && std::ranges::count(digests, start_.model) == 0) {
    throw InputError({resume_name_}, "this checkpoint belongs to another model, or the model's data have changed");
  }
  start_.model = digests.front();
  identified_ = true;
}

void Checkpoints::refuse_layout(const std::string& name) const {
  throw InputError({resume_name_}, "the state " + quoted(name) + " does not have the layout that is expected");
}

bool Checkpoints::restore(const std::string& name, const std::function<void()>& load) {
  const bool stored = std::ranges::any_of(start_.states, [&](const auto& state) { return state.first == name; }) ||
                      std::ranges::count(start_.lists, name, &CheckpointFile::ListEntry::name) > 0;
  // Each stored state is used once: a method that starts again later starts afresh.
  if (!stored || std::ranges::count(restored_, name) > 0) return false;
  load();
  restored_.push_back(name);
  return true;
}

Kept Checkpoints::keep(std::string name, Save save, const Load& load) {
  const bool resumed = restore(name, [&] {
    const auto stored = std::ranges::find_if(start_.states, [&](const auto& state) { return state.first == name; });
    if (stored == start_.states.end()) refuse_layout(name);
    Reader reader(std::as_bytes(std::span(stored->second)));
    try {
      load(reader);
    } catch (const std::exception&) {
      refuse_layout(name);
    }
    if (reader.remaining() > 0) refuse_layout(name);
  });
  kept_.push_back({name, std::move(save)});
  return {*this, std::move(name), resumed};
}

Kept Checkpoints::keep(std::string name, detail::StoredList list, std::function<void()> refresh, const Stop& stop) {
  const bool resumed = restore(name, [&] {
    const auto stored = std::ranges::find(start_.lists, name, &CheckpointFile::ListEntry::name);
    if (stored == start_.lists.end()) refuse_layout(name);
    Index elements = 0;
    for (const detail::Chunk& chunk : stored->chunks) elements += chunk.elements;
    if (elements != list.printed.list->size()) {
      throw InputError({resume_name_}, fmt::format("the list {} has {} elements in this checkpoint, but {} in this run",
                                                   quoted(name), elements, list.printed.list->size()));
    }
    try {
      detail::load_list(list, resumed_lists_->identity, resumed_lists_->open, stored->offset, stored->chunks, stop);
    } catch (const InputError&) {
      throw;
    } catch (const Stopped&) {
      throw;
    } catch (const std::exception&) {
      refuse_layout(name);
    }
  });
  kept_.push_back({name, {}, std::move(list), std::move(refresh)});
  return {*this, std::move(name), resumed};
}

void Checkpoints::forget(const std::string& name) {
  // Erase the oldest entry only: in `guard = run.keep(name, ...)` the new one is added before the old guard goes.
  const auto found = std::ranges::find(kept_, name, &State::name);
  if (found != kept_.end()) kept_.erase(found);
}

void Checkpoints::save_if_due(std::int64_t iterations) {
  if (!target_.empty() && now() >= next_save_) save(iterations);
}

void Checkpoints::save(std::int64_t iterations) {
  if (target_.empty() || kept_.empty()) return;
  CheckpointFile file{start_.problem, start_.model, iterations, {}};
  std::vector<const State*> lists;
  for (const State& state : kept_) {
    if (state.save) {
      Writer writer;
      state.save(writer);
      const Bytes bytes = writer.head();
      file.states.emplace_back(state.name, std::string(reinterpret_cast<const char*>(bytes.data()), bytes.size()));
    } else {
      if (state.refresh) state.refresh();
      lists.push_back(&state);
    }
  }
  write(std::move(file), lists);
  saved_ = true;
  next_save_ = now() + interval_;
}

void Checkpoints::write(CheckpointFile file, const std::vector<const State*>& lists) const {
  const auto is_ahead = [&](const std::string& name) { return std::ranges::count(restored_, name) == 0; };
  for (const auto& state : start_.states) {
    if (is_ahead(state.first)) file.states.push_back(state);
  }
  for (const CheckpointFile::ListEntry& list : start_.lists) {
    if (is_ahead(list.name)) file.lists.push_back(list);
  }
  if (lists.empty() && file.lists.empty()) return write_file(target_, file.encode());
  detail::ListOutput output(target_, detail::ListOutput::Kind::checkpoint);
  output.append(CheckpointFile::preamble());
  for (const CheckpointFile::ListEntry& list : file.lists) resumed_lists_->copy(list, output);
  for (const State* state : lists)
    file.lists.push_back({state->name, output.size(), output.append(state->list.printed)});
  output.append(file.encode());
  output.commit();
}

void Checkpoints::save_start() {
  if (target_.empty() || saved_) return;
  std::error_code ignored;
  if (resume_name_.empty() && std::filesystem::exists(target_, ignored)) return;
  if (resumed_lists_ && std::filesystem::equivalent(resume_name_, target_, ignored)) return;
  restored_.clear();
  write({start_.problem, start_.model, start_.iterations}, {});
}

}  // namespace bsf
