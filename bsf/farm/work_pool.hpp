// The elements that one rank has yet to map in a step that is handed out on demand. A thread takes short chunks from
// the front of a stretch. One that has run out takes the back half of another's, and so may another rank. Each stretch
// has a result of its own, and these are reduced in list order.
#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <list>
#include <mutex>

#include "bsf/farm/failure.hpp"
#include "bsf/farm/worker.hpp"

namespace bsf::detail {

class WorkPool {
 public:
  struct Stretch {
    Index begin = 0;
    Range rest;  ///< That nobody has taken.
    PartialResults results;
    double seconds = 0;
    bool is_taken = false;  ///< By a thread, for one chunk, or by another rank.
    bool is_lent = false;
    std::exception_ptr error;
    std::optional<Failure> failure;  ///< On another rank.
  };
  /// This rank's share, or elements that it has borrowed.
  struct Holding {
    int lender = -1;
    Range range;
    Share* share = nullptr;
    std::unique_ptr<Share> borrowed;
    std::list<Stretch> stretches;
  };
  /// What a thread remembers between chunks.
  struct Cursor {
    Index next = 0;
    Index chunk = 1;
  };
  struct Loan {
    Range range;
    Share* share = nullptr;
  };

  /// Starts with the rank's share, one stretch for each lane.
  WorkPool(Worker& worker, int list, int job, const void* order);

  /// Maps one chunk. False if there was none.
  bool work(Cursor& cursor);
  /// For a thread that has found none. False once close() has been called.
  bool wait_for_work();
  void close();
  /// Whether a thread is mapping, or has something to map or to finish.
  [[nodiscard]] bool is_busy();

  /// Sets aside the part that is due to one of `askers`, unless a loan would not pay: moving an element costs
  /// `seconds_to_move`. It gets no more than `most` elements.
  std::optional<Loan> lend(int askers, double seconds_to_move, Index most);
  /// `settle` fills in the stretch that was lent, and the holding's elements.
  void take_back(Range range, const std::function<void(Stretch&, Share&)>& settle);
  /// Elements that could not be made come with the `error`.
  void borrow(int lender, Range range, std::unique_ptr<Share> share, const std::exception_ptr& error);
  /// Removes a holding of which all is mapped.
  std::optional<Holding> take_finished();

 private:
  using Place = std::pair<Holding*, std::list<Stretch>::iterator>;

  [[nodiscard]] Stretch stretch(Range range) const;
  template <class Score>
  Place best(const Score& score);
  Place longest();
  /// Makes the last `count` elements, or whole blocks of about that many, a stretch of their own.
  Place split(Place place, Index count);
  Place claim(Index next);

  Worker& worker_;
  int list_;
  int job_;
  const void* order_;
  Index block_;
  Index unit_;
  Index longest_chunk_ = 1;
  double began_at_;
  double shortest_chunk_seconds_;
  std::mutex mutex_;
  std::condition_variable has_news_;
  std::list<Holding> holdings_;
  double pace_ = 0;  ///< The seconds for one element of the last chunk.
  bool is_closed_ = false;
};

}  // namespace bsf::detail
