#pragma once

// Under mpirun, the ranks share out the restarts of detect. Rank 0 alone reads, writes and prints.
// split.cpp has the other use of ranks.
// Without MPI in the build, or without a launcher, this process is the only rank.

#include <algorithm>
#include <dhnet/job/findings.hpp>
#include <functional>
#include <span>
#include <string_view>

#include "cli/arguments.hpp"

#ifdef DHNET_COMMAND_MPI
#include <dhnet/mpi/restarts.hpp>

#include "cli/launcher.hpp"
#endif

namespace cli::ranks {

using Search = decltype(dhnet::Job::detect);

#ifdef DHNET_COMMAND_MPI

inline bool launched = false;
inline int rank = 0;

/// `--split` asks for ranks in so many words, so it may also come from a script that is one.
inline void start(std::span<char*> words) {
  const bool split =
      std::find(words.begin(), words.end(), std::string_view("--split")) != words.end();
  launched = has_launcher_variables() && (split || !inherits_launcher_variables());
  if (!launched) return;
  int provided = 0;
  dhnet::mpi::require_success(MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided));
  dhnet::mpi::require_success(MPI_Comm_rank(MPI_COMM_WORLD, &rank));
}

inline void finish() {
  if (launched) MPI_Finalize();
}

/// Searches rank 0's network, from its initial and fixed labels.
inline dhnet::Result search_together(const dhnet::Network& own, dhnet::Options options) {
  const dhnet::Network network = dhnet::mpi::broadcast([&] { return own; });
  for (dhnet::Labels* labels : {&options.initial, &options.fixed}) {
    auto size = static_cast<int>(labels->size());
    dhnet::mpi::require_success(MPI_Bcast(&size, 1, MPI_INT, 0, MPI_COMM_WORLD));
    labels->resize(static_cast<std::size_t>(size));
    dhnet::mpi::require_success(MPI_Bcast(labels->data(), size, MPI_UINT32_T, 0, MPI_COMM_WORLD));
  }
  return dhnet::mpi::detect(network, options);
}

/// What the other ranks do while rank 0 is in lead().
inline void follow(const dhnet::Job& job) { search_together({}, job.search); }

/// Gives `work` the search that all ranks share. If it fails before that, so do the others.
inline void lead(const std::function<void(const Search&)>& work) {
  bool awaited = launched;
  const Search shared = [&](const dhnet::Network& network, const dhnet::Options& options) {
    awaited = false;
    return search_together(network, options);
  };
  try {
    work(launched ? shared : Search());
  } catch (...) {
    if (awaited) dhnet::mpi::broadcast([]() -> dhnet::Network { throw; });
    throw;
  }
}

void detect_split(const Arguments& arguments);

#else

inline constexpr int rank = 0;

inline void start(std::span<char*> /*words*/) {}
inline void finish() {}
inline void follow(const dhnet::Job& /*job*/) {}
inline void lead(const std::function<void(const Search&)>& work) { work({}); }
inline void detect_split(const Arguments& /*arguments*/) {
  throw dhnet::Error("--split needs MPI; build dhnet with -DDHNET_MPI=ON");
}

#endif

}  // namespace cli::ranks
