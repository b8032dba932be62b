#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "dhnet/analysis/interests.hpp"
#include "dhnet/network/degree_filter.hpp"
#include "dhnet/network/history.hpp"
#include "dhnet/optimize/result.hpp"

namespace dhnet {

/// What is searched in place of the network: the paper's Methods 1 to 4.
enum class Baseline {
  none,        ///< The network itself.
  untyped,     ///< merge_types().
  aggregated,  ///< merge_snapshots().
  snapshot,    ///< random_snapshot().
  per_type     ///< separate_types().
};

/// What the run_ functions are asked to do. One that has no use for a member warns of it.
struct Job {
  /// The objective and the search.
  Options search{};
  /// For run_detect(). The labels are still scored on the whole network.
  Baseline baseline = Baseline::none;
  /// For run_detect(): how often to subdivide().
  int depth = 0;
  /// Whether to fill Findings::ties.
  bool ties = false;
  /// For run_detect() and run_score(): whether to fill Findings::overlap.
  bool overlap = false;
  /// For run_track(), as in TrackOptions. For run_score(), unset is 0.
  std::optional<double> coupling{};
  /// For run_track(): a warm start by snapshot, in place of Options::initial.
  History initial{};
  /// Hears of each warning as it joins Dataset::warnings, which may be long before the end.
  std::function<void(const std::string&)> warn{};
  /// For run_detect(): what runs the search, such as mpi::detect(). Unset: detect().
  std::function<Result(const Network&, const Options&)> detect{};
};

/// The resolutions of run_profile(), as for resolution_profile().
struct ProfileRange {
  double lowest = 0.25;  ///< The first.
  double highest = 4;    ///< The last.
  int steps = 9;         ///< How many.
};

/// The periods of run_predict(). Each is FIRST:LAST, FIRST..LAST or one period, such as 2005:2008.
struct PredictionPlan {
  Roles roles{};                        ///< See Roles.
  std::string train{};                  ///< The training period.
  std::string test{};                   ///< The test period.
  std::size_t windows = 1;              ///< How often to test, each time one snapshot later.
  std::vector<MinDegree> min_degree{};  ///< As in PredictionTask.
};

}  // namespace dhnet
