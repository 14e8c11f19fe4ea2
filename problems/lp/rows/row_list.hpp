// A model's constraints as row blocks on the farm, and what the master needs to know of them.
//
// The blocks keep the model's own numbers, so they also serve the certificate. The methods work in scaled
// coordinates z, with x = D z for a diagonal D of powers of two that evens out the columns.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "bsf/run/run.hpp"
#include "problems/lp/certificate.hpp"
#include "problems/lp/pieces/piece_list.hpp"
#include "problems/lp/rows/point_view.hpp"
#include "problems/lp/rows/row_block.hpp"
#include "problems/lp/track/tracker.hpp"

namespace bsf::lp {

class Source;

/// Where the rows are at one moment: a_ij (1 + drift * time * xi_ij), with xi random in [-1, 1], applied to
/// x - time * velocity.
struct Pose {
  double time = 0;
  std::span<const double> velocity;  ///< Empty for a polytope at rest. The same in every pose.
  double drift = 0;
  std::uint64_t seed = 0;
};

/// Copies of some rows, unscaled.
struct FetchedRows {
  struct Header {
    std::size_t id = 0;
    double lower = 0;
    double upper = 0;
    double norm = 1;
  };
  std::vector<Header> headers;
  Lines matrix;
};

class RowList final : public Operator {
 public:
  /// The source or model must outlive this.
  RowList(Run& run, Source& source);
  RowList(Run& run, const Model& model);

  /// Replaces D, which starts as the identity, by one that evens out the columns.
  void equilibrate();
  void set_scale(std::vector<double> scale);
  [[nodiscard]] const std::vector<double>& scale() const { return scale_; }
  [[nodiscard]] std::vector<double> unscaled(std::span<const double> z) const;
  [[nodiscard]] std::vector<double> scaled(std::span<const double> x) const;

  [[nodiscard]] std::size_t rows() const { return frame_.row_lower.size(); }
  [[nodiscard]] std::size_t columns() const { return frame_.cost.size(); }
  [[nodiscard]] double nonzeros() const { return blocks_.cut().shape.nonzeros; }
  /// The rows with more than one entry.
  [[nodiscard]] std::size_t long_rows();
  /// The finite bounds of rows and columns: the m of the system A x <= b.
  [[nodiscard]] std::size_t inequalities() const;
  [[nodiscard]] const std::vector<double>& cost() const { return frame_.cost; }
  [[nodiscard]] double sign() const { return frame_.sign(); }
  [[nodiscard]] double objective(PointView z) const;

  [[nodiscard]] Farm& farm() const { return *farm_; }
  List<RowBlock>& blocks() { return blocks_; }
  /// For a job that calls RowBlock::for_each_violated on every block, which must follow.
  Probe probe(std::span<const double> z);
  /// Announces such a job at a point that the workers hold. Returns whether the last one was of that kind too.
  bool probe_on_workers() { return std::exchange(probed_on_workers_, true); }
  /// `ids` ascend.
  const FetchedRows& fetch(std::span<const std::size_t> ids);

  /// Sends each rank the changes to its own rows, if there are any.
  void change(const Update& update);
  void move(const Pose& pose);
  void set_cost(std::vector<double> cost);
  /// Grows with every change.
  [[nodiscard]] std::uint64_t version() const { return version_; }
  /// Grows when rows may have gained entries.
  [[nodiscard]] std::uint64_t entries_version() const { return entries_version_; }
  [[nodiscard]] std::uint64_t cost_version() const { return cost_version_; }
  [[nodiscard]] bool changed_since(std::size_t id, std::uint64_t version) const {
    return moved_at_ > version || changed_at_[id] > version;
  }

  /// Runs the certificate on the data as they stand.
  bool certify(Solution& solution, double tolerance = certificate_tolerance);
  /// The same, unless it has just been run on this solution.
  void certify_once(Solution& solution);
  /// The bounds and costs as they stand.
  const Frame& frame();
  Product times(std::span<const double> x) override { return blocks_.times(x); }
  Product transposed_times(std::span<const double> y) override { return blocks_.transposed_times(y); }
  [[nodiscard]] const SparseMatrix* entries() const override { return entries_; }

 private:
  void deal(Run& run, const Model& model);
  void generate(Run& run, Source& source);
  void send_bounds();
  void fetch_bounds();

  Farm* farm_;
  Frame frame_;
  const SparseMatrix* entries_ = nullptr;  // of the model that was dealt, before any drift
  PieceList<RowBlock> blocks_;
  std::vector<double> scale_;
  std::vector<double> probed_z_;
  std::vector<double> probed_x_;
  bool probed_on_workers_ = false;
  std::uint64_t version_ = 1;
  std::uint64_t entries_version_ = 0;
  std::uint64_t cost_version_ = 0;
  std::uint64_t moved_at_ = 0;
  std::vector<std::uint64_t> changed_at_;
  bool has_slid_ = false;      // the blocks know their bounds' rates
  bool bounds_moved_ = false;  // the blocks' bounds are newer than frame_'s
};

}  // namespace bsf::lp
