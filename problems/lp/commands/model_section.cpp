#include "problems/lp/commands/model_section.hpp"

#include <algorithm>
#include <utility>

#include "bsf/io/text.hpp"
#include "problems/lp/formats/read.hpp"
#include "problems/lp/parts/read_in_parts.hpp"
#include "problems/lp/summary.hpp"

namespace bsf::lp {
namespace {

/// A section describes a file or one generator, and holds no key that would be ignored.
void check_section(const ModelSection& model, const Node& section) {
  const bool generated = !model.recipe.generator.empty();
  if (generated == !model.file.empty()) {
    throw InputError(section.where, "the section `model` needs either `file` or `generator`, and not both");
  }
  std::vector<std::string> valid = {"file", "relax", "parts_from"};
  if (generated) {
    valid = Registry<GeneratorEntry>::find(model.recipe.generator, "generator").keys;
    valid.emplace_back("generator");
  }
  for (const Node& entry : section.children) {
    if (std::ranges::any_of(valid, [&](const std::string& key) { return equal_ignoring_case(key, entry.key); }))
      continue;
    const std::string kind = generated ? "the generator " + model.recipe.generator : "a model file";
    throw InputError(entry.where, quoted(entry.key) + " is no key of " + kind + "; " + suggest(entry.key, valid));
  }
  try {
    if (generated) make_generator(model.recipe);
  } catch (const InputError& error) {
    throw InputError(section.where, error.cause());
  }
}

Source read_file(const ModelSection& model, Run& run) {
  const ReadOptions options{
      .relax = model.relax, .stop = run.stop(), .note = [&run](const std::string& line) { run.log(line); }};
  std::error_code error;
  const std::uintmax_t bytes = std::filesystem::file_size(model.file, error);
  if (run.farm().layout().ranks > 1 && !error && std::cmp_greater_equal(bytes, model.parts_from)) {
    auto parts = read_in_parts(run.farm(), model.file, options);
    run.record("read_in_parts", parts != nullptr);
    if (parts) return {std::move(parts), run};
  }
  return Source(read_model(model.file, options));
}

}  // namespace

void ModelSection::declare(Keys& config) {
  Keys& keys = config.section("model", "The linear program: a file, or a generator and its sizes");
  keys.add("file", file, "An MPS or LP file, relative to this config");
  keys.add("relax", relax, "file: solve the relaxation of an integer model");
  keys.add("parts_from", parts_from, "file: the bytes from which several ranks read a plain MPS file in parts")
      .at_least(0);
  keys.add("generator", recipe.generator, "The kind of model to build").one_of(Registry<GeneratorEntry>::names());
  keys.add("rows", recipe.rows, "wide, tall: constraints").at_least(1);
  keys.add("columns", recipe.columns, "wide, tall: variables").at_least(1);
  keys.add("density", recipe.density, "wide: the share of entries that are not zero").above(0).at_most(1);
  keys.add("support", recipe.support, "wide: nonzeros a row in the planted optimum; 0 for random costs and none")
      .at_least(0);
  keys.add("scenarios", recipe.scenarios, "stochastic: outcomes of the second stage").at_least(1);
  keys.add("periods", recipe.periods, "periods: hours").at_least(1);
  keys.add("dimension", recipe.dimension, "cut_cube: variables").at_least(1);
  keys.add("rotate", recipe.rotate, "cut_cube: turn the cube, so that every row is dense");
  keys.add("sources", recipe.sources, "transport: points that supply").at_least(1);
  keys.add("sinks", recipe.sinks, "transport: points that demand").at_least(1);
  keys.add("seed", recipe.seed, "All but cut_cube: selects the random stream");
  keys.then([this](const Node& section) { check_section(*this, section); });
}

Source ModelSection::load(Run& run) const {
  Source source = file.empty() ? Source(recipe, run) : read_file(*this, run);
  // The bounds, costs and solution alone; a method asks for what its matrix needs.
  if (file.empty()) run.require_memory(0, 56.0 * (static_cast<double>(source.shape().rows) + source.shape().columns));
  if (!run.options().quiet) run.log(summarize(source));
  run.identify([&source] { return source.digest(); });
  return source;
}

Node config_for_file(const std::filesystem::path& file, const std::string& method, bool relax) {
  Node config{.where = {file.string()}};
  config.set("problem", Node::scalar(method, {"--method"}));
  config.set("model.file", Node::scalar(file.string(), {file.string()}));
  if (relax) config.set("model.relax", Node::scalar("true", {"--relax"}));
  return config;
}

}  // namespace bsf::lp
