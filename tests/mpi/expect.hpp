#pragma once

#include <dhnet/mpi.hpp>
#include <iostream>

#include "io/files.hpp"

namespace fixtures {

/// While it is set, this rank has no memory for large arrays.
inline std::atomic<bool> starved = false;

inline void expect(bool holds, std::string_view what) {
  if (holds) return;
  std::cerr << "failed: " << what << '\n';
  MPI_Abort(MPI_COMM_WORLD, 1);
}

inline std::string error_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace fixtures
