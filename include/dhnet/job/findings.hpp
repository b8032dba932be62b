#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "dhnet/analysis/history_agreement.hpp"
#include "dhnet/analysis/oppositions.hpp"
#include "dhnet/analysis/prediction.hpp"
#include "dhnet/analysis/resolution_profile.hpp"
#include "dhnet/analysis/summary.hpp"
#include "dhnet/describe/activity.hpp"
#include "dhnet/describe/detail/leaders.hpp"
#include "dhnet/describe/trait.hpp"
#include "dhnet/io/read_network.hpp"
#include "dhnet/io/write_tables.hpp"
#include "dhnet/job/options.hpp"
#include "dhnet/track/lives.hpp"
#include "dhnet/track/track.hpp"

namespace dhnet {

/// Communities, with all that the summary, the JSON and the report say about them.
struct Findings {
  /// What one relation does for the communities.
  struct RelationScore {
    double weight = 1;      ///< What its part of Q was multiplied by.
    double modularity = 0;  ///< That part.
  };

  /// What stands in for the edges and the labels of a network that is split over ranks.
  struct Split {
    std::size_t ranks = 1;   ///< How many share it.
    std::size_t rounds = 0;  ///< How often they have all met to exchange something.
    std::size_t bytes = 0;   ///< What has gone from one to another, in all.
    std::vector<CommunitySummary> largest{};  ///< As from summarize().
    /// @cond
    std::map<Community, detail::Namesakes> namesakes{};
    /// @endcond
  };

  Dataset data{};                          ///< The input, with the warnings of the whole job.
  Job job{};                               ///< What was asked, without its callbacks.
  bool scored = false;                     ///< Whether the labels were given, and not searched for.
  Result result{};                         ///< Where communities change, each node is at its home.
  std::vector<RelationScore> relations{};  ///< As in Network::relations().
  std::vector<Tie> ties{};                 ///< With Job::ties.
  std::optional<Hierarchy> hierarchy{};    ///< With Job::depth.
  std::optional<double> baseline_modularity{};  ///< With Job::baseline: Q on its own network.
  std::optional<Tracking> tracking{};           ///< For communities that change.
  std::vector<AssessedChange> changes{};        ///< Those of `tracking`.
  std::vector<Life> lives{};                    ///< Those of `tracking`.
  /// With a truth: over all nodes, and then for each type that it covers, by name.
  std::vector<std::pair<std::string, Agreement>> agreements{};
  /// With a truth, where it or the labels are by snapshot.
  std::optional<HistoryAgreement> history_agreement{};
  /// For a signed network. Where communities change, an edge counts by those of its snapshot.
  std::vector<Opposition> oppositions{};
  /// With Job::overlap, or else as in LabelFile::overlap of the labels that were scored.
  Affiliations overlap{};
  /// From mpi::SplitNetwork::findings(), which serve write_summary() and findings_json() alone.
  std::optional<Split> split{};
  // Where communities change, the rest goes by those who were ever in each.
  CommunityCount count{};  ///< How many are of some size.
  /// In order of community and snapshot, where there are any edges.
  std::vector<Activity> activity{};
  std::vector<Trend> trends{};  ///< Of the communities of some size, from the clearest.
  /// From Dataset::attributes, in order of community. Each column has up to five values.
  std::vector<Trait> traits{};

  /// Has the writers add the display names and all that was found about each node. It points into
  /// these findings.
  [[nodiscard]] WriteOptions write_options(bool guard_formulas = true) const {
    return {guard_formulas,
            &data.names,
            result.stability ? result.stability->by_node : std::span<const double>(),
            hierarchy ? &*hierarchy : nullptr,
            ties,
            job.search.threads};
  }
};

namespace detail {

inline Roster roster_of(const Findings& found) {
  return found.tracking ? Roster(found.data.network, found.tracking->history)
                        : Roster(found.data.network, found.result.labels);
}

}  // namespace detail

/// What run_assign() found.
struct AssignFindings {
  Dataset data{};                       ///< The new edges, with the warnings of the whole job.
  std::vector<Placement> placements{};  ///< One for each newcomer, in order of node.
};

/// What run_profile() found.
struct ProfileFindings {
  Dataset data{};                      ///< As in Findings.
  std::vector<ProfilePoint> points{};  ///< In rising resolution.
  bool cancelled = false;              ///< Whether some are missing for that reason.
  bool timed_out = false;              ///< Whether the time limit ended any search.
};

/// What run_predict() found.
struct PredictionFindings {
  Dataset data{};                                                     ///< As in Findings.
  std::vector<std::pair<PredictionTask, PredictionScore>> windows{};  ///< In order of time.
  PredictionScore pooled{};  ///< The counts and mean divergences over the users of all windows.
};

/// What run_simulate() drew.
struct SimulationFindings {
  Network network{};        ///< As in Planted.
  Labels truth{};           ///< As in Planted, unless nodes move.
  History history{};        ///< The truth where nodes move.
  int snapshots = 0;        ///< Those of the model.
  double modularity = 0;    ///< Of the truth.
  bool consistent = false;  ///< Whether nobody moves and check_consistency() holds.
};

}  // namespace dhnet
