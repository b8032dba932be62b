#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "dhnet/model/objective.hpp"
#include "dhnet/optimize/options.hpp"

namespace dhnet {

/// How well the search with other seeds reproduces a partition, from 0 to 1. That describes the
/// search, and not whether the communities are real: searches can agree on noise. See Significance
/// for that.
struct Stability {
  /// For each node, the mean Jaccard overlap of its community with its community in a repeat.
  std::vector<double> by_node;
  /// The mean over each community's members.
  std::map<Community, double> by_community;
  /// The mean adjusted Rand index between the partition and a repeat. Chance gives 0.
  double overall = 0;
  /// False if `overall` is below one half: another seed would give quite other communities.
  bool reproducible = false;
};

/// Whether communities that were found without some edges hold more of these than chance would.
struct Significance {
  /// What some of the held-out edges say.
  struct Test {
    double p = 1;         ///< The chance of such a surplus without structure.
    double z = 0;         ///< The surplus in standard deviations, or 0 if there is none.
    double observed = 0;  ///< The share of their weight that lies inside communities, or if it is
                          ///< negative, between them.
    double expected = 0;  ///< That share once they are rewired, keeping the degrees.
    /// True where they are too few to show a faint community: one that draws inside a tenth of the
    /// edges that chance leaves outside. A large p then says nothing, and a small one still holds.
    bool too_few_edges = true;
    /// Why there is no test, if there is none. The other members are then those of no edges.
    std::string cannot_tell{};
  };

  /// The chance of such evidence, pooled or in any one relation, in a network without structure.
  double p = 1;
  /// All relations together.
  Test pooled{};
  /// As in Network::relations().
  std::vector<Test> by_relation{};
  /// For each community, p from its members' edges. It is not corrected for their number.
  std::map<Community, double> by_community{};
  /// The tests that those p come from.
  std::map<Community, Test> community_tests{};
};

/// A relation that had less say in a search than Q gives it.
struct TurnedDown {
  std::size_t relation = 0;  ///< Its place in Network::relations().
  double say = 0;            ///< What was left to it, from 0 to below 1.
  std::string why{};         ///< Such as "the other relations explain 0% of region".
  /// For a column that other relations have judged, that share, from 0 to 1.
  std::optional<double> explained{};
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
  /// Q of each restart that ran, under `search_objective`. `ensemble` improves on all of them. For
  /// `automatic`, the best Q after each of its rounds.
  std::vector<double> restart_modularity;
  /// The resolution and relation weights that were used: given, searched for or learned.
  Objective objective;
  /// Present if Options::stability asked for it and the search was not stopped first.
  std::optional<Stability> stability;
  /// Whether Options::cancel ended the search early.
  bool cancelled = false;
  /// What detect() chose. optimize() leaves it `automatic`.
  StoragePolicy storage = StoragePolicy::automatic;
  /// The time that it took to build matrices.
  double build_seconds = 0;
  /// The time for everything after that.
  double optimize_seconds = 0;
  /// Whether Options::time_limit ended the search. An `ensemble` that uses it up says so too.
  bool timed_out = false;
  /// Present if Options::significance asked for it and the search was not cancelled first.
  std::optional<Significance> significance{};
  /// Each way in which this answer falls short of what was asked for. Show them to the user.
  std::vector<std::string> warnings{};
  /// What ran: `leiden` where Options::restarts or Options::iterations overruled `automatic`.
  Algorithm algorithm = Algorithm::automatic;
  /// What the search's vector arithmetic ran on.
  Instructions instructions = Instructions::automatic;
  /// In order of relation. Empty with Options::equal_weights.
  std::vector<TurnedDown> turned_down{};
  /// What the search maximised: `objective`, with says if any relation was turned down. Give this
  /// one to ties() and overlap(), so that a stray column does not decide those either.
  Objective search_objective{};
  /// Where the search ran.
  Device device = Device::cpu;
};

}  // namespace dhnet
