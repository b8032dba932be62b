#pragma once

#include <string>
#include <utility>
#include <vector>

#include "dhnet/network/transform.hpp"

namespace dhnet {

/// A least degree for the nodes of one type, such as "users with at least 20 reviews".
struct MinDegree {
  std::string type;        ///< The nodes to test.
  std::string relation;    ///< The edges to count, as for Network::select_relations().
  std::size_t degree = 1;  ///< The edges, over all snapshots, that a node needs to stay.
};

namespace detail {

/// Each node's edges in a rule's relations, counting those between kept nodes.
inline std::vector<std::size_t> rule_degrees(const Network& network, const MinDegree& rule,
                                             const std::vector<bool>& keep) {
  const TypeId type = network.type(rule.type);
  std::vector<std::size_t> degrees(keep.size());
  for (const std::size_t index : network.select_relations(rule.relation)) {
    const Relation& relation = network.relations()[index];
    if (relation.kind().source_type != type && relation.kind().target_type != type) {
      fail("relation ", network.relation_label(index), " has no ", rule.type, " nodes");
    }
    for_each_edge(network, relation, [&](NodeId source, NodeId target, double weight) {
      if (weight == 0 || !keep[source] || !keep[target]) return;
      ++degrees[source];
      ++degrees[target];
    });
  }
  return degrees;
}

}  // namespace detail

/// Drops nodes until every node that is left meets every rule.
inline Network filter_by_degree(const Network& network, const std::vector<MinDegree>& rules) {
  if (rules.empty()) return network;
  std::vector<bool> keep(network.node_count(), true);
  for (bool dropped = true; std::exchange(dropped, false);) {
    for (const MinDegree& rule : rules) {
      const std::vector<std::size_t> degrees = detail::rule_degrees(network, rule, keep);
      const TypeId type = network.type(rule.type);
      const NodeId first = network.first_node(type);
      for (NodeId node = first; node < first + network.node_count(type); ++node) {
        if (!keep[node] || degrees[node] >= rule.degree) continue;
        keep[node] = false;
        dropped = true;
      }
    }
  }
  return select_nodes(network, keep);
}

}  // namespace dhnet
