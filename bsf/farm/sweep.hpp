// One rank's part of a step that is handed out on demand.
//
// A rank that runs out of work asks its neighbours in a hypercube. They never refuse: a request stands until they have
// something to lend, so work spreads from wherever it is. A borrower gives back the result, and the elements if the job
// may have changed them. So every rank ends with the result of its own share, and the step goes on as any other.
//
// A rank whose share is finished, with all that it has lent, says so up a tree. When all have, the end is passed from
// neighbour to neighbour, and is the last message between them.
#pragma once

#include "bsf/farm/network.hpp"
#include "bsf/farm/profile.hpp"
#include "bsf/farm/work_pool.hpp"

namespace bsf::detail {

class Sweep {
 public:
  /// The ranks `crew` lend to each other. With none, only this rank's threads share its work.
  Sweep(Worker& worker, Network& network, Stopwatch& stopwatch, int list, int job, const void* order, Range crew);

  /// Leaves the result as Worker::fold() does. The first failure in list order is thrown if it was on this rank, and
  /// returned if not.
  std::optional<Failure> run();

 private:
  enum class Kind : std::uint8_t { request, loan, repayment, done, end };
  struct Neighbour {
    int rank = 0;
    bool asks = false;
    bool is_asked = false;
  };

  void lead(WorkPool::Cursor& cursor);
  void hear(int from, Reader& reader);
  void lend();
  void borrow(int lender, Reader& reader);
  void take_back(Reader& reader);
  void pass_on_finished();
  void repay(WorkPool::Holding& holding);
  void count_finished();
  void end();
  /// Reduces all stretches into the first, or gives it their first failure.
  WorkPool::Stretch& join(WorkPool::Holding& holding);
  static Writer letter(Kind kind);

  Worker& worker_;
  Network& network_;
  Stopwatch& stopwatch_;
  int list_;
  int job_;
  Range crew_;
  const ListCode& elements_;
  bool returns_elements_;
  WorkPool pool_;
  std::vector<Neighbour> neighbours_;
  std::optional<WorkPool::Holding> own_;  ///< Once it is finished.
  double element_bytes_ = 0;
  int unfinished_ = 1;  ///< This rank, and its children in the tree.
  int ends_heard_ = 0;
  bool has_ended_ = false;
};

}  // namespace bsf::detail
