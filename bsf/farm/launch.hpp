// What the environment says about the launcher that started this process.
#pragma once

namespace bsf {

/// As BSF_MPI says; without it, whether a launcher offers other ranks. Throws InputError for a bad BSF_MPI.
bool should_start_mpi();

}  // namespace bsf
