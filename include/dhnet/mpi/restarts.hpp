#pragma once

#include <mpi.h>

#include <functional>
#include <vector>

#include "dhnet/mpi/detail/network_broadcast.hpp"
#include "dhnet/optimize/detect.hpp"

/// Searches over MPI ranks. Every rank of the communicator makes each call, from the thread
/// that initialised MPI. If one rank fails, all throw Error with its message.
namespace dhnet::mpi {

/// Throws Error with MPI's message, unless a call of MPI has returned success.
inline void require_success(int code) { detail::check_mpi(code); }

/// Runs `work` on every rank, so that an exception on one ends all. It may make the calls of this
/// namespace, and no others of MPI. Without it, the other ranks would wait for one that has failed.
inline void together(const std::function<void()>& work, MPI_Comm comm = MPI_COMM_WORLD) {
  detail::Communicator(comm).together(work, true);
}

/// Calls load() on rank 0, and returns its network on every rank. Each then holds all of it.
inline Network broadcast(const std::function<Network()>& load, MPI_Comm comm = MPI_COMM_WORLD) {
  detail::Communicator team(comm);
  Network network;
  team.together([&] {
    if (team.rank() == 0) network = load();
    network = detail::NetworkBroadcast(team, network).run();
  });
  return network;
}

/// dhnet::detect(), with the same labels on every rank and for any number of ranks. All must pass
/// the same network and options, apart from `threads`, `progress` and `cancel`.
inline Result detect(const Network& network, const Options& options = {},
                     MPI_Comm comm = MPI_COMM_WORLD) {
  detail::Communicator team(comm);
  const auto share = [&](std::vector<detail::Outcome>& outcomes, detail::Keep keep,
                         detail::Halt& halt) { team.share(outcomes, keep, halt); };
  Result result;
  team.together([&] {
    result = detail::detect_in_team(network, options, {team.rank(), team.size(), share});
  });
  return result;
}

}  // namespace dhnet::mpi
