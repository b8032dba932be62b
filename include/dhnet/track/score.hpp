#pragma once

// The score of a history, straight from the edges.

#include <algorithm>
#include <span>
#include <vector>

#include "dhnet/model/modularity.hpp"
#include "dhnet/track/detail/states.hpp"

namespace dhnet {

/// Each node's home: the community in which it spends most of its snapshots, and of those the one
/// that reaches that number first. `unlabelled` for a node that the history leaves out.
inline Labels homes(const Network& network, const History& history) {
  Labels labels(network.node_count(), unlabelled);
  std::map<Community, std::size_t> counts;
  std::size_t most = 0;
  for (std::size_t at = 0; at < history.size(); ++at) {
    const Membership& now = history[at];
    if (now.node >= labels.size())
      detail::fail("a node id must be below ", labels.size(), ", got ", now.node);
    if (at > 0 && std::pair(history[at - 1].node, history[at - 1].snapshot) >=
                      std::pair(now.node, now.snapshot))
      detail::fail("a history must be in order of node and snapshot, but entry ", at, " is not");
    if (labels[now.node] == unlabelled) {
      counts.clear();
      most = 0;
    }
    if (++counts[now.community] <= most) continue;
    ++most;
    labels[now.node] = now.community;
  }
  return labels;
}

/// The history in which each node stays in its community, with an entry for each snapshot in which
/// it has a timed edge.
inline History constant_history(const Network& network, std::span<const Community> labels) {
  detail::require_complete(network, labels);
  const detail::States states(network);
  return states.history(states.spread(labels));
}

namespace detail {

struct HistoryScore {
  double modularity;
  /// What all changes cost at a coupling of 1.
  double cost;

  [[nodiscard]] double at(double coupling) const { return modularity - coupling * cost; }
};

/// The community of each state, and for a static unit its node's home.
inline Labels unit_labels(const Network& network, const States& states, const History& history) {
  const Labels home = homes(network, history);
  require_complete(network, home);
  Labels labels = states.spread(home);
  std::vector<NodeId> covered(network.node_count());
  for (const Membership& entry : history) {
    const auto state = entry.snapshot ? states.find(entry.node, *entry.snapshot) : std::nullopt;
    if (state) labels[*state] = entry.community;
    covered[entry.node] +=
        entry.snapshot ? static_cast<NodeId>(state.has_value()) : states.state_count(entry.node);
  }
  for (NodeId node = 0; node < covered.size(); ++node) {
    if (covered[node] >= states.state_count(node)) continue;
    fail("every node needs a label in each snapshot in which it has an edge, but ",
         network.type_name(network.type_of(node)), ' ', quote(network.node_name(node)), " has ",
         covered[node], " of ", states.state_count(node));
  }
  return labels;
}

inline HistoryScore score_history(const Network& network, const States& states,
                                  const History& history, const Objective& objective) {
  const Labels labels = unit_labels(network, states, history);
  const std::vector<double> values = edge_values(network, objective);
  double cost = 0;
  for (const Change& change : changes(states.history(labels)))
    cost += 2 * values[network.type_of(change.node)];
  return {modularity(states.units, labels, objective), cost / type_pairs(network)};
}

}  // namespace detail

/// Q with each timed edge judged by its ends' communities in its snapshot, and each static edge by
/// their homes(); less, for each change, what `coupling` timed edges of that type of node add to Q.
/// So it is Q where nobody moves. Throws Error unless each node has a community wherever it is
/// active.
inline double history_score(const Network& network, const History& history, double coupling = 0,
                            const Objective& objective = {}) {
  detail::require_weight(coupling, "the coupling");
  return detail::score_history(network, detail::States(network), history, objective).at(coupling);
}

}  // namespace dhnet
