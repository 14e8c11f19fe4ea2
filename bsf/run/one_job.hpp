// A plugin that is one job needs no loop of its own. Beside the job's Order, Result, map and reduce, it has
//
//   bsf::Index size() const;                                    // of the list
//   Element element(bsf::Index) const;                          // called where the element lives
//   Order start() const;
//   Order next(const Order&, const Result&) const;
//   bool stop(const Order& before, const Order& after) const;   // may take the Result as a third argument
//
//   bsf::List<Element> list(bsf::Run&);                         // optional, in place of size() and element()
//   double objective(const Order&, const Result&) const;        // optional
//   void report(bsf::Run&, const Order&) const;                 // optional: adds to the result; may take the
//                                                               // List<Element>& too, to write a line for each element
//
// The order is the whole state: it is what a checkpoint holds and what --solution writes.
#pragma once

#include <concepts>
#include <optional>
#include <utility>

#include "bsf/farm/numbers.hpp"
#include "bsf/run/run.hpp"
#include "bsf/run/values.hpp"

namespace bsf {
namespace detail {

template <class Job>
concept MakesList = requires(Job& job, Run& run) { job.list(run).partition(); };
template <class Job>
concept HasSize = requires(const Job& job) {
  { job.size() } -> std::convertible_to<Index>;
};
template <class Job>
concept HasElement = requires(const Job& job) { job.element(Index{}); };
template <class Job>
concept HasStart = requires(const Job& job) {
  { job.start() } -> std::convertible_to<typename Job::Order>;
};
template <class Job>
concept HasNext = requires(const Job& job, const typename Job::Order& order, const typename Job::Result& result) {
  { job.next(order, result) } -> std::convertible_to<typename Job::Order>;
};
template <class Job, class... More>
concept HasStop = requires(const Job& job, const typename Job::Order& order, const More&... more) {
  { job.stop(order, order, more...) } -> std::convertible_to<bool>;
};

template <class Job, class... Arguments>
concept HasObjective = requires(Job& job, const Arguments&... arguments) { job.objective(arguments...); };
/// Where an order could pass for a result, a single argument might be either.
template <class Job, class Order = typename Job::Order, class Result = typename Job::Result>
concept ObjectiveIsIgnored = FunctionAddress<decltype(&Job::objective)> && !HasObjective<Job, Order, Result> &&
                             HasObjective<Job, Order> == HasObjective<Job, Result>;
template <class Job, class... Arguments>
concept HasReport = requires(Job& job, Run& run, Arguments&... arguments) { job.report(run, arguments...); };
template <class Job, class Element, class Order = typename Job::Order>
concept ReportIsIgnored = FunctionAddress<decltype(&Job::report)> && !HasReport<Job, Order, List<Element>> &&
                          !HasReport<Job, Order> && !HasReport<Job>;

template <class Job>
constexpr bool looks_like_one_job = HasOrder<Job> || HasResult<Job> || HasElement<Job> || MakesList<Job>;

template <class Job>
struct ElementsOf {
  Job job;
  auto operator()(Index index) const { return job.element(index); }
};

template <class Element>
Element element_of(const List<Element>&);

template <class Job>
auto element_type() {
  if constexpr (MakesList<Job>) {
    return std::type_identity<decltype(element_of(std::declval<Job&>().list(std::declval<Run&>())))>();
  } else {
    return std::type_identity<std::remove_cvref_t<decltype(std::declval<const Job&>().element(Index{}))>>();
  }
}

template <class Job>
using ElementOf = typename decltype(element_type<Job>())::type;

/// Names the first part that is missing, in one short compile error.
template <class Job>
constexpr bool check_one_job() {
  if constexpr (!MakesList<Job> && !(HasSize<Job> && HasElement<Job>)) {
    static_assert(HasSize<Job>, "bsf: a one-job plugin needs `bsf::Index size() const`");
    static_assert(HasElement<Job>, "bsf: a one-job plugin needs `Element element(bsf::Index) const`");
    return false;
  } else if constexpr (!check_job<Job, ElementOf<Job>>()) {
    return false;
  } else {
    using Element = ElementOf<Job>;
    constexpr bool stops = HasStop<Job> || HasStop<Job, typename Job::Result>;
    static_assert(HasMap<Job, const Element>, "bsf: a one-job plugin's map must take a `const Element&`");
    static_assert(HasStart<Job>, "bsf: a one-job plugin needs `Order start() const`");
    static_assert(HasNext<Job>, "bsf: a one-job plugin needs `Order next(const Order&, const Result&) const`");
    static_assert(stops, "bsf: a one-job plugin needs `bool stop(const Order& before, const Order& after) const`");
    static_assert(!ObjectiveIsIgnored<Job>,
                  "bsf: a one-job plugin's objective must be `double objective(const Order&, const Result&) const`");
    static_assert(!ReportIsIgnored<Job, Element>,
                  "bsf: a one-job plugin's report must be `void report(bsf::Run&, const Order&) const`");
    return HasMap<Job, const Element> && HasStart<Job> && HasNext<Job> && stops;
  }
}

template <class Job>
auto list_of(Job& job, Run& run) {
  if constexpr (MakesList<Job>) {
    return job.list(run);
  } else {
    const auto count = static_cast<Index>(job.size());
    if (count < 0) throw InputError(run.where("parameters"), "the list cannot have a negative size");
    run.require_memory(static_cast<double>(count) * sizeof(ElementOf<Job>));
    return run.farm().build(count, ElementsOf<Job>{job});
  }
}

template <class Job, class Order, class Result>
std::optional<double> objective_of(Job& job, const Order& order, const Result& result) {
  if constexpr (HasObjective<Job, Order, Result>) {
    return job.objective(order, result);
  } else if constexpr (!requires { &Job::objective; } || ObjectiveIsIgnored<Job>) {
    return std::nullopt;
  } else if constexpr (requires {
                         { job.objective(order) } -> std::convertible_to<double>;
                       }) {
    return job.objective(order);
  } else if constexpr (requires {
                         { job.objective(result) } -> std::convertible_to<double>;
                       }) {
    return job.objective(result);
  } else {
    return std::nullopt;
  }
}

template <class Job, class Order, class Element>
void report_of(Job& job, Run& run, Order& order, List<Element>& list) {
  if constexpr (HasReport<Job, Order>) {
    job.report(run, order);
  } else if constexpr (HasReport<Job, Order, List<Element>>) {
    job.report(run, order, list);
  } else if constexpr (HasReport<Job>) {
    job.report(run);
  }
}

}  // namespace detail

/// The loop of a one-job plugin. A plugin with a solve() of its own may call it too.
template <class Job>
Outcome iterate(Job& job, Run& run) {
  using Order = typename Job::Order;
  auto list = detail::list_of(job, run);
  Order order = job.start();
  const Kept kept = run.keep("order", order);
  Outcome outcome;
  std::optional<bool> was_always_empty;  // Adding to an empty Eigen vector does nothing.
  for (bool done = false; !done;) {
    if (!run.proceed()) {
      outcome.status = run.stop_status();
      break;
    }
    const auto& result = list.template step<Job>(order);
    if constexpr (!detail::HasIdentity<Job> && !detail::HasReset<Job>) {
      was_always_empty = was_always_empty.value_or(true) && detail::has_empty_vector(result);
    }
    Order after = job.next(order, result);
    if (has_nan(result) || has_nan(after)) {
      run.log(has_nan(result) ? "The job's result holds a NaN" : "The next order holds a NaN");
      outcome = {Status::numerical_error};
      break;
    }
    outcome.objective = detail::objective_of(job, order, result);
    if (run.wants_progress()) show_change(run, numbers_of(order), numbers_of(after), outcome.objective);
    if constexpr (detail::HasStop<Job>) {
      done = job.stop(order, after);
    } else {
      done = job.stop(order, after, result);
    }
    order = std::move(after);
  }
  run.solved();
  if (was_always_empty.value_or(false) && list.size() > 0) {
    run.warn("the job's result was an empty vector in every step; it may need `static Result identity(const Order&)`");
  }
  detail::report_of(job, run, order, list);
  report_values(run, outcome.status, numbers_of(order));
  return outcome;
}

}  // namespace bsf
