#pragma once

// What is held out from a search: pairs of nodes, in all snapshots and relations at once. Otherwise
// an edge that merely persists would pass for a community.

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "dhnet/detail/random.hpp"
#include "dhnet/network/transform.hpp"

namespace dhnet::detail {

/// How many pairs of nodes a relation could link.
inline double possible_pairs(const Network& network, const Relation& relation) {
  return 1.0 * network.node_count(relation.kind().source_type) *
         network.node_count(relation.kind().target_type) / (relation.symmetric() ? 2 : 1);
}

/// One of `count` random parts of all pairs of nodes, linked or not.
struct Fold {
  std::uint64_t seed;
  std::uint64_t index;
  std::uint32_t count;
  /// Where several units stand for one node, the node of each. Otherwise empty.
  std::span<const NodeId> owners{};

  [[nodiscard]] std::uint64_t pair(NodeId a, NodeId b) const {
    return pair_key(owners.empty() ? Edge{a, b} : Edge{owners[a], owners[b]}, true);
  }

  /// A loop is inside under any labels, so it says nothing and is never held out.
  [[nodiscard]] bool holds(NodeId a, NodeId b) const {
    return a != b &&
           (scramble(scramble(seed + golden_ratio) ^ pair(a, b)) >> 32) * count >> 32 == index;
  }

  /// The network without the fold's edges.
  [[nodiscard]] Network training(const Network& network) const {
    const Network rest = filter_edges(network, [&](NodeId a, NodeId b) { return !holds(a, b); });
    std::vector<Relation> relations;
    for (const Relation& relation : rest.relations()) {
      const bool dense = owners.empty() && relation.mass() > 0 &&
                         static_cast<double>(relation.edge_count()) >=
                             dense_share * possible_pairs(rest, relation);
      relations.push_back(dense ? filled_in(rest, relation) : relation);
    }
    return network.with_relations(std::move(relations));
  }

 private:
  /// From this many edges for each pair on, the gaps add a tenth to the noise.
  static constexpr double dense_share = 0.3;

  /// Where most pairs are linked, the gaps that a fold leaves are a louder pattern than a weak
  /// community. So each gap gets the weight that the other edges' degrees lead one to expect.
  [[nodiscard]] Relation filled_in(const Network& rest, const Relation& relation) const {
    std::vector<double> rows(rest.node_count());
    std::vector<double> columns(rest.node_count());
    std::vector<double>& of_targets = relation.symmetric() ? rows : columns;
    for_each_edge(rest, relation, [&](NodeId source, NodeId target, double weight) {
      rows[source] += weight;
      of_targets[target] += weight;
    });
    const RelationKind& kind = relation.kind();
    std::vector<Layer> layers(relation.layers().begin(), relation.layers().end());
    if (kind.timed && layers.back().snapshot() < std::numeric_limits<Snapshot>::max())
      layers.emplace_back(layers.back().snapshot() + 1);
    const NodeId first_source = rest.first_node(kind.source_type);
    const NodeId first_target = rest.first_node(kind.target_type);
    const NodeId targets = rest.node_count(kind.target_type);
    for (NodeId row = 0; row < rest.node_count(kind.source_type); ++row) {
      const double share = rows[first_source + row] / relation.mass() * count / (count - 1);
      for (NodeId column = relation.symmetric() ? row : 0; column < targets; ++column) {
        if (holds(first_source + row, first_target + column))
          layers.back().add({row, column}, share * of_targets[first_target + column]);
      }
    }
    return {kind, std::move(layers)};
  }
};

}  // namespace dhnet::detail
