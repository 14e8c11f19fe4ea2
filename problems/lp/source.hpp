// The original model as a method receives it: held by the master, or by the ranks that have read a file in parts; or a
// recipe that each rank builds from.
#pragma once

#include <memory>
#include <optional>

#include "bsf/run/run.hpp"
#include "problems/lp/certificate.hpp"
#include "problems/lp/generators/generator.hpp"

namespace bsf::lp {

class PartedModel;

class Source final : public Operator {
 public:
  /// Throws InputError for a model that is malformed; see validate().
  explicit Source(Model model);
  Source(Recipe recipe, Run& run);
  Source(std::shared_ptr<PartedModel> parts, Run& run);

  [[nodiscard]] const Shape& shape() const { return shape_; }
  /// Null unless the model is generated. A method that can should build its blocks from this.
  [[nodiscard]] const Recipe* recipe() const { return recipe_ ? &*recipe_ : nullptr; }
  /// Null unless the ranks have read the model, and the master has not asked for it.
  [[nodiscard]] const std::shared_ptr<PartedModel>& parts() const { return parts_; }
  /// For a model in parts this is model(), since the certificate needs the entries beside a whole frame.
  const Frame& frame();
  /// The same object, which lacks the columns of a spread model until frame() has been called.
  const Frame& row_frame() { return is_spread() || parts_ ? model_ : frame(); }

  /// Whether a PanelList can be built from this with no costs and bounds of columns on the master, and the caller takes
  /// an answer that lies there.
  [[nodiscard]] bool can_spread() const;
  /// For that list: `rows` is the frame without its columns, which `columns` hold.
  void spread_to(const std::shared_ptr<SpreadColumns>& columns, Frame rows);
  [[nodiscard]] bool is_spread() const { return !spread_.expired(); }
  /// The caller takes an answer whose x and reduced costs lie on the ranks; see Solution::spread.
  void allow_spread_answer() { allows_spread_answer_ = true; }

  /// The caller wants an optimum to be a vertex, with its basis.
  void require_vertex() { requires_vertex_ = true; }
  [[nodiscard]] bool requires_vertex() const { return requires_vertex_; }

  /// Spares frame() a pass over a generated matrix, for a method that has streamed all of it.
  void complete_frame(FrameTerms all);
  /// The whole model on the master. One that is generated or in parts comes there at the first call, if memory allows.
  const Model& model();
  /// For a method that moves the model: the bounds and costs of the snapshot that its answer is for. The method must
  /// have certified that answer with its own operator, since the entries here stay as they were.
  void move_to(Frame snapshot);
  [[nodiscard]] bool has_moved() const { return has_moved_; }
  /// Changes with any number in the model; for checkpoints.
  std::uint64_t digest();

  /// For a generated model that the master does not hold, the workers build it again, piece by piece. A method
  /// that holds the original numbers anyway does better to certify with an Operator of its own.
  Product times(std::span<const double> x) override;
  Product transposed_times(std::span<const double> y) override;
  [[nodiscard]] const SparseMatrix* entries() const override { return has_matrix_ ? &model_.matrix : nullptr; }

 private:
  Product multiply(std::span<const double> vector, bool transposed);

  std::optional<Recipe> recipe_;
  std::shared_ptr<PartedModel> parts_;
  Run* run_ = nullptr;
  Shape shape_;
  Model model_;
  bool has_frame_ = false;
  bool has_matrix_ = false;
  bool has_moved_ = false;
  bool allows_spread_answer_ = false;
  bool requires_vertex_ = false;
  std::weak_ptr<SpreadColumns> spread_;
};

inline Verdict certify(Source& source, Solution& solution, double tolerance = certificate_tolerance) {
  return certify(source.frame(), source, solution, tolerance);
}

}  // namespace bsf::lp
