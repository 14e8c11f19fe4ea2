// Models that any rank can build any part of, the same at every rank count.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bsf/farm/partition.hpp"
#include "bsf/registry.hpp"
#include "bsf/stop.hpp"
#include "problems/lp/model.hpp"

namespace bsf::lp {

/// The keys of a config's `model:` section that describe a generated model. It travels, so a list's builder can
/// hold one.
struct Recipe {
  std::string generator;
  int rows = 100;
  int columns = 1000;
  double density = 1;
  int dimension = 100;
  bool rotate = false;
  int sources = 100;
  int sinks = 100;
  std::uint64_t seed = 1;
  int support = 3;
  int scenarios = 100;
  int periods = 100;
};

struct Shape {
  int rows = 0;
  int columns = 0;
  double nonzeros = 0;  ///< For a generated model, an estimate.
};

/// The terms that some lines add to the frame, for a model whose costs and right side follow from its matrix. They are
/// summed exactly, so the frame does not depend on how the lines were shared out.
struct FrameTerms {
  std::vector<double> cost;        ///< Of these lines.
  std::vector<double> right_side;  ///< Their term of it.

  /// `next` belongs to the lines that follow these.
  void merge(const FrameTerms& next);
};

using Imprint = FrameTerms;  ///< Its name in version 1.0.

using LineSink = std::function<void(const SparseMatrix&)>;

/// Cheap to construct: the work is in the calls. frame(), known_objective() and known_point() throw Stopped where they
/// take long. lines() and stream() never do, since a stopped run may need them to check its last point; their callers
/// look at the stop between pieces.
class Generator {
 public:
  virtual ~Generator() = default;
  [[nodiscard]] virtual Shape shape() const = 0;
  [[nodiscard]] virtual Frame frame() const = 0;
  /// Whether lines() gives rows. Otherwise it gives columns.
  [[nodiscard]] virtual bool by_rows() const = 0;
  /// Some columns of A; or, if by_rows(), some rows, each stored as a column.
  [[nodiscard]] virtual SparseMatrix lines(Range range) const = 0;
  /// Hands the lines of `range` to `take` in order, in pieces that stay in cache.
  [[nodiscard]] virtual FrameTerms stream(Range range, const LineSink& take) const;
  /// Whether stream() returns frame terms. frame() then builds the whole matrix, which frame_from() spares those who
  /// have streamed it anyway.
  [[nodiscard]] virtual bool leaves_imprint() const { return false; }
  /// The frame, given the terms of all lines.
  [[nodiscard]] virtual Frame frame_from(FrameTerms&& /*all*/) const { return frame(); }
  /// Whether the next two give the frame in parts, so that no rank need hold the costs and bounds of all columns.
  [[nodiscard]] virtual bool splits_frame() const { return false; }
  /// The frame of the columns `range`, with the sense and without rows. `cost` is that of their FrameTerms.
  [[nodiscard]] virtual Frame column_frame(Range /*range*/, std::vector<double>&& /*cost*/) const { return {}; }
  /// The frame without columns. `right_side` is that of the FrameTerms of all lines.
  [[nodiscard]] virtual Frame row_frame(std::vector<double>&& /*right_side*/) const { return {}; }
  /// The planted optimum, for the result's `known_objective`. No solver may ask for it.
  [[nodiscard]] virtual std::optional<double> known_objective() const { return std::nullopt; }
  /// Whether known_objective() may take as long as building the matrix, and so must wait for the memory check.
  [[nodiscard]] virtual bool known_objective_is_slow() const { return false; }
  /// The planted point, where it is the only optimum. Likewise for reports only.
  [[nodiscard]] virtual std::vector<double> known_point() const { return {}; }

  [[nodiscard]] Index line_count() const { return by_rows() ? shape().rows : shape().columns; }
  /// Cuts `range` into the pieces of stream().
  [[nodiscard]] std::vector<Range> pieces(Range range) const;

  void heed(const Stop& stop) { stop_ = stop; }

 protected:
  /// frame_from() for a generator that splits its frame.
  [[nodiscard]] Frame joined_frame(FrameTerms&& all) const;
  [[nodiscard]] const Stop& stop() const { return stop_; }

 private:
  Stop stop_;
};

struct GeneratorEntry {
  std::string_view name;
  std::vector<std::string> keys;  ///< The members of Recipe that it reads; a config that gives others is refused.
  /// Throws InputError, with no location, for sizes that do not go together.
  std::unique_ptr<Generator> (*make)(const Recipe&);
};

/// Registers a generator; define one such constant at namespace scope.
template <class Kind>
struct GeneratorPlugin {
  GeneratorPlugin(std::string_view name, std::vector<std::string> keys) {
    Registry<GeneratorEntry>::add({name, std::move(keys), [](const Recipe& recipe) -> std::unique_ptr<Generator> {
                                     return std::make_unique<Kind>(recipe);
                                   }});
  }
};

inline std::unique_ptr<Generator> make_generator(const Recipe& recipe, const Stop& stop = {}) {
  auto generator = Registry<GeneratorEntry>::find(recipe.generator, "generator").make(recipe);
  generator->heed(stop);
  return generator;
}

}  // namespace bsf::lp
