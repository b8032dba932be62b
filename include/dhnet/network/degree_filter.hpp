#pragma once

#include <numeric>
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

/// The edges that one rule counts at each node of its type.
class RuleDegrees {
 public:
  RuleDegrees(const Network& network, const MinDegree& rule)
      : least_(rule.degree), degrees_(network.node_count()) {
    const TypeId type = network.type(rule.type);
    first_ = network.first_node(type);
    count_ = network.node_count(type);
    const auto for_each_end = [&](const auto& visit) {
      for (const std::size_t index : network.select_relations(rule.relation)) {
        const Relation& relation = network.relations()[index];
        if (relation.kind().source_type != type && relation.kind().target_type != type)
          fail("relation ", network.relation_label(index), " has no ", rule.type, " nodes");
        for_each_edge(network, relation, [&](NodeId source, NodeId target, double weight) {
          if (weight != 0 && is_tested(source)) visit(source, target);
          if (weight != 0 && is_tested(target)) visit(target, source);
        });
      }
    };
    starts_.resize(degrees_.size() + 1);
    for_each_end([&](NodeId, NodeId other) { ++starts_[other]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    supported_.resize(starts_.back());
    for_each_end([&](NodeId tested, NodeId other) {
      ++degrees_[tested];
      supported_[--starts_[other]] = tested;
    });
  }

  [[nodiscard]] bool fails(NodeId node) const { return is_tested(node) && degrees_[node] < least_; }

  /// Stops counting a node's edges, and calls drop(other) for each that then has too few.
  template <class Drop>
  void remove(NodeId node, const Drop& drop) {
    for (std::size_t at = starts_[node]; at < starts_[node + 1]; ++at) {
      if (--degrees_[supported_[at]] < least_) drop(supported_[at]);
    }
  }

 private:
  [[nodiscard]] bool is_tested(NodeId node) const { return node - first_ < count_; }

  std::size_t least_;
  NodeId first_ = 0;
  NodeId count_ = 0;
  std::vector<std::size_t> degrees_;
  /// For each node, the tested nodes that count an edge to it.
  std::vector<std::size_t> starts_;
  std::vector<NodeId> supported_;
};

inline std::vector<bool> meeting_rules(const Network& network,
                                       const std::vector<MinDegree>& rules) {
  std::vector<bool> keep(network.node_count(), true);
  std::vector<NodeId> dropped;
  const auto drop = [&](NodeId node) {
    if (keep[node]) dropped.push_back(node);
    keep[node] = false;
  };
  std::vector<RuleDegrees> all;
  for (const MinDegree& rule : rules) {
    all.emplace_back(network, rule);
    for (NodeId node = 0; node < keep.size(); ++node) {
      if (all.back().fails(node)) drop(node);
    }
  }
  while (!dropped.empty()) {
    const NodeId node = dropped.back();
    dropped.pop_back();
    for (RuleDegrees& degrees : all) degrees.remove(node, drop);
  }
  return keep;
}

}  // namespace detail

/// Drops nodes until every node that is left meets every rule.
inline Network filter_by_degree(const Network& network, const std::vector<MinDegree>& rules) {
  return rules.empty() ? network : select_nodes(network, detail::meeting_rules(network, rules));
}

}  // namespace dhnet
