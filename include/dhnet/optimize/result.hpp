#pragma once

#include <map>
#include <optional>
#include <vector>

#include "dhnet/model/objective.hpp"
#include "dhnet/optimize/options.hpp"

namespace dhnet {

/// How well independent restarts reproduce a partition, from 0 to 1.
struct Stability {
  /// For each node, the mean Jaccard overlap of its community with its community in a restart.
  std::vector<double> by_node;
  /// The mean over each community's members.
  std::map<Community, double> by_community;
  /// The mean adjusted Rand index between the partition and a restart. Chance gives 0.
  double overall = 0;
  /// False if `overall` is below one half, as it is for communities found in noise.
  bool reproducible = false;
};

/// The best partition found.
struct Result {
  /// Numbered from 0 by falling size, except that `initial` and `fixed` numbers are kept.
  Labels labels;
  /// Q of `labels` under `objective`, computed afresh from the edges in double precision.
  double modularity = 0;
  /// How many communities there are, isolated nodes included.
  std::size_t communities = 0;
  /// With Options::communities: how many of them lie in small detached pieces and did not count.
  std::size_t uncounted = 0;
  /// Q of each restart that ran. `ensemble` improves on all of them.
  std::vector<double> restart_modularity;
  /// The resolution and relation weights that were used: given, searched for or learned.
  Objective objective;
  /// Present if Options::stability asked for it and the search was not stopped first.
  std::optional<Stability> stability;
  /// Whether Options::cancel ended the search early.
  bool cancelled = false;
  /// What detect() chose. optimize() leaves it `automatic`.
  StoragePolicy storage = StoragePolicy::automatic;
  /// The time that detect() took to build the matrix.
  double build_seconds = 0;
  /// The time for everything after that.
  double optimize_seconds = 0;
};

}  // namespace dhnet
