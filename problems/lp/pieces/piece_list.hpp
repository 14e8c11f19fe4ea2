// A matrix on the farm, as the master sees it: a list of pieces that knows which of them holds a line.
#pragma once

#include <algorithm>
#include <concepts>
#include <span>
#include <utility>
#include <vector>

#include "bsf/farm/pattern.hpp"
#include "problems/lp/pieces/piece.hpp"

namespace bsf::lp {

template <std::derived_from<Piece> Element>
class PieceList : public List<Element> {
 public:
  PieceList() = default;

  /// Deals out `lines`, which are the matrix's rows if cut.by_rows. `weights` are those of Farm::build().
  PieceList(Farm& farm, Cut cut, const LinesView& lines, std::span<const double> weights = {}) : cut_(std::move(cut)) {
    std::vector<double> nonzeros;
    for (const Range range : ranges())
      nonzeros.push_back(range.end > cut_.lines() ? 0 : static_cast<double>(lines.part(range).values.size()));
    build(farm, {cut_, nonzeros}, weights);
    if (farm.layout().ranks == 1) {  // Nothing travels, and the threads copy at the same time.
      this->template step<TakeLines>({0, lines});
      return;
    }
    for (Index part = 0; part < std::ssize(ranges()) && ranges()[part].end <= cut_.lines(); ++part) {
      const Range range = ranges()[part];
      for (const Range batch :
           split_evenly(range.size(), 1 + static_cast<Index>(nonzeros[part] / nonzeros_per_batch))) {
        const Index first = range.begin + batch.begin;
        send<TakeLines>(part, {first, lines.part({first, first + batch.size()})});
      }
    }
  }

  /// Pieces with room for so many nonzeros in each range, and no lines yet.
  PieceList(Farm& farm, Cut cut, std::vector<double> nonzeros) : cut_(std::move(cut)) {
    build(farm, {cut_, std::move(nonzeros)}, {});
  }

  /// Has each piece generate its lines. Throws Stopped.
  PieceList(Farm& farm, Cut cut, const Recipe& recipe, const Stop& stop, std::span<const double> weights = {})
      : cut_(std::move(cut)) {
    std::vector<double> nonzeros;
    for (const Range range : ranges())
      nonzeros.push_back(cut_.shape.nonzeros * static_cast<double>(range.size()) / std::max(cut_.lines(), 1));
    build(farm, {cut_, nonzeros, recipe, TimeLeft(stop)}, weights);
  }

  [[nodiscard]] const Cut& cut() const { return cut_; }
  [[nodiscard]] const std::vector<Range>& ranges() const { return cut_.ranges; }
  /// The place in ranges() of the one that holds `line`.
  [[nodiscard]] Index part_of(Index line) const {
    return std::ranges::upper_bound(ranges(), line, {}, &Range::end) - ranges().begin();
  }

  [[nodiscard]] Farm& farm() const { return *farm_; }

  /// Names each piece's reach in vectors that have an entry for each line that crosses the pieces' lines.
  Pattern find_pattern(const ListHandle& vector, FindReach::Order reach = FindReach::Order::least) {
    this->template step<FindReach>(reach);
    return pattern_of<&Piece::reach>(*farm_, *this, vector);
  }

  /// Maps every copy of ranges()[part]; no other rank hears of it.
  template <class Job>
  void send(Index part, const typename Job::Order& order) {
    for (int copy = 0; copy < cut_.copies; ++copy) this->template visit<Job>(part * cut_.copies + copy, order);
  }

  /// A x and Aᵀy, as accurately as the certificate needs.
  Product times(std::span<const double> x) { return cut_.by_rows ? dot_lines(x) : sum_lines(x); }
  Product transposed_times(std::span<const double> y) { return cut_.by_rows ? sum_lines(y) : dot_lines(y); }

 private:
  /// A worker copies its lines out of the message, so a long message would double its memory.
  static constexpr double nonzeros_per_batch = 1 << 19;

  struct MakeElement {
    MakePiece make;
    Element operator()(Index index) const {
      Element element;
      static_cast<Piece&>(element) = make(index);
      return element;
    }
  };

  void build(Farm& farm, MakePiece make, std::span<const double> weights) {
    farm_ = &farm;
    List<Element>::operator=(farm.build(std::ssize(ranges()) * cut_.copies, MakeElement{std::move(make)}, weights));
  }
  Product dot_lines(std::span<const double> x) { return std::move(this->template step<DotLines>({x, cut_.lines()})); }
  Product sum_lines(std::span<const double> x) { return std::move(this->template step<SumLines>(to_nonzeros(x))); }

  Cut cut_;
  Farm* farm_ = nullptr;
};

}  // namespace bsf::lp
