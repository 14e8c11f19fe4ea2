#include "bsf/farm/launch.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string_view>

#include "bsf/error.hpp"

namespace bsf {

bool should_start_mpi() {
  if (const char* wish = std::getenv("BSF_MPI"); wish != nullptr && *wish != 0) {
    const std::string_view word = wish;
    if (word != "on" && word != "off") throw InputError({"BSF_MPI"}, "expected on or off, not " + quoted(word));
    return word == "on";
  }
  constexpr std::array signs = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PMI_SIZE"};
  return std::ranges::any_of(signs, [](const char* name) { return std::getenv(name) != nullptr; });
}

}  // namespace bsf
