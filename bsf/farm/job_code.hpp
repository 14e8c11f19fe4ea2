// Jobs and lists with their types erased, so that one compiled engine serves every plugin and a worker can
// find the code for an order by number.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <typeinfo>
#include <vector>

#include "bsf/farm/access.hpp"
#include "bsf/farm/contract.hpp"
#include "bsf/farm/job_failure.hpp"
#include "bsf/farm/numbers.hpp"
#include "bsf/farm/overlap.hpp"
#include "bsf/farm/wire.hpp"
#include "bsf/registry.hpp"

namespace bsf {

/// One job's code, with an order and some numbered results that are reused from step to step.
class Workspace {
 public:
  virtual ~Workspace() = default;
  virtual void write_order(Writer& writer, const void* order) const = 0;
  /// Returns the order, which lasts until the next call.
  virtual const void* read_order(Reader& reader) = 0;
  /// Makes slots 0, ..., count - 1 exist. Results keep their addresses.
  virtual void reserve(int count) = 0;
  /// Sets a slot to the identity, then maps the elements `range` of `share` into it.
  virtual void fold(const void* order, Share& share, Range range, int slot) = 0;
  virtual void reduce(int left_slot, int right_slot) = 0;
  virtual void write_result(Writer& writer, int slot) const = 0;
  virtual void read_result(Reader& reader, int slot) = 0;
  virtual void* result(int slot) = 0;
  virtual void swap(int slot, int other_slot) = 0;
  /// The vectors that an order names, which last until the next call.
  virtual std::span<const detail::Use> uses(const void* order) = 0;
  /// A copy of the order for the fold into `slot`, with a view for each use.
  virtual const void* bind(const void* order, int slot, std::span<const detail::View> views) = 0;
  /// For `bsf check`.
  virtual void list_order(Numbers& numbers, const void* order) const = 0;
  virtual void list_result(Numbers& numbers, int slot) const = 0;
};

struct JobCode {
  const std::type_info* type;
  std::unique_ptr<Workspace> (*make_workspace)();
  bool sets_up;  ///< It builds or deals a list, and so is no part of an iteration.
  bool has_result = true;
  bool uses_vectors = false;
  bool (*result_has_nan)(const void* result) = nullptr;
  const detail::SummandCode* summands = nullptr;  ///< If the result can be summed in pieces.

  /// The job's type, without namespaces and template arguments.
  [[nodiscard]] std::string name() const;
};

namespace detail {

template <class Job>
const std::type_info* named_type() {
  if constexpr (requires { typename Job::Named; }) {
    return &typeid(typename Job::Named);
  } else {
    return &typeid(Job);
  }
}

template <class Job, class Element>
[[gnu::always_inline]] inline void map_elements(const typename Job::Order& order, std::span<Element> elements,
                                                typename Job::Result& result, Range range) {
  // Where a map cannot throw, the compiler drops the handler; elsewhere it costs nothing until one does.
  Index index = range.begin;
  try {
    if constexpr (MapsRange<Job, Element>) {
      Job::map_range(order, elements, result, range);
    } else {
      for (; index < range.end; ++index) {
        if constexpr (MapsWithIndex<Job, Element>) {
          Job::map(order, elements[index - range.begin], result, Index{index});
        } else {
          Job::map(order, elements[index - range.begin], result);
        }
      }
    }
  } catch (...) {
    rethrow_from_job(*named_type<Job>(), MapsRange<Job, Element> ? range : Range{index, index + 1});
  }
}

template <class Job, class Result>
void reduce_results(Result& left, const Result& right) {
  try {
    if constexpr (ReduceReturns<Job> && ReduceLeavesLeft<Job>) {
      Result reduced = Job::reduce(std::move(left), right);
      left = std::move(reduced);
    } else if constexpr (ReduceReturns<Job>) {
      left = Job::reduce(left, right);
    } else if constexpr (HasOwnReduce<Job>) {
      Job::reduce(left, right);
    } else {
      bsf::merge(left, right);
    }
  } catch (...) {
    rethrow_from_job(*named_type<Job>());
  }
}

/// Whether a vector, or one of the vectors of a plain struct, is empty. One with a clear() of its own is meant to be.
template <class T>
bool has_empty_vector(const T& value) {
  if constexpr (Matrix<T> || (Sequence<T> && !requires { value.c_str(); })) {
    return value.size() == 0;
  } else if constexpr (std::is_aggregate_v<T> && !std::is_trivially_destructible_v<T> &&
                       !requires(T& all) { all.clear(); }) {
    return any_part(value, [](const auto& part) { return has_empty_vector(part); });
  } else {
    return false;
  }
}

template <class Job, class Result>
void reset_result(const typename Job::Order& order, Result& result) {
  if constexpr (requires { Job::reset(order, result); }) {
    Job::reset(order, result);
  } else if constexpr (requires { Job::identity(order); }) {
    result = Job::identity(order);
  } else if constexpr (requires { Job::identity(); }) {
    result = Job::identity();
  } else if constexpr (requires { result.clear(); }) {
    result.clear();
  } else if constexpr (requires { Result::Zero(); } && requires { requires Result::SizeAtCompileTime > 0; }) {
    result.setZero();
  } else if constexpr (std::is_aggregate_v<Result> && std::copyable<Result> && !is_flat<Result>()) {
    static const Result zero{};  // Static storage is zeroed; Eigen's small vectors would start undefined.
    result = zero;
  } else {
    result = Result{};
  }
}

template <class T>
inline constexpr bool is_cheap_to_copy = std::is_trivially_copyable_v<T> && sizeof(T) <= 1024;

template <class Job, class Element>
class TypedWorkspace final : public Workspace {
  using Order = typename Job::Order;
  using Result = typename Job::Result;
  static constexpr std::size_t accessors = count_accessors<Order>();
  static constexpr bool lacks_identity = !HasIdentity<Job> && !HasReset<Job>;

 public:
  void write_order(Writer& writer, const void* order) const override {
    write(writer, *static_cast<const Order*>(order));
  }
  const void* read_order(Reader& reader) override {
    read(reader, order_);
    return &order_;
  }
  void reserve(int count) override {
    while (std::ssize(slots_) < count) slots_.push_back(std::make_unique<Slot>());
  }
  void fold(const void* erased_order, Share& erased_share, Range range, int slot) override {
    const Order& order = *static_cast<const Order*>(erased_order);
    Result& result = slots_[slot]->result;
    // A List copies such an order before it gets here. The steps of a Team do not.
    if (overlaps(order, result)) refuse_result_as_order();
    reset_result<Job>(order, result);
    if (range.size() <= 0) return;
    const bool starts_empty = lacks_identity && has_empty_vector(result);
    if (starts_empty) job_with_empty_result = named_type<Job>();
    auto& share = static_cast<TypedShare<Element>&>(erased_share);
    const std::span elements = std::span(share.elements).subspan(range.begin - share.first, range.size());
    if constexpr (accessors > 0 && is_cheap_to_copy<Order> && is_cheap_to_copy<Result>) {
      // No write to a vector can touch these copies, so they can stay in registers.
      Result local = result;
      map_elements<Job>(Order(order), elements, local, range);
      result = local;
    } else {
      map_elements<Job>(order, elements, result, range);
    }
    if (starts_empty && !has_empty_vector(result)) job_with_empty_result = nullptr;
  }
  void reduce(int left_slot, int right_slot) override {
    reduce_results<Job>(slots_[left_slot]->result, slots_[right_slot]->result);
  }
  void write_result(Writer& writer, int slot) const override { write(writer, slots_[slot]->result); }
  void read_result(Reader& reader, int slot) override { read(reader, slots_[slot]->result); }
  void* result(int slot) override { return &slots_[slot]->result; }
  void swap(int slot, int other_slot) override {
    if constexpr (std::swappable<Result>) std::swap(slots_[slot]->result, slots_[other_slot]->result);
    BSF_ASSERT(std::swappable<Result>);
  }
  std::span<const Use> uses([[maybe_unused]] const void* order) override {
    if constexpr (accessors > 0) uses_ = uses_of(*static_cast<const Order*>(order));
    return uses_;
  }
  const void* bind(const void* order, [[maybe_unused]] int slot,
                   [[maybe_unused]] std::span<const View> views) override {
    if constexpr (accessors > 0) {
      Order& bound = slots_[slot]->order = *static_cast<const Order*>(order);
      auto view = views.begin();
      for_each_accessor(bound, [&](Accessor& accessor) { accessor.view = *view++; });
      return &bound;
    }
    return order;
  }
  [[gnu::cold]] void list_order(Numbers& numbers, const void* order) const override {
    for_each_number(*static_cast<const Order*>(order), numbers);
  }
  [[gnu::cold]] void list_result(Numbers& numbers, int slot) const override {
    for_each_number(slots_[slot]->result, numbers);
  }

 private:
  struct alignas(64) Slot {  // Threads do not share a cache line.
    Result result{};
    std::conditional_t<(accessors > 0), Order, Nothing> order{};
  };

  Order order_{};
  std::array<Use, accessors> uses_{};
  std::vector<std::unique_ptr<Slot>> slots_;
};

template <class Job>
concept SetsUp = requires { Job::sets_up; };

template <class Job, class Element>
std::unique_ptr<Workspace> make_workspace() {
  return std::make_unique<TypedWorkspace<Job, Element>>();
}

template <class Result>
[[gnu::cold]] bool erased_has_nan(const void* result) {
  return has_nan(*static_cast<const Result*>(result));
}

template <class Job, class Element>
inline const int job_code = Registry<JobCode>::add(
    {named_type<Job>(), make_workspace<Job, Element>, SetsUp<Job>, !std::is_same_v<typename Job::Result, Nothing>,
     count_accessors<typename Job::Order>() > 0, erased_has_nan<typename Job::Result>, summands_of<Job>()});

}  // namespace detail
}  // namespace bsf
