#include "bsf/farm/job_failure.hpp"

#include <cxxabi.h>
#include <fmt/format.h>
#include <unistd.h>

#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <memory>

#include "bsf/farm/failure.hpp"
#include "bsf/stop.hpp"

namespace bsf::detail {
namespace {

struct sigaction earlier_crash_action;

void on_crash(int number, siginfo_t* crash, void* /*context*/) {
  constexpr std::uintptr_t near_null = std::uintptr_t{1} << 32U;
  const bool is_fault = crash->si_code == SEGV_MAPERR;
  sigaction(number, &earlier_crash_action, nullptr);
  if (is_fault && job_with_empty_result != nullptr && reinterpret_cast<std::uintptr_t>(crash->si_addr) < near_null) {
    // Allocating is safe here: this thread stopped at a null pointer of the plugin's, not inside malloc.
    const std::string message = fmt::format(
        "error: a null pointer was used, probably in the result of job {}, which starts as an empty vector; give the "
        "job `static Result identity(const Order&)`\n",
        short_name(*job_with_empty_result));
    [[maybe_unused]] const ssize_t written = ::write(STDERR_FILENO, message.data(), message.size());
    _exit(1);
  }
  // A fault happens again on return, for the earlier handler; a signal that was sent does not.
  if (crash->si_code <= 0) static_cast<void>(raise(number));
}

}  // namespace

constinit thread_local const std::type_info* job_with_empty_result = nullptr;

std::string short_name(const std::type_info& type) {
  const std::unique_ptr<char, void (*)(void*)> full(abi::__cxa_demangle(type.name(), nullptr, nullptr, nullptr),
                                                    std::free);
  std::string last_word;
  int depth = 0;
  for (const char letter : std::string_view(full ? full.get() : type.name())) {
    if (letter == '<' || letter == '(') ++depth;
    if (depth == 0) last_word = letter == ':' ? "" : last_word + letter;
    if (letter == '>' || letter == ')') --depth;
  }
  return last_word;
}

void rethrow_from_job(const std::type_info& job, Range elements) {
  try {
    throw;
  } catch (const InputError&) {
    throw;
  } catch (const Stopped&) {
    throw;
  } catch (const JobFailure&) {
    throw;
  } catch (const std::exception& error) {
    std::string place = "reduce";
    if (elements.size() == 1) place = fmt::format("element {}", elements.begin);
    if (elements.size() > 1) place = fmt::format("elements {} to {}", elements.begin, elements.end - 1);
    throw JobFailure(fmt::format("{} (job {}, {})", explain(error), short_name(job), place));
  }
}

void refuse_result_as_order() {
  throw std::invalid_argument("the order is the same job's last result, which this step overwrites; copy it first");
}

void explain_crashes() {
  struct sigaction action{};
  action.sa_sigaction = on_crash;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  sigaction(SIGSEGV, &action, &earlier_crash_action);
}

}  // namespace bsf::detail
