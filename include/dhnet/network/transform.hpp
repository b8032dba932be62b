#pragma once

// Functions from a network to a network. They compose, and leave their argument unchanged.

#include <algorithm>
#include <utility>
#include <vector>

#include "dhnet/network/network.hpp"

namespace dhnet {
namespace detail {

/// The same nodes, with each layer replaced by change(relation, layer). Empty layers go.
template <class Change>
Network map_layers(const Network& network, const Change& change) {
  std::vector<Relation> relations;
  for (const Relation& relation : network.relations()) {
    std::vector<Layer> layers;
    for (const Layer& layer : relation.layers()) {
      Layer changed = change(relation, layer);
      if (!changed.edges().empty()) layers.push_back(std::move(changed));
    }
    relations.emplace_back(relation.kind(), std::move(layers));
  }
  return network.with_relations(std::move(relations));
}

/// The same nodes, with the edges for which keep(source, target) holds, by network-wide id.
template <class Keep>
Network filter_edges(const Network& network, const Keep& keep) {
  return map_layers(network, [&](const Relation& relation, const Layer& layer) {
    const NodeId first_source = network.first_node(relation.kind().source_type);
    const NodeId first_target = network.first_node(relation.kind().target_type);
    Layer kept(layer.snapshot());
    layer.for_each_edge([&](Edge edge, double weight) {
      if (keep(first_source + edge.source, first_target + edge.target)) kept.add(edge, weight);
    });
    return kept;
  });
}

/// One number for a pair of nodes, the same both ways round if `symmetric`.
inline std::uint64_t pair_key(Edge edge, bool symmetric) {
  if (symmetric && edge.source > edge.target) std::swap(edge.source, edge.target);
  return std::uint64_t{edge.source} << 32 | edge.target;
}

/// The network on these nodes alone, which must be listed type after type.
inline Network induced(const Network& network, const std::vector<NodeId>& nodes) {
  std::vector<NodeType> types;
  std::vector<TypeId> new_type(network.type_count(), unlabelled);
  std::vector<NodeId> new_index(network.node_count(), unlabelled);
  for (const NodeId node : nodes) {
    const TypeId type = network.type_of(node);
    if (new_type[type] == unlabelled) {
      new_type[type] = static_cast<TypeId>(types.size());
      types.push_back({network.type_name(type)});
    }
    new_index[node] = types.back().intern(network.node_name(node));
  }
  std::vector<Relation> relations;
  for (const Relation& relation : network.relations()) {
    RelationKind kind = relation.kind();
    const NodeId* sources = new_index.data() + network.first_node(kind.source_type);
    const NodeId* targets = new_index.data() + network.first_node(kind.target_type);
    kind.source_type = new_type[kind.source_type];
    kind.target_type = new_type[kind.target_type];
    if (kind.source_type == unlabelled || kind.target_type == unlabelled) continue;
    std::vector<Layer> layers;
    for (const Layer& layer : relation.layers()) {
      Layer kept(layer.snapshot());
      layer.for_each_edge([&](Edge edge, double weight) {
        const Edge renumbered{sources[edge.source], targets[edge.target]};
        if (renumbered.source != unlabelled && renumbered.target != unlabelled)
          kept.add(renumbered, weight);
      });
      if (!kept.edges().empty()) layers.push_back(std::move(kept));
    }
    relations.emplace_back(std::move(kind), std::move(layers));
  }
  return {std::move(types), std::move(relations)};
}

/// Sets the flag of each node that has an edge.
inline void mark_linked(const Network& network, std::vector<bool>& flags) {
  for (const Relation& relation : network.relations()) {
    for_each_edge(network, relation, [&](NodeId source, NodeId target, double) {
      flags[source] = flags[target] = true;
    });
  }
}

}  // namespace detail

/// Counts each linked pair once per snapshot, with weight 1: the paper's Bernoulli setting.
inline Network binarize(const Network& network) {
  return detail::map_layers(network, [](const Relation& relation, const Layer& layer) {
    std::vector<std::uint64_t> pairs;
    layer.for_each_edge([&](Edge edge, double weight) {
      if (weight > 0) pairs.push_back(detail::pair_key(edge, relation.symmetric()));
    });
    std::sort(pairs.begin(), pairs.end());
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
    Layer binary(layer.snapshot());
    for (const std::uint64_t pair : pairs) {
      binary.add({static_cast<NodeId>(pair >> 32), static_cast<NodeId>(pair)});
    }
    return binary;
  });
}

/// Keeps the snapshots from `first` to `last`, both included, and all static relations and nodes.
inline Network select_snapshots(const Network& network, Snapshot first, Snapshot last) {
  return detail::map_layers(network, [&](const Relation& relation, const Layer& layer) {
    const bool inside = layer.snapshot() >= first && layer.snapshot() <= last;
    return inside || !relation.kind().timed ? layer : Layer();
  });
}

/// Keeps the nodes for which `keep` is true, under their names, and the edges between them.
/// Types that lose all their nodes go too, so L may fall.
inline Network select_nodes(const Network& network, const std::vector<bool>& keep) {
  if (keep.size() != network.node_count()) {
    detail::fail("keep must have one entry per node: got ", keep.size(), " for ",
                 network.node_count(), " nodes");
  }
  std::vector<NodeId> nodes;
  for (NodeId node = 0; node < keep.size(); ++node) {
    if (keep[node]) nodes.push_back(node);
  }
  return detail::induced(network, nodes);
}

}  // namespace dhnet
