// The farm as a plugin sees it. Plugin code runs on the master alone; the other ranks serve its steps.
//
//   auto columns = farm.build(n, MakeColumn{seed});     // each rank builds its own elements
//   const auto& product = columns.step<Multiply>(x);    // order down, map, result up
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "bsf/farm/engine.hpp"
#include "bsf/farm/job_code.hpp"
#include "bsf/farm/team.hpp"
#include "bsf/farm/threads.hpp"

namespace bsf {

class Farm;

/// A list's place on the ranks, without its element type. Closes the list when it goes.
class ListHandle {
 public:
  ListHandle() = default;
  ListHandle(Farm& farm, int kind, Index count, std::span<const double> weights);
  ListHandle(Farm& farm, int kind, Partition partition);
  ListHandle(ListHandle&& other) noexcept { *this = std::move(other); }
  ListHandle& operator=(ListHandle&& other) noexcept;
  ~ListHandle();

  [[nodiscard]] Index size() const { return partition_.bounds.empty() ? 0 : partition_.size(); }
  [[nodiscard]] const Partition& partition() const { return partition_; }
  /// Among the lists that are open; -1 for none.
  [[nodiscard]] int number() const { return farm_ == nullptr ? -1 : number_; }

 protected:
  [[nodiscard]] std::uint64_t cut() const { return cut_; }
  void* step_erased(int job, const void* order);
  void* visit_erased(int job, const void* order, Range range);
  /// The order, or a copy if it is part of the job's last result, which the step is about to reset.
  template <class Job>
  const void* detached(int job, const typename Job::Order& order) {
    const auto* last = static_cast<const typename Job::Result*>(farm_ != nullptr ? last_results_[job] : nullptr);
    return last != nullptr && detail::overlaps(order, *last) ? copy_order(job, &order) : &order;
  }

 private:
  struct OrderCopy;
  [[gnu::cold]] const void* copy_order(int job, const void* order);

  Farm* farm_ = nullptr;
  int number_ = 0;
  Partition partition_;
  std::uint64_t cut_ = 0;
  std::vector<void*> last_results_;  ///< By job.
  std::shared_ptr<OrderCopy> order_copy_;
};

/// A list whose elements live on the workers. It must not outlive its Farm.
template <class Element>
class List : public ListHandle {
 public:
  using ListHandle::ListHandle;

  operator ListRef<Element>() const { return {number(), cut()}; }

  /// Maps every element and reduces in list order. The result may be changed or moved from, and lasts until this
  /// job next runs on this list, whose order it may be.
  template <class Job>
    requires(check_job<Job, Element>())
  typename Job::Result& step(const typename Job::Order& order = {}) {
    detail::check_order(order, number(), false);
    const int job = detail::job_code<Job, Element>;
    return *static_cast<typename Job::Result*>(step_erased(job, detached<Job>(job, order)));
  }

  /// Maps `range`, which lies on one rank; no other rank hears of it.
  template <class Job>
    requires(check_job<Job, Element>())
  typename Job::Result& visit(Range range, const typename Job::Order& order = {}) {
    detail::check_order(order, number(), true);
    const int job = detail::job_code<Job, Element>;
    return *static_cast<typename Job::Result*>(visit_erased(job, detached<Job>(job, order), range));
  }

  /// Maps one element.
  template <class Job>
  typename Job::Result& visit(Index element, const typename Job::Order& order = {}) {
    return visit<Job>(Range{element, element + 1}, order);
  }
};

namespace detail {

template <class Make>
using Made = std::remove_cvref_t<std::invoke_result_t<Make&, Index>>;

template <class Builder>
struct Build {
  static constexpr bool sets_up = true;
  using Order = Builder;
  using Result = Nothing;
  static void map(const Order& builder, Made<const Builder>& element, Result& /*result*/, Index index) {
    element = builder(index);
  }
};

template <class Element>
struct Fill {
  static constexpr bool sets_up = true;
  using Order = Element;
  using Result = Nothing;
  static void map(const Order& value, Element& element, Result& /*result*/) { element = value; }
};

template <class Element>
struct Gather {
  using Order = Nothing;
  using Result = Concatenation<Element>;
  static void map_range(const Order& /*order*/, std::span<Element> elements, Result& all, Range /*range*/) {
    all.items.insert(all.items.end(), elements.begin(), elements.end());
  }
};

template <class Element>
struct Deal {
  static constexpr bool sets_up = true;
  struct Order {
    Index first = 0;
    mutable std::vector<Element> elements;
    template <class Wire>
    void wire(Wire& wire) {
      wire(first, elements);
    }
  };
  using Result = Nothing;
  static void map(const Order& order, Element& element, Result& /*result*/, Index index) {
    element = std::move(order.elements[index - order.first]);
  }
};

}  // namespace detail

/// All elements, on the master: for lists that are small.
template <class Element>
std::vector<Element> gather(List<Element>& list) {
  return std::move(list.template step<detail::Gather<Element>>().items);
}

class Farm {
 public:
  explicit Farm(Engine& engine, const FarmSettings& settings = {});
  Farm(const Farm&) = delete;
  Farm& operator=(const Farm&) = delete;

  [[nodiscard]] const Layout& layout() const { return layout_; }
  /// The ranks that map.
  [[nodiscard]] int workers() const { return layout_.workers(); }
  /// workers() times threads. A list of exactly this many blocks gives each thread one.
  [[nodiscard]] int lanes() const { return layout_.lanes(); }
  /// The master's threads, for its own work between steps.
  [[nodiscard]] Threads threads() const { return Threads(layout_.threads); }
  [[nodiscard]] Engine& engine() const { return *engine_; }

  /// A list of default-constructed elements, cut as given: like another list, or as its data already lie.
  template <class Element>
  List<Element> open(const Partition& partition) {
    return {*this, detail::list_code<Element>, partition};
  }

  /// A distributed vector: `size` copies of `value`.
  template <class Entry>
  List<Entry> vector(Index size, const Entry& value) {
    return vector(Partition::make(layout_, size, {}), value);
  }
  /// With another list's partition, entry i lives beside its element i.
  template <class Entry>
  List<Entry> vector(const Partition& partition, const Entry& value) {
    List<Entry> list = open<Entry>(partition);
    list.template step<detail::Fill<Entry>>(value);
    return list;
  }

  /// A list whose element i is builder(i), built by the thread that owns it. The builder is a struct that travels,
  /// with `Element operator()(Index) const`. Shares have equal `weights`, or equal counts when none are given.
  template <class Builder>
  List<detail::Made<const Builder>> build(Index count, const Builder& builder, std::span<const double> weights = {}) {
    using Element = detail::Made<const Builder>;
    static_assert(std::default_initializable<Builder>,
                  "bsf: a builder travels to the workers, so it cannot be a lambda that captures. Use a plain struct "
                  "with `Element operator()(bsf::Index) const`, or farm.deal(), which calls it on the master");
    List<Element> list(*this, detail::list_code<Element>, count, weights);
    if constexpr (std::default_initializable<Builder>) list.template step<detail::Build<Builder>>(builder);
    return list;
  }

  /// A list whose element i is make(i), called here on the master in list order and sent to its owner. The master
  /// holds a small batch at a time.
  template <class Make>
  List<detail::Made<Make>> deal(Index count, Make make, std::span<const double> weights = {}) {
    using Element = detail::Made<Make>;
    List<Element> list(*this, detail::list_code<Element>, count, weights);
    typename detail::Deal<Element>::Order batch;
    for (const Range range : batches(list.partition())) {
      batch.first = range.begin;
      batch.elements.clear();
      for (Index index = range.begin; index < range.end; ++index) batch.elements.push_back(make(index));
      list.template visit<detail::Deal<Element>>(range, batch);
    }
    return list;
  }

  /// For code that serves both inside a loop and outside.
  [[nodiscard]] Team team() const { return Team(*engine_); }
  /// Runs `body` on all ranks (team.hpp): once, and again until it returns true, has run `most` times, or `stop` has a
  /// reason. It is left as the last iteration left it.
  template <class Body>
  Repetition repeat(Body& body, std::int64_t most, const Stop& stop = {}) {
    static_assert(std::is_invocable_r_v<bool, Body&, Team>, "bsf: a loop's body needs `bool operator()(bsf::Team)`");
    return repeat_erased(detail::loop_code<Body>, &body, most, stop);
  }

  /// What a job throws in this process reaches the caller as it is. Call this in a handler that reports it: it throws
  /// the exception again, and if it came from a job, with the job and the element in its message.
  [[noreturn]] void rethrow_with_place() const;
  /// A job whose last result held a NaN when its list was closed, if there was one since the last call.
  std::optional<int> take_job_with_nan() { return std::exchange(job_with_nan_, std::nullopt); }

 private:
  friend class ListHandle;
  static std::vector<Range> batches(const Partition& partition);
  Repetition repeat_erased(int loop, void* body, std::int64_t most, const Stop& stop);
  [[noreturn]] void throw_original(const detail::JobFailure& failure);

  Engine* engine_;
  Layout layout_;
  std::optional<detail::JobFailure> last_failure_;
  std::optional<int> job_with_nan_;
};

}  // namespace bsf
