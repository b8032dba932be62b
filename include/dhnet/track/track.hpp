#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "dhnet/detail/entry.hpp"
#include "dhnet/network/history.hpp"
#include "dhnet/optimize/result.hpp"

namespace dhnet {

/// Options of track(). Most are as in Options.
struct TrackOptions {
  /// What a change of community costs, in timed edges of that type of node. Higher values give
  /// fewer changes. Unset: held-out edges choose it, at up to five times the cost, and nobody
  /// moves unless they support the changes.
  std::optional<double> coupling{};
  Algorithm algorithm = Algorithm::automatic;           ///< See Options.
  std::optional<int> restarts{};                        ///< See Options.
  int iterations = 2;                                   ///< See Options.
  std::uint64_t seed = 1;                               ///< See Options.
  int threads = 0;                                      ///< See Options.
  std::optional<double> resolution{};                   ///< See Options.
  RelationWeights relation_weights{};                   ///< See Options.
  std::optional<double> time_limit{};                   ///< See Options.
  std::function<void(const Progress&)> progress{};      ///< See Options.
  const std::atomic<bool>* cancel = nullptr;            ///< See Options.
  Instructions instructions = Instructions::automatic;  ///< See Options.
  /// Finds this many real groups over the whole period, as in Options.
  std::optional<int> communities{};
  /// A community that fewer nodes are ever in joins the linked one that costs least.
  int min_size = 1;
  /// A warm start, such as an earlier Tracking::history. Communities that persist keep their
  /// numbers. Where it lacks a snapshot, a node begins in its last community before that.
  History initial{};
  bool equal_weights = false;  ///< See Options.
};

/// Communities that change. See changes(), lives() and homes() for what can be read from them.
struct Tracking {
  /// An entry for each node and snapshot in which it has a timed edge, and one for each other node.
  /// Communities keep their number through time. They are numbered from 0 by how many nodes have
  /// their homes() there, except that the numbers of TrackOptions::initial are kept.
  History history;
  /// history_score() at `coupling`.
  double score = 0;
  /// The same without the cost of the changes.
  double modularity = 0;
  /// How many communities there ever are.
  std::size_t communities = 0;
  /// The coupling that was given or chosen.
  double coupling = 0;
  /// The resolution and relation weights that were used.
  Objective objective;
  /// Whether TrackOptions::cancel ended the search early.
  bool cancelled = false;
  /// Whether TrackOptions::time_limit ended it.
  bool timed_out = false;
  /// Each way in which this answer falls short of what was asked for. Show them to the user.
  std::vector<std::string> warnings;
  Algorithm algorithm = Algorithm::automatic;           ///< See Result.
  Instructions instructions = Instructions::automatic;  ///< See Result.
  std::size_t uncounted = 0;                            ///< See Result.
  std::vector<TurnedDown> turned_down{};                ///< See Result.
  /// As in Result. Give this one to assess_changes().
  Objective search_objective{};
};

namespace detail {

/// track(), with the options of a search. Its `initial` is replaced.
DHNET_ENTRY Tracking track_as(const Network& network, Options options,
                              std::optional<double> coupling, const History& initial);

}  // namespace detail

/// Finds communities whose members may change between snapshots, by seeking a high history_score().
/// The answer does not depend on the threads. Throws Error unless there are at least two snapshots.
inline Tracking track(const Network& network, const TrackOptions& options = {}) {
  return detail::track_as(network,
                          {.algorithm = options.algorithm,
                           .restarts = options.restarts,
                           .iterations = options.iterations,
                           .seed = options.seed,
                           .threads = options.threads,
                           .resolution = options.resolution,
                           .relation_weights = options.relation_weights,
                           .communities = options.communities,
                           .time_limit = options.time_limit,
                           .progress = options.progress,
                           .cancel = options.cancel,
                           .min_size = options.min_size,
                           .instructions = options.instructions,
                           .equal_weights = options.equal_weights},
                          options.coupling, options.initial);
}

}  // namespace dhnet

#if !defined(DHNET_COMPILED) || defined(DHNET_COMPILE_SEARCH)
#include "dhnet/track/detail/tracker.hpp"
#endif
