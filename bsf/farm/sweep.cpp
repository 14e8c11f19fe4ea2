#include "bsf/farm/sweep.hpp"

#include <algorithm>
#include <thread>

#include "bsf/farm/tree.hpp"

namespace bsf::detail {
namespace {

/// Packing, sending and unpacking elements.
constexpr double seconds_per_byte_lent = 1e-9;
constexpr double most_bytes_lent = 1 << 26;

Failure as_failure(const std::exception_ptr& error, int rank) {
  try {
    std::rethrow_exception(error);
  } catch (const std::exception& known) {
    return Failure::from(known, rank);
  } catch (...) {
    return {.rank = rank, .cause = "a job threw something that is not a std::exception"};
  }
}

}  // namespace

Sweep::Sweep(Worker& worker, Network& network, Stopwatch& stopwatch, int list, int job, const void* order, Range crew)
    : worker_(worker),
      network_(network),
      stopwatch_(stopwatch),
      list_(list),
      job_(job),
      crew_(crew),
      elements_(worker.list_code(list)),
      returns_elements_(!Registry<JobCode>::all()[job].keeps_elements),
      pool_(worker, list, job, order) {
  if (!crew.contains(network.rank())) return;
  const TreeNode node{network.rank() - static_cast<int>(crew.begin), static_cast<int>(crew.size())};
  unfinished_ += node.children();
  for (int bit = 1; bit < node.ranks; bit *= 2) {
    if ((node.rank ^ bit) < node.ranks) neighbours_.push_back({static_cast<int>(crew.begin) + (node.rank ^ bit)});
  }
  if (const Range own = worker.range(list); worker.travels(list) && own.size() > 0) {
    Writer sample;
    elements_.write(sample, worker.share(list), {own.end - 1, own.end});
    element_bytes_ = static_cast<double>(sample.total_bytes());
  }
}

std::optional<Failure> Sweep::run() {
  const std::span<const Range> lanes = worker_.lanes(list_);
  // SimGrid's clock can be read on a rank's first thread only.
  const Threads threads(is_simulated() ? 1 : static_cast<int>(lanes.size()));
  threads.for_each(threads.count(), [&](Index thread) {
    WorkPool::Cursor cursor{lanes[thread].begin};
    if (thread == 0 && !neighbours_.empty()) {
      try {
        lead(cursor);
      } catch (const std::exception& error) {
        network_.abort(explain(error));
      }
      return;
    }
    while (pool_.work(cursor) || (!neighbours_.empty() && pool_.wait_for_work())) {
    }
  });
  if (!own_) own_ = pool_.take_finished();
  for (const WorkPool::Stretch& one : own_->stretches) worker_.add_seconds(list_, one.begin, one.seconds);
  WorkPool::Stretch& all = join(*own_);
  if (all.error) std::rethrow_exception(all.error);
  if (all.failure) return all.failure;
  if (PartialResults* parts = worker_.result(list_, job_).parts()) {
    parts->clear();
    parts->append(all.results);
  } else {
    all.results.finish(worker_.workspace(list_, job_), Worker::own_slot);
  }
  return std::nullopt;
}

// The first thread alone talks to other ranks, between its chunks.
void Sweep::lead(WorkPool::Cursor& cursor) {
  std::vector<std::byte> bytes;
  const auto listen = [&](bool waits) {
    const std::optional<int> from = network_.collect(bytes, waits);
    Reader reader(bytes);
    if (from) hear(*from, reader);
    return from.has_value();
  };
  const auto has_heard_all = [&] { return ends_heard_ == std::ssize(neighbours_); };
  while (!has_heard_all()) {
    const bool has_worked = pool_.work(cursor);
    pass_on_finished();
    for (Neighbour& neighbour : neighbours_) {
      if (!has_worked && !has_ended_ && !std::exchange(neighbour.is_asked, true))
        network_.post(neighbour.rank, letter(Kind::request));
    }
    if (!has_worked && pool_.is_busy()) {
      std::this_thread::yield();
    } else if (!has_worked) {
      stopwatch_.lap(job_, Phase::map);
      listen(true);
      stopwatch_.lap(job_, Phase::wait);
    }
    while (!has_heard_all() && listen(false)) {
    }
    lend();
  }
  network_.finish_posts();
}

Writer Sweep::letter(Kind kind) {
  Writer writer;
  write(writer, kind);
  return writer;
}

void Sweep::hear(int from, Reader& reader) {
  Neighbour& neighbour = *std::ranges::find(neighbours_, from, &Neighbour::rank);
  Kind kind{};
  read(reader, kind);
  if (kind == Kind::request) {
    neighbour.asks = true;
  } else if (kind == Kind::loan) {
    neighbour.is_asked = false;
    borrow(from, reader);
  } else if (kind == Kind::repayment) {
    take_back(reader);
  } else if (kind == Kind::done) {
    count_finished();
  } else {
    ++ends_heard_;
    end();
  }
}

void Sweep::lend() {
  auto askers = static_cast<int>(std::ranges::count_if(neighbours_, &Neighbour::asks));
  const bool travels = worker_.travels(list_);
  const double seconds_to_move =
      travels ? element_bytes_ * seconds_per_byte_lent * (returns_elements_ ? 2 : 1) : worker_.seconds_to_build(list_);
  const auto most = static_cast<Index>(most_bytes_lent / std::max(element_bytes_, 1.0));
  for (Neighbour& neighbour : neighbours_) {
    if (!neighbour.asks) continue;
    const std::optional<WorkPool::Loan> loan = pool_.lend(askers--, seconds_to_move, most);
    if (!loan) return;
    Writer writer = letter(Kind::loan);
    write(writer, loan->range);
    if (travels) elements_.write(writer, *loan->share, loan->range);
    network_.post(neighbour.rank, std::move(writer));
    neighbour.asks = false;
    stopwatch_.count_lent(loan->range.size());
  }
}

void Sweep::borrow(int lender, Reader& reader) {
  Range range;
  read(reader, range);
  std::unique_ptr<Share> share = elements_.make_share(range);
  std::exception_ptr error;
  if (worker_.travels(list_)) {
    elements_.read(reader, *share, range);
  } else {
    try {
      worker_.rebuild(list_, *share, range);
    } catch (const std::exception&) {
      error = std::current_exception();
    }
  }
  pool_.borrow(lender, range, std::move(share), error);
}

WorkPool::Stretch& Sweep::join(WorkPool::Holding& holding) {
  WorkPool::Stretch& all = holding.stretches.front();
  for (auto next = std::next(holding.stretches.begin()); next != holding.stretches.end(); ++next) {
    all.seconds += next->seconds;
    if (all.error || all.failure) continue;
    all.error = next->error;
    all.failure = next->failure;
    try {
      if (!all.error && !all.failure) all.results.append(next->results);
    } catch (const std::exception&) {
      all.error = std::current_exception();
    }
  }
  return all;
}

void Sweep::repay(WorkPool::Holding& holding) {
  const WorkPool::Stretch& all = join(holding);
  const std::optional<Failure> failure = all.error ? as_failure(all.error, network_.rank()) : all.failure;
  Writer writer = letter(Kind::repayment);
  write(writer, holding.range);
  write(writer, all.seconds);
  write(writer, failure);
  if (!failure) all.results.write_to(writer);
  if (returns_elements_) elements_.write(writer, *holding.share, holding.range);
  network_.post(holding.lender, std::move(writer));
}

void Sweep::take_back(Reader& reader) {
  Range range;
  read(reader, range);
  pool_.take_back(range, [&](WorkPool::Stretch& lent, Share& share) {
    read(reader, lent.seconds);
    read(reader, lent.failure);
    if (!lent.failure) lent.results.read_from(reader);
    if (returns_elements_) elements_.read(reader, share, range);
  });
}

void Sweep::pass_on_finished() {
  while (std::optional<WorkPool::Holding> holding = pool_.take_finished()) {
    if (holding->lender >= 0) {
      repay(*holding);
    } else {
      own_ = std::move(holding);
      count_finished();
    }
  }
}

void Sweep::count_finished() {
  if (--unfinished_ > 0) return;
  const auto first = static_cast<int>(crew_.begin);
  if (network_.rank() == first) {
    end();
  } else {
    network_.post(first + TreeNode{network_.rank() - first, 0}.parent(), letter(Kind::done));
  }
}

void Sweep::end() {
  if (std::exchange(has_ended_, true)) return;
  pool_.close();
  for (const Neighbour& neighbour : neighbours_) network_.post(neighbour.rank, letter(Kind::end));
}

}  // namespace bsf::detail
