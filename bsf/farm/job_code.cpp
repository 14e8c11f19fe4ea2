#include "bsf/farm/job_code.hpp"

namespace bsf {

std::string JobCode::name() const { return detail::short_name(*type); }

}  // namespace bsf
