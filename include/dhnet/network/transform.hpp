#pragma once

// Functions from a network to a network. They compose, and leave their argument unchanged.

#include <algorithm>
#include <bit>
#include <utility>
#include <vector>

#include "dhnet/detail/bulk.hpp"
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
    const Buffer<std::size_t> kept = select_indices(layer.edges().size(), [&](std::size_t at) {
      return keep(first_source + layer.edges()[at].source, first_target + layer.edges()[at].target);
    });
    std::vector<Edge> edges = zeros<Edge>(kept.size());
    std::vector<double> weights = zeros<double>(layer.is_weighted() ? kept.size() : 0);
    for_each_index(kept.size(), [&](std::size_t at) {
      edges[at] = layer.edges()[kept[at]];
      if (!weights.empty()) weights[at] = layer.weight(kept[at]);
    });
    return Layer(layer.snapshot(), std::move(edges), std::move(weights));
  });
}

/// One number for a pair of nodes, the same both ways round if `symmetric`.
inline std::uint64_t pair_key(Edge edge, bool symmetric) {
  const std::uint64_t key = std::uint64_t{edge.source} << 32 | edge.target;
  // A branch on the larger end could not be predicted.
  return symmetric ? std::min(key, std::rotl(key, 32)) : key;
}

/// The network on each of these lists of nodes, which must be disjoint and each go type after type.
/// All are cut out in one pass over the edges.
inline std::vector<Network> induced_parts(const Network& network,
                                          std::span<const std::vector<NodeId>> lists) {
  struct Part {
    std::vector<NodeType> types;
    std::vector<TypeId> new_type;
    std::vector<Layer> layers;
    std::vector<Relation> relations;
  };
  std::vector<Part> parts(lists.size());
  Labels part_of(network.node_count(), unlabelled);
  std::vector<NodeId> new_index(network.node_count());
  for (Community index = 0; index < parts.size(); ++index) {
    Part& part = parts[index];
    part.new_type.assign(network.type_count(), unlabelled);
    for (const NodeId node : lists[index]) {
      const TypeId type = network.type_of(node);
      if (part.new_type[type] == unlabelled) {
        part.new_type[type] = static_cast<TypeId>(part.types.size());
        part.types.push_back({network.type_name(type)});
      }
      new_index[node] = part.types.back().intern(network.node_name(node));
      part_of[node] = index;
    }
  }
  for (const Relation& relation : network.relations()) {
    const NodeId first_source = network.first_node(relation.kind().source_type);
    const NodeId first_target = network.first_node(relation.kind().target_type);
    for (const Layer& layer : relation.layers()) {
      layer.for_each_edge([&](Edge edge, double weight) {
        const Community index = part_of[first_source + edge.source];
        if (index == unlabelled || index != part_of[first_target + edge.target]) return;
        std::vector<Layer>& layers = parts[index].layers;
        if (layers.empty() || layers.back().snapshot() != layer.snapshot())
          layers.emplace_back(layer.snapshot());
        layers.back().add(
            {new_index[first_source + edge.source], new_index[first_target + edge.target]}, weight);
      });
    }
    for (Part& part : parts) {
      RelationKind kind = relation.kind();
      kind.source_type = part.new_type[kind.source_type];
      kind.target_type = part.new_type[kind.target_type];
      if (kind.source_type != unlabelled && kind.target_type != unlabelled)
        part.relations.emplace_back(std::move(kind), std::exchange(part.layers, {}));
    }
  }
  std::vector<Network> networks;
  for (Part& part : parts) networks.emplace_back(std::move(part.types), std::move(part.relations));
  return networks;
}

inline Network induced(const Network& network, const std::vector<NodeId>& nodes) {
  return induced_parts(network, {&nodes, 1})[0];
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
