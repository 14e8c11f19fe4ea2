// Says in which job, and at which element, a plugin's code has thrown or crashed.
#pragma once

#include <exception>
#include <stdexcept>
#include <string>
#include <typeinfo>

#include "bsf/farm/partition.hpp"

namespace bsf::detail {

/// Without namespaces and template arguments.
std::string short_name(const std::type_info& type);

/// What a job threw, with its place added to the message.
struct JobFailure : std::runtime_error {
  explicit JobFailure(const std::string& message) : std::runtime_error(message) {}
  std::exception_ptr original = std::current_exception();
};

/// Call in a handler. Throws a JobFailure, unless the exception is an InputError or Stopped, which say enough.
/// No `elements` means the reduce.
[[noreturn]] void rethrow_from_job(const std::type_info& job, Range elements = {});

[[noreturn]] void refuse_result_as_order();

/// A result that starts as an empty vector is right for a map that sizes it, so it cannot be refused. A map that
/// indexes it uses a null pointer. This is the job on this thread whose result may still be empty.
extern constinit thread_local const std::type_info* job_with_empty_result;

/// Makes such a crash end the process with a message and exit code 1. Other crashes keep their handler.
void explain_crashes();

}  // namespace bsf::detail
