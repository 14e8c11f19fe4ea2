#include "problems/lp/source.hpp"

#include <algorithm>

#include "bsf/farm/time_left.hpp"
#include "bsf/hash.hpp"
#include "problems/lp/parts/part_digest.hpp"
#include "problems/lp/parts/parted_model.hpp"
#include "problems/lp/spread_columns.hpp"
#include "problems/lp/validate.hpp"

namespace bsf::lp {
namespace {

constexpr double nonzeros_per_piece = 1 << 20;

struct Piece {
  Recipe recipe;
  Range lines;
  Stop stop;
};

struct CutPieces {
  Recipe recipe;
  std::vector<Range> ranges;
  TimeLeft time;
  Piece operator()(Index index) const { return {recipe, ranges[index], time.stop()}; }
};

/// Builds a piece and multiplies by it: a dot product with each line, or else a sum of multiples of the lines.
struct MultiplyPiece {
  struct Order {
    std::span<const double> vector;
    bool dots = false;
  };
  struct Result {
    Product dots;
    Product sum;
  };
  static void map(const Order& order, const Piece& piece, Result& result) {
    const SparseMatrix lines = make_generator(piece.recipe)->lines(piece.lines);
    LocalOperator matrix(lines);
    if (order.dots) {
      reduce(result, {.dots = matrix.transposed_times(order.vector)});
    } else {
      reduce(result, {.sum = matrix.times(order.vector.subspan(piece.lines.begin, piece.lines.size()))});
    }
  }
  static void reduce(Result& left, const Result& right) {
    left.dots.append(right.dots);
    left.sum.add(right.sum);
  }
};

struct SumFrameTerms {
  static constexpr bool sets_up = true;
  using Order = Nothing;
  using Result = FrameTerms;
  static void map(const Order& /*order*/, const Piece& piece, Result& result) {
    piece.stop.check();
    result.merge(make_generator(piece.recipe)->stream(piece.lines, [](const SparseMatrix& /*lines*/) {}));
  }
};

List<Piece> cut_pieces(Run& run, const Recipe& recipe) {
  Farm& farm = run.farm();
  const auto generator = make_generator(recipe);
  const Index count =
      std::max<Index>(farm.lanes(), static_cast<Index>(generator->shape().nonzeros / nonzeros_per_piece));
  return farm.build(count, CutPieces{recipe, split_evenly(generator->line_count(), count), TimeLeft(run.stop())});
}

}  // namespace

Source::Source(Model model) : model_(std::move(model)), has_frame_(true), has_matrix_(true) {
  validate(model_);
  shape_ = {model_.rows(), model_.columns(), static_cast<double>(model_.matrix.nonzeros())};
}

Source::Source(Recipe recipe, Run& run)
    : recipe_(std::move(recipe)), run_(&run), shape_(make_generator(*recipe_)->shape()) {}

Source::Source(std::shared_ptr<PartedModel> parts, Run& run)
    : parts_(std::move(parts)), run_(&run), shape_(parts_->shape()), model_{parts_->row_frame()} {}

const Frame& Source::frame() {
  if (has_frame_) return model_;
  if (parts_) return model();
  if (const auto columns = spread_.lock()) {
    columns->gather_into(model_);
    has_frame_ = true;
    return model_;
  }
  const bool needs_pass = make_generator(*recipe())->leaves_imprint();
  complete_frame(needs_pass ? FrameTerms(cut_pieces(*run_, *recipe()).step<SumFrameTerms>()) : FrameTerms{});
  return model_;
}

bool Source::can_spread() const {
  return allows_spread_answer_ && (parts_ || (recipe_ && make_generator(*recipe_)->splits_frame()));
}

void Source::spread_to(const std::shared_ptr<SpreadColumns>& columns, Frame rows) {
  spread_ = columns;
  if (!has_frame_) static_cast<Frame&>(model_) = std::move(rows);
}

void Source::complete_frame(FrameTerms all) {
  if (has_frame_) return;
  static_cast<Frame&>(model_) = make_generator(*recipe(), run_->stop())->frame_from(std::move(all));
  has_frame_ = true;
}

const Model& Source::model() {
  if (has_matrix_) return model_;
  if (parts_) {
    run_->require_memory(0, (12 * shape_.nonzeros) + (48.0 * shape_.columns));
    model_ = parts_->gather(run_->stop());
    parts_.reset();
    has_frame_ = has_matrix_ = true;
    return model_;
  }
  const auto generator = make_generator(*recipe());
  run_->require_memory(0, 24 * shape_.nonzeros);
  SparseMatrix lines{.rows = generator->by_rows() ? shape_.columns : shape_.rows};
  const auto room = static_cast<std::size_t>(1.01 * shape_.nonzeros);
  lines.index.reserve(room);
  lines.value.reserve(room);
  complete_frame(generator->stream({0, generator->line_count()}, [&](const SparseMatrix& more) {
    run_->stop().check();
    append_columns(lines, more);
  }));
  model_.matrix = generator->by_rows() ? lines.transposed() : std::move(lines);
  has_matrix_ = true;
  return model_;
}

void Source::move_to(Frame snapshot) {
  static_cast<Frame&>(model_) = std::move(snapshot);
  has_frame_ = has_moved_ = true;
}

std::uint64_t Source::digest() {
  if (recipe_) {
    Hash hash;
    const Recipe& r = *recipe_;
    for (const int number : {r.rows, r.columns, r.dimension, r.sources, r.sinks, r.rotate ? 1 : 0})
      hash.add_word(number);
    // The keys that version 1.0 lacked count only where they are set, so that its checkpoints still fit.
    for (const auto key : {&Recipe::support, &Recipe::scenarios, &Recipe::periods}) {
      if (r.*key != Recipe().*key) hash.add_word(r.*key);
    }
    return hash.add(r.generator).add_number(r.density).add_word(r.seed).value();
  }
  return parts_ ? parts_->digest() : model_digest(model_);
}

Product Source::times(std::span<const double> x) {
  return has_matrix_ || parts_ ? LocalOperator(model().matrix).times(x) : multiply(x, false);
}

Product Source::transposed_times(std::span<const double> y) {
  return has_matrix_ || parts_ ? LocalOperator(model().matrix).transposed_times(y) : multiply(y, true);
}

Product Source::multiply(std::span<const double> vector, bool transposed) {
  auto list = cut_pieces(*run_, *recipe());
  const bool dots = transposed != make_generator(*recipe())->by_rows();
  MultiplyPiece::Result& result = list.step<MultiplyPiece>({vector, dots});
  return std::move(dots ? result.dots : result.sum);
}

}  // namespace bsf::lp
