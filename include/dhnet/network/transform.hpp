#pragma once

// Functions from a network to a network. They compose, and leave their argument unchanged.

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "dhnet/detail/groups.hpp"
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
  std::vector<detail::NodeType> types;
  std::vector<std::optional<TypeId>> new_type(network.type_count());
  std::vector<NodeId> new_index(keep.size());
  for (NodeId node = 0; node < keep.size(); ++node) {
    if (!keep[node]) continue;
    const TypeId type = network.type_of(node);
    if (!new_type[type]) {
      new_type[type] = static_cast<TypeId>(types.size());
      types.push_back({network.type_name(type)});
    }
    new_index[node] = types.back().intern(network.node_name(node));
  }
  std::vector<Relation> relations;
  for (const Relation& relation : network.relations()) {
    RelationKind kind = relation.kind();
    if (!new_type[kind.source_type] || !new_type[kind.target_type]) continue;
    const NodeId first_source = network.first_node(kind.source_type);
    const NodeId first_target = network.first_node(kind.target_type);
    std::vector<Layer> layers;
    for (const Layer& layer : relation.layers()) {
      Layer kept(layer.snapshot());
      layer.for_each_edge([&](Edge edge, double weight) {
        const NodeId source = first_source + edge.source;
        const NodeId target = first_target + edge.target;
        if (keep[source] && keep[target]) kept.add({new_index[source], new_index[target]}, weight);
      });
      if (!kept.edges().empty()) layers.push_back(std::move(kept));
    }
    kind.source_type = *new_type[kind.source_type];
    kind.target_type = *new_type[kind.target_type];
    relations.emplace_back(std::move(kind), std::move(layers));
  }
  return {std::move(types), std::move(relations)};
}

/// A least degree for the nodes of one type, such as "users with at least 20 reviews".
struct MinDegree {
  std::string type;        ///< The nodes to test.
  std::string relation;    ///< The edges to count, as for Network::select_relations().
  std::size_t degree = 1;  ///< The edges, over all snapshots, that a node needs to stay.
};

/// Drops nodes until every node that is left meets every rule.
inline Network filter_by_degree(const Network& network, const std::vector<MinDegree>& rules) {
  std::vector<bool> keep(network.node_count(), true);
  for (bool dropped = true; std::exchange(dropped, false);) {
    for (const MinDegree& rule : rules) {
      const TypeId type = network.type(rule.type);
      std::vector<std::size_t> degree(keep.size());
      for (const std::size_t index : network.select_relations(rule.relation)) {
        const Relation& relation = network.relations()[index];
        if (relation.kind().source_type != type && relation.kind().target_type != type) {
          detail::fail("relation ", network.relation_label(index), " has no ", rule.type, " nodes");
        }
        detail::for_each_edge(network, relation, [&](NodeId source, NodeId target, double weight) {
          if (weight == 0 || !keep[source] || !keep[target]) return;
          ++degree[source];
          ++degree[target];
        });
      }
      const NodeId first = network.first_node(type);
      for (NodeId node = first; node < first + network.node_count(type); ++node) {
        if (!keep[node] || degree[node] >= rule.degree) continue;
        keep[node] = false;
        dropped = true;
      }
    }
  }
  return select_nodes(network, keep);
}

}  // namespace dhnet
