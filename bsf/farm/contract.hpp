// The contract between a plugin and the farm. A job over a list of Elements is a struct:
//
//   struct Multiply {
//     using Order = ...;                                   // master to workers
//     using Result = ...;                                  // workers to master
//     static void map(const Order&, Element&, Result&);    // folds one element in; may change the element, and
//                                                          // may take its Index in the list as a fourth argument
//     static void reduce(Result& left, const Result& right);  // associative; `left` comes first in the list
//
//     static Result identity(const Order&);                // optional: the result of an empty list, else Result{}
//     static void reset(const Order&, Result&);            // optional: the same in place, which spares allocation
//   };
//
// In place of `map`, a job may take a thread's whole range at once:
//
//     static void map_range(const Order&, std::span<Element>, Result&, Range);
//
// `reduce` may instead return its value: `static Result reduce(const Result&, const Result&)`.
// It may be left out when Result is a number or an array of numbers (they are summed), or has
// `void merge(const Result&)`, as the ready-made reductions do.
#pragma once

#include <concepts>
#include <span>
#include <type_traits>
#include <utility>

#include "bsf/farm/partition.hpp"
#include "bsf/farm/reductions.hpp"

namespace bsf {

template <class Job>
concept HasOrder = std::default_initializable<typename Job::Order>;

template <class Job>
concept HasResult = std::default_initializable<typename Job::Result>;

template <class Job, class Element>
concept MapsWithIndex = requires(const typename Job::Order& order, Element& element, typename Job::Result& result) {
  Job::map(order, element, result, Index{});
};

template <class Job, class Element>
concept MapsRange = requires(const typename Job::Order& order, std::span<Element> elements,
                             typename Job::Result& result) { Job::map_range(order, elements, result, Range{}); };

template <class Job, class Element>
concept HasMap = MapsWithIndex<Job, Element> || MapsRange<Job, Element> ||
                 requires(const typename Job::Order& order, Element& element, typename Job::Result& result) {
                   Job::map(order, element, result);
                 };

template <class Job>
concept HasOwnReduce =
    requires(typename Job::Result& left, const typename Job::Result& right) { Job::reduce(left, right); };

template <class Job>
concept HasReduce = HasOwnReduce<Job> || (Mergeable<typename Job::Result> && !requires { &Job::reduce; });

namespace detail {

// A parameter that takes both {} and a temporary is a copy or a const reference, so the function cannot change the
// caller's result. `auto&&`, std::span and Eigen::Ref, through which it can, refuse one of the two.
template <class Job, class Element, class Order = typename Job::Order, class Result = typename Job::Result>
concept MapLosesResult =
    !std::is_empty_v<Result> &&
    (requires(const Order& order, Element& element, Result& result) {
      Job::map(order, element, {});
      Job::map(order, element, std::move(result));
    } || requires(const Order& order, Element& element, Result& result) {
      Job::map(order, element, {}, Index{});
      Job::map(order, element, std::move(result), Index{});
    } || requires(const Order& order, std::span<Element> elements, Result& result) {
      Job::map_range(order, elements, {}, Range{});
      Job::map_range(order, elements, std::move(result), Range{});
    });

template <class Job, class Result = typename Job::Result>
concept ReduceLeavesLeft = !std::is_empty_v<Result> && requires(Result& left, const Result& right) {
  Job::reduce({}, right);
  Job::reduce(std::move(left), right);
};

template <class Job, class Result = typename Job::Result>
concept ReduceReturns = requires(Result& left, const Result& right) {
  { Job::reduce(left, right) } -> std::same_as<Result>;
} || (ReduceLeavesLeft<Job> && requires(Result& left, const Result& right) {
                          { Job::reduce(left, right) } -> std::convertible_to<Result>;
                        });

template <class Job>
concept ReduceLosesResult =
    (ReduceLeavesLeft<Job> && !ReduceReturns<Job>) || (!HasOwnReduce<Job> && MergeLosesResult<typename Job::Result>);

template <class Job>
concept HasReset =
    requires(const typename Job::Order& order, typename Job::Result& result) { Job::reset(order, result); };

template <class Job>
concept HasIdentity =
    requires(const typename Job::Order& order) { Job::identity(order); } || requires { Job::identity(); };

/// The address of a function, not of a data member: a plugin's parameters may have any names.
template <class Pointer>
concept FunctionAddress =
    std::is_member_function_pointer_v<Pointer> || std::is_function_v<std::remove_pointer_t<Pointer>>;

template <class Job>
concept IdentityIsIgnored = !HasIdentity<Job> && !HasReset<Job> && FunctionAddress<decltype(&Job::identity)>;

template <class Job, class Result = typename Job::Result>
concept ResetIsIgnored = !std::is_empty_v<Result> && (requires(const typename Job::Order& order, Result& result) {
  Job::reset(order, {});
  Job::reset(order, std::move(result));
} || (!HasReset<Job> && !HasIdentity<Job> && (requires(Job& job, Result& result) { job.reset(result); } ||
    requires(Job& job, const typename Job::Order& order, Result& result) { job.reset(order, result); })));

}  // namespace detail

template <class Job, class Element>
concept JobOver = HasOrder<Job> && HasResult<Job> && HasMap<Job, Element> && HasReduce<Job> &&
                  !detail::MapLosesResult<Job, Element> && !detail::ReduceLosesResult<Job> &&
                  !detail::IdentityIsIgnored<Job> && !detail::ResetIsIgnored<Job>;

/// Names the first part of the contract that is missing or would have no effect, in one short compile error.
template <class Job, class Element>
constexpr bool check_job() {
  if constexpr (!HasOrder<Job>) {
    static_assert(sizeof(Job) == 0, "bsf: a job needs `using Order = ...;`, a default-constructible type");
  } else if constexpr (!HasResult<Job>) {
    static_assert(sizeof(Job) == 0, "bsf: a job needs `using Result = ...;`, a default-constructible type");
  } else {
    static_assert(HasMap<Job, Element>, "bsf: a job needs `static void map(const Order&, Element&, Result&)`");
    static_assert(HasReduce<Job>, "bsf: a job needs `static void reduce(Result&, const Result&)`");
    static_assert(!detail::MapLosesResult<Job, Element>,
                  "bsf: a job's map must take its result by reference, as `Result&`; a copy would be lost");
    static_assert(!detail::ReduceLosesResult<Job>,
                  "bsf: a reduce or merge must change its left result, taken by reference, or return the new one");
    static_assert(!detail::IdentityIsIgnored<Job>,
                  "bsf: a job's identity must be `static Result identity(const Order&)`");
    static_assert(!detail::ResetIsIgnored<Job>,
                  "bsf: a job's reset must be `static void reset(const Order&, Result&)`");
  }
  return JobOver<Job, Element>;
}

}  // namespace bsf
