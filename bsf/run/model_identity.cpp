#include "bsf/run/model_identity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <string>

#include "bsf/hash.hpp"
#include "bsf/io/text.hpp"

namespace bsf {
namespace {

namespace fs = std::filesystem;

const char* model_section_of(const Node& config) { return config.find("model") != nullptr ? "model" : "parameters"; }

fs::path resolved(const fs::path& path) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
}

/// The file itself, or those of a folder but for hidden ones. None for a pipe, which cannot be read twice.
std::vector<fs::path> files_at(const fs::path& path) {
  std::error_code ignored;
  if (fs::is_regular_file(path, ignored)) return {resolved(path)};
  std::vector<fs::path> files;
  for (const fs::directory_entry& entry : fs::directory_iterator(path, ignored)) {
    const char first = entry.path().filename().native().front();
    if (entry.is_regular_file(ignored) && first != '.' && first != '_') files.push_back(entry.path());
  }
  std::ranges::sort(files);
  std::ranges::transform(files, files.begin(), resolved);
  return files;
}

std::uint64_t digest_of_content(const std::vector<fs::path>& files, const Stop& stop) {
  Hash hash;
  std::string block(std::size_t{1} << 18U, '\0');
  for (const fs::path& file : files) {
    for (std::ifstream stream(file, std::ios::binary); stream; stop.check()) {
      stream.read(block.data(), std::ssize(block));
      hash.add(std::string_view(block).substr(0, stream.gcount()));
    }
  }
  return hash.value();
}

/// A value in the config that may name data.
struct FileName {
  Node* node;
  bool is_path;
  std::vector<fs::path> files;
};

/// A default that names a file is added to the section, as if the user had written it.
void find_file_names(Node& section, const Keys& keys, const std::set<fs::path>& read, std::vector<FileName>& names) {
  for (const Key& key : keys.all()) {
    if (section.find(key.name) == nullptr && !key.default_text.empty() && read.contains(resolved(key.default_text))) {
      section.set(key.name, Node::scalar(key.default_text));
    }
  }
  for (const Key& key : keys.all()) {
    auto* entry = const_cast<Node*>(section.find(key.name));
    if (entry == nullptr) continue;
    if (key.type == ValueType::section) find_file_names(*entry, key.section, read, names);
    const bool is_path = key.type == ValueType::path;
    if (!is_path && key.type != ValueType::text) continue;
    for (Node& value : entry->kind == Node::Kind::scalar ? std::span(entry, 1) : std::span(entry->children)) {
      names.push_back({&value, is_path, files_at(is_path ? value.base / value.text : fs::path(value.text))});
    }
  }
}

}  // namespace

std::uint64_t digest_of_spelling(const Node& config) {
  const Node* section = config.find(model_section_of(config));
  return Hash().add(section != nullptr ? section->canonical() : "{}").value();
}

ModelIdentity::ModelIdentity(Node config, const Keys& keys) : config_(std::move(config)), keys_(&keys) { start(); }

ModelIdentity::~ModelIdentity() { stop(); }

fs::path ModelIdentity::opens(const fs::path& path, Use use) {
  if (use == Use::read) read_.insert(resolved(path));
  return path;
}

std::vector<std::uint64_t> ModelIdentity::digests(const Stop& run_stop) {
  stop();
  const std::string name = model_section_of(config_);
  Node section = config_.find(name) != nullptr ? *config_.find(name) : Node();
  std::vector<FileName> names;
  for (const Key& key : keys_->all()) {
    if (equal_ignoring_case(key.name, name)) find_file_names(section, key.section, read_, names);
  }
  for (const FileName& file : names) {
    if (file.is_path) file.node->text = fs::path(file.node->text).lexically_normal();
  }
  const std::uint64_t by_name = Hash().add(section.canonical()).value();

  const auto is_unread = [&](const fs::path& path) { return !read_.contains(path); };
  // Only workers may have read the model's files, or a library that uses no streams.
  const bool takes_all = name == "model" && std::ranges::all_of(names, [&](const FileName& file) {
                           return std::ranges::all_of(file.files, is_unread);
                         });
  for (FileName& file : names) {
    if (!takes_all || !file.is_path) std::erase_if(file.files, is_unread);
    if (!file.files.empty()) file.node->text = fmt::format("{:x}", digest_of_content(file.files, run_stop));
  }
  return {Hash().add(section.canonical()).value(), by_name, digest_of_spelling(config_)};
}

}  // namespace bsf
