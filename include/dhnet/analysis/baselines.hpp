#pragma once

// The paper's Methods 1 to 4, as transforms that compose. Each keeps the node ids, so labels found
// on the result apply to the original.

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "dhnet/detail/machine/memory.hpp"
#include "dhnet/detail/random.hpp"
#include "dhnet/detail/tally.hpp"
#include "dhnet/network/detail/draft.hpp"
#include "dhnet/network/transform.hpp"

namespace dhnet {

/// Method 1: one type and one undirected relation. Static edges count in every snapshot.
inline Network merge_types(const Network& network) {
  std::vector<Snapshot> snapshots = network.snapshots();
  detail::RelationDraft merged{{0, 0, {}, false, !snapshots.empty()}};
  if (snapshots.empty()) snapshots.push_back(0);
  for (const Relation& relation : network.relations()) {
    const RelationKind& kind = relation.kind();
    const NodeId first_source = network.first_node(kind.source_type);
    const NodeId first_target = network.first_node(kind.target_type);
    const double copies = kind.timed ? 1 : static_cast<double>(snapshots.size());
    detail::require_memory(copies * static_cast<double>(relation.edge_count()) * 40, 1,
                           "counting static edges in every snapshot");
    for (const Layer& layer : relation.layers()) {
      for (const Snapshot snapshot : kind.timed ? std::vector{layer.snapshot()} : snapshots) {
        Layer& target = merged.layer(snapshot);
        layer.for_each_edge([&](Edge edge, double weight) {
          merged.add(target, {first_source + edge.source, first_target + edge.target},
                     relation.polarity() * weight);
        });
      }
    }
  }
  std::vector<Relation> relations;
  std::move(merged).finish(relations);
  return {{{"node", network.node_count()}}, std::move(relations)};
}

namespace detail {

inline Layer maximum_over_layers(const Network& network, const Relation& relation) {
  struct Item {
    NodeId target;
    std::uint32_t layer;
    double weight;
  };
  std::vector<std::vector<Item>> rows(network.node_count(relation.kind().source_type));
  for (std::uint32_t layer = 0; layer < relation.layers().size(); ++layer) {
    relation.layers()[layer].for_each_edge([&](Edge edge, double weight) {
      if (relation.symmetric() && edge.source > edge.target) std::swap(edge.source, edge.target);
      if (weight > 0) rows[edge.source].push_back({edge.target, layer, weight});
    });
  }
  Layer result;
  std::vector<double> largest(network.node_count(relation.kind().target_type));
  Tally within_layer(largest.size());
  for (NodeId source = 0; source < rows.size(); ++source) {
    const std::vector<Item> row = std::move(rows[source]);
    for (std::size_t at = 0; at < row.size(); ++at) {
      within_layer.add(row[at].target, row[at].weight);
      if (at + 1 < row.size() && row[at + 1].layer == row[at].layer) continue;
      within_layer.drain(
          [&](NodeId target, double sum) { largest[target] = std::max(largest[target], sum); });
    }
    for (const Item& item : row) {
      if (largest[item.target] > 0)
        result.add({source, item.target}, std::exchange(largest[item.target], 0));
    }
  }
  return result;
}

}  // namespace detail

/// Method 2: a static network in which each pair has its largest weight in any snapshot.
inline Network merge_snapshots(const Network& network) {
  std::vector<Relation> relations;
  for (const Relation& relation : network.relations()) {
    RelationKind kind = relation.kind();
    kind.timed = false;
    relations.push_back(relation.kind().timed
                            ? Relation(kind, {detail::maximum_over_layers(network, relation)})
                            : relation);
  }
  return network.with_relations(std::move(relations));
}

/// Method 3: one snapshot chosen at random, and the static relations.
inline Network random_snapshot(const Network& network, std::uint64_t seed = 1) {
  const std::vector<Snapshot> snapshots = network.snapshots();
  if (snapshots.empty()) return network;
  const Snapshot chosen = snapshots[detail::Random(seed).below(snapshots.size())];
  return select_snapshots(network, chosen, chosen);
}

/// Method 4: the relations within one type alone. Nothing then joins the types, so one search on
/// the result is a search on each type separately.
inline Network separate_types(const Network& network) {
  std::vector<Relation> relations;
  for (const Relation& relation : network.relations()) {
    if (relation.kind().source_type == relation.kind().target_type) relations.push_back(relation);
  }
  return network.with_relations(std::move(relations));
}

}  // namespace dhnet
