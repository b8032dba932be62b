#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

#include "dhnet/model/objective.hpp"
#include "dhnet/network/detail/partition.hpp"
#include "dhnet/optimize/device.hpp"
#include "dhnet/optimize/instructions.hpp"

namespace dhnet {

/// How to search. In a signed network no community need be connected.
enum class Algorithm {
  louvain,   ///< Restarts of the paper's Algorithm 1: move units, merge, repeat.
  leiden,    ///< The same with refinement before each merge. Every community is connected.
  ensemble,  ///< Restarts that go on from what they agree on. The highest Q, and the slowest.
  /// Improves one answer by a relaxation for as long as that gains, and is the quickest. Every
  /// community is connected. With `restarts` or other `iterations` it stands for `leiden`.
  automatic
};

/// How detect() holds the matrix.
enum class StoragePolicy {
  automatic,  ///< Dense for a small network in which most pairs are linked, otherwise sparse.
  sparse,     ///< SparseStorage.
  dense       ///< As DenseStorage.
};

/// How far a search has come. A stage may begin many times.
struct Progress {
  std::string_view stage;  ///< "restarts", "combining", "weights", "stability"...
  int completed = 0;       ///< Restarts, rounds or other tasks finished in this stage.
  int total = 0;           ///< All the tasks of this stage.
};

/// Options of detect() and optimize(). Labels depend on the network and these alone, and not on
/// `threads` or `instructions`; only `time_limit` and `cancel` make a run unrepeatable.
struct Options {
  /// See Algorithm for the trade between time and Q.
  Algorithm algorithm = Algorithm::automatic;
  /// κ. More restarts find a higher Q in proportionally more time. Unset: 10, or 2 with `initial`,
  /// except that `automatic` decides for itself.
  std::optional<int> restarts{};
  /// Passes of a `leiden` restart, each from the last one's answer. Stages of `ensemble`.
  int iterations = 2;
  /// Another seed gives other node orders and ties.
  std::uint64_t seed = 1;
  /// 0 uses all processors that the process may use, or as many as OMP_NUM_THREADS says.
  int threads = 0;
  /// Used by detect() only, since a matrix already has its storage.
  StoragePolicy storage = StoragePolicy::automatic;
  /// γ. Higher values give more and smaller communities. Unset: 1, or that of a given matrix.
  std::optional<double> resolution{};
  /// See Objective. Empty: equal weights, or those of a given matrix. A relation that has its own
  /// is never turned down. One for a whole pair of types leaves its rare names limited.
  RelationWeights relation_weights{};
  /// Finds this many real groups, at 4 to 9 times the cost. The search for their resolution
  /// begins at `resolution`. A small piece with no link to the rest stays apart, uncounted.
  std::optional<int> communities{};
  /// Turns down the relations in which held-out edges show no structure. Helps where these drown a
  /// weak signal, at 3 to 16 times the cost.
  bool learn_weights = false;
  /// Fills Result::stability, by repeating this search with ten other seeds.
  bool stability = false;
  /// A warm start, with `unlabelled` for new nodes. Communities that persist keep their numbers.
  Labels initial{};
  /// Nodes that must end in the given community, with `unlabelled` for the free ones.
  Labels fixed{};
  /// Seconds after which the best so far is returned. `ensemble` goes on until they have passed,
  /// except with `communities`.
  std::optional<double> time_limit{};
  /// Called after each restart or step, from any of the search's threads but one call at a time.
  std::function<void(const Progress&)> progress{};
  /// Set it from another thread or a signal handler to get the best so far. Must outlive the call.
  const std::atomic<bool>* cancel = nullptr;
  /// Fills Result::significance, by repeating this search without some edges, at 3 to 12 times the
  /// cost in all. The repeats do without `initial`, which may have seen those edges. It is invalid
  /// if `fixed` was fitted to them.
  bool significance = false;
  /// A community with fewer nodes joins the linked one that costs least Q.
  int min_size = 1;
  /// Changes the time, and never the labels. One that the processor lacks is an Error.
  Instructions instructions = Instructions::automatic;
  /// Searches Q exactly as it is defined. Otherwise a column, such as each customer's region, has
  /// as much say as the other relations bear out, and rare relation names less than common ones.
  bool equal_weights = false;
  /// A GPU that is missing, or has too little memory, is an Error before the search begins.
  Device device = Device::cpu;
};

namespace detail {

inline constexpr int most_restarts = 10'000'000;

inline int restart_count(const Options& options) {
  return options.restarts.value_or(options.initial.empty() ? 10 : 2);
}

/// The algorithm that runs. Restarts and passes are `leiden`'s, so to give them is to choose it.
inline Algorithm algorithm_of(const Options& options) {
  const bool steered = options.restarts || options.iterations != Options().iterations;
  return options.algorithm == Algorithm::automatic && steered ? Algorithm::leiden
                                                              : options.algorithm;
}

inline void refuse_gpu(const Options& options, std::string_view what) {
  if (options.device == Device::gpu)
    fail("--device gpu cannot be combined with ", what, "; use --device cpu");
}

inline void validate(const Options& options, const Network& network) {
  const auto require_positive = [](int value, std::string_view what) {
    if (value < 1) fail(what, " must be at least 1, got ", value);
  };
  require_positive(restart_count(options), "restarts");
  if (restart_count(options) > most_restarts) {
    fail("restarts must be at most ", most_restarts, ", got ", restart_count(options));
  }
  require_positive(options.iterations, "iterations");
  require_positive(options.communities.value_or(1), "communities");
  if (options.communities && static_cast<NodeId>(*options.communities) > network.node_count()) {
    fail("communities must be at most the ", network.node_count(), " nodes, got ",
         *options.communities);
  }
  require_positive(options.min_size, "min_size");
  if (options.min_size > 1 &&
      1.0 * options.min_size * options.communities.value_or(0) > network.node_count()) {
    fail("communities and min_size cannot be combined: ", options.communities.value_or(0),
         " groups of ", options.min_size, " need more than the ", network.node_count(), " nodes");
  }
  choose_instructions(options.instructions);
  if (options.storage == StoragePolicy::dense) refuse_gpu(options, "--storage dense");
  if (network.is_signed()) refuse_gpu(options, "negative weights (--signed)");
  require_weight(options.time_limit.value_or(0), "the time limit");
  if (!options.initial.empty()) require_length(network, options.initial, "initial");
  if (!options.fixed.empty()) require_length(network, options.fixed, "fixed");
}

/// `base`, with whatever the options set in its place.
inline Objective objective_of(const Options& options, Objective base = {}) {
  if (options.resolution) base.resolution = *options.resolution;
  if (!options.relation_weights.empty()) base.relation_weights = options.relation_weights;
  return base;
}

}  // namespace detail
}  // namespace dhnet
