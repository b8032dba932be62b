#pragma once

// A state is a node in a snapshot in which it has a timed edge. Tracking is an ordinary search on a
// larger network whose nodes, called units here, are the states. A node with static edges, or with
// none at all, has one more unit, which carries these. So nothing is repeated in each snapshot.

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/model/objective.hpp"
#include "dhnet/network/history.hpp"

namespace dhnet::detail {

class States {
 public:
  /// The same types and relations, between units. Each node's units lie together, in order of time.
  Network units;
  /// The node of each unit.
  std::vector<NodeId> owners;

  explicit States(const Network& network)
      : first_(network.node_count() + 1), timed_(network.node_count()) {
    std::map<Snapshot, std::vector<Place>> by_snapshot;
    std::vector<bool> has_static(network.node_count());
    const auto relations = network.relations();
    for (std::size_t index = 0; index < relations.size(); ++index) {
      if (!relations[index].kind().timed) {
        for_each_edge(network, relations[index],
                      [&](NodeId a, NodeId b, double) { has_static[a] = has_static[b] = true; });
        continue;
      }
      for (const Layer& layer : relations[index].layers())
        by_snapshot[layer.snapshot()].push_back({index, &layer});
    }
    walk(network, by_snapshot, [](const Place&, const std::vector<Edge>&) {});
    std::size_t total = 0;
    for (NodeId node = 0; node < timed_.size(); ++node) {
      total += timed_[node] + static_cast<std::size_t>(has_static[node] || timed_[node] == 0);
      if (total > max_nodes)
        fail("tracking takes at most ", max_nodes, " pairs of a node and a snapshot");
      first_[node + 1] = static_cast<NodeId>(total);
      owners.resize(total, node);
    }
    snapshots_.resize(total);
    build_units(network, by_snapshot);
  }

  [[nodiscard]] NodeId first_unit(NodeId node) const { return first_[node]; }
  [[nodiscard]] NodeId state_count(NodeId node) const { return timed_[node]; }
  [[nodiscard]] bool is_state(NodeId unit) const {
    return unit - first_[owners[unit]] < timed_[owners[unit]];
  }
  [[nodiscard]] bool has_static_unit(NodeId node) const {
    return first_[node] + timed_[node] < first_[node + 1];
  }

  /// The history that labels of the units stand for.
  [[nodiscard]] History history(std::span<const Community> labels) const {
    History all;
    for (NodeId node = 0; node < timed_.size(); ++node) {
      if (timed_[node] == 0) all.push_back({node, std::nullopt, labels[first_[node]]});
      for (NodeId unit = first_[node]; unit < first_[node] + timed_[node]; ++unit)
        all.push_back({node, snapshots_[unit], labels[unit]});
    }
    return all;
  }

  [[nodiscard]] std::size_t change_count(std::span<const Community> labels) const {
    std::size_t count = 0;
    for (NodeId node = 0; node < timed_.size(); ++node) {
      for (NodeId unit = first_[node] + 1; unit < first_[node] + timed_[node]; ++unit)
        count += static_cast<std::size_t>(labels[unit] != labels[unit - 1]);
    }
    return count;
  }

  /// The labels of the units under which nobody moves.
  [[nodiscard]] Labels spread(std::span<const Community> of_nodes) const {
    Labels labels(owners.size());
    for (NodeId unit = 0; unit < labels.size(); ++unit) labels[unit] = of_nodes[owners[unit]];
    return labels;
  }

  /// The state of a node in a snapshot, if it has one.
  [[nodiscard]] std::optional<NodeId> find(NodeId node, Snapshot snapshot) const {
    const Snapshot* begin = snapshots_.data() + first_[node];
    const Snapshot* found = std::lower_bound(begin, begin + timed_[node], snapshot);
    if (found == begin + timed_[node] || *found != snapshot) return std::nullopt;
    return static_cast<NodeId>(found - snapshots_.data());
  }

  /// The snapshot of a state.
  [[nodiscard]] Snapshot snapshot(NodeId state) const { return snapshots_[state]; }

  /// A node's last state up to a snapshot, or else its first. It must have one.
  [[nodiscard]] NodeId latest(NodeId node, Snapshot snapshot) const {
    const Snapshot* begin = snapshots_.data() + first_[node];
    const Snapshot* next = std::upper_bound(begin + 1, begin + timed_[node], snapshot);
    return static_cast<NodeId>(next - snapshots_.data() - 1);
  }

 private:
  struct Place {
    std::size_t relation;
    const Layer* layer;
  };

  /// Counts each node's states in order of time, and shows each layer's edges between the units.
  /// The units are right once first_ is known.
  template <class Visit>
  void walk(const Network& network, const std::map<Snapshot, std::vector<Place>>& by_snapshot,
            const Visit& visit) {
    std::fill(timed_.begin(), timed_.end(), 0);
    std::vector<std::uint32_t> last_seen(timed_.size());
    std::uint32_t step = 0;
    std::vector<Edge> edges;
    for (const auto& [snapshot, places] : by_snapshot) {
      ++step;
      const auto state_of = [&, now = snapshot](NodeId node) {
        timed_[node] += static_cast<NodeId>(std::exchange(last_seen[node], step) != step);
        const NodeId unit = first_[node] + timed_[node] - 1;
        if (!snapshots_.empty()) snapshots_[unit] = now;
        return unit;
      };
      for (const Place& place : places) {
        const RelationKind& kind = network.relations()[place.relation].kind();
        const NodeId first_source = network.first_node(kind.source_type);
        const NodeId first_target = network.first_node(kind.target_type);
        edges.clear();
        for (const Edge edge : place.layer->edges()) {
          edges.push_back({state_of(first_source + edge.source) - first_[first_source],
                           state_of(first_target + edge.target) - first_[first_target]});
        }
        visit(place, edges);
      }
    }
  }

  void build_units(const Network& network,
                   const std::map<Snapshot, std::vector<Place>>& by_snapshot) {
    std::vector<std::vector<Layer>> layers(network.relations().size());
    walk(network, by_snapshot, [&](const Place& place, const std::vector<Edge>& edges) {
      Layer& layer = layers[place.relation].emplace_back(place.layer->snapshot());
      for (std::size_t at = 0; at < edges.size(); ++at)
        layer.add(edges[at], place.layer->weight(at));
    });
    std::vector<Relation> relations;
    for (const Relation& relation : network.relations()) {
      const RelationKind& kind = relation.kind();
      std::vector<Layer>& own = layers[relations.size()];
      if (!kind.timed) {
        const NodeId first_source = first_[network.first_node(kind.source_type)];
        const NodeId first_target = first_[network.first_node(kind.target_type)];
        own.emplace_back();
        for_each_edge(network, relation, [&](NodeId source, NodeId target, double weight) {
          own[0].add({first_[source + 1] - 1 - first_source, first_[target + 1] - 1 - first_target},
                     weight);
        });
      }
      relations.emplace_back(kind, std::move(own));
    }
    std::vector<NodeType> types;
    for (TypeId type = 0; type < network.type_count(); ++type) {
      const NodeId first = network.first_node(type);
      types.push_back(
          {network.type_name(type), first_[first + network.node_count(type)] - first_[first]});
    }
    units = Network(std::move(types), std::move(relations));
  }

  std::vector<NodeId> first_;
  std::vector<NodeId> timed_;
  std::vector<Snapshot> snapshots_;
};

/// What a coupling of 1 is worth in M for each type: the mean of what the timed edges at its nodes
/// add to an entry. A type whose timed edges all count for nothing gets the least of the others'.
inline std::vector<double> edge_values(const Network& network, const Objective& objective) {
  std::vector<double> values(network.type_count());
  std::vector<double> ends(network.type_count());
  for (const Term& term : matrix_terms(network, objective)) {
    const Relation& relation = *term.relation;
    if (!relation.kind().timed) continue;
    for (const TypeId type : {relation.kind().source_type, relation.kind().target_type}) {
      values[type] += std::abs(term.factor) / (relation.symmetric() ? 2 : 1);
      ends[type] += static_cast<double>(relation.edge_count());
    }
  }
  double least = 0;
  for (TypeId type = 0; type < values.size(); ++type) {
    if (ends[type] == 0) continue;
    values[type] /= ends[type];
    least = least == 0 ? values[type] : std::min(least, values[type]);
  }
  std::replace(values.begin(), values.end(), 0.0, least);
  return values;
}

}  // namespace dhnet::detail
