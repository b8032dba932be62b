#pragma once

#include <algorithm>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/model/modularity.hpp"

namespace dhnet {

/// The negative edges of one relation between two communities.
struct Opposition {
  std::size_t relation = 0;  ///< Its negative part, as in Network::relations().
  Community from = 0;        ///< That of the sources; in a symmetric relation, the lower number.
  Community to = 0;          ///< That of the targets.
  double negative = 0;       ///< The size of their weight.
  double expected = 0;       ///< What the nodes' negative degrees would lead one to expect.
  double positive = 0;       ///< The weight of the relation's positive edges between the same two.
};

namespace detail {

using Rivals = std::map<std::pair<Community, Community>, double>;

/// A relation's weight between each two communities that it links.
inline Rivals weights_between(const Network& network, const Relation& relation,
                              std::span<const Community> labels) {
  Rivals weights;
  for_each_edge(network, relation, [&](NodeId source, NodeId target, double weight) {
    std::pair pair(labels[source], labels[target]);
    if (relation.symmetric() && pair.first > pair.second) std::swap(pair.first, pair.second);
    if (pair.first != pair.second) weights[pair] += weight;
  });
  return weights;
}

/// Fills in what else there is to say of the entries of one relation.
inline void complete_oppositions(const Network& network, std::span<const Community> labels,
                                 const std::vector<Opposition*>& entries) {
  const std::size_t index = entries[0]->relation;
  const Relation& relation = network.relations()[index];
  std::map<Community, NodeId> keys;
  for (const Opposition* entry : entries) {
    for (const Community community : {entry->from, entry->to})
      keys.try_emplace(community, static_cast<NodeId>(keys.size() + 1));
  }
  Labels key_of;
  for (const Community label : labels) key_of.push_back(keys.contains(label) ? keys[label] : 0);
  LayerDegrees degrees(keys.size() + 1);
  for_each_coverage(network, relation, key_of, degrees, [&](const Layer& layer, Coverage) {
    for (Opposition* entry : entries) {
      entry->expected += degrees.rows()[keys[entry->from]] / relation.mass(layer) *
                         degrees.columns()[keys[entry->to]];
    }
  });
  for (const Relation& other : network.relations()) {
    if (other.kind().sign != Sign::positive || whole_of(other) != whole_of(relation)) continue;
    Rivals bonds = weights_between(network, other, labels);
    for (Opposition* entry : entries) entry->positive += bonds[{entry->from, entry->to}];
  }
}

}  // namespace detail

/// Who opposes whom: the `most` pairs of communities that have the largest shares of a relation's
/// negative weight between them, from the largest. Empty unless the network is signed.
inline std::vector<Opposition> oppositions(const Network& network,
                                           std::span<const Community> labels,
                                           std::size_t most = 100) {
  detail::require_complete(network, labels);
  const auto relations = network.relations();
  std::vector<Opposition> all;
  for (std::size_t index = 0; index < relations.size(); ++index) {
    if (!relations[index].negative()) continue;
    for (const auto& [pair, weight] : detail::weights_between(network, relations[index], labels))
      all.push_back({index, pair.first, pair.second, weight});
  }
  const auto share = [&](const Opposition& entry) {
    const Relation& relation = relations[entry.relation];
    return entry.negative / relation.mass() * (relation.symmetric() ? 2 : 1);
  };
  std::stable_sort(all.begin(), all.end(),
                   [&](const Opposition& a, const Opposition& b) { return share(a) > share(b); });
  all.resize(std::min(all.size(), most));
  std::map<std::size_t, std::vector<Opposition*>> by_relation;
  for (Opposition& entry : all) by_relation[entry.relation].push_back(&entry);
  for (const auto& own : by_relation) detail::complete_oppositions(network, labels, own.second);
  return all;
}

}  // namespace dhnet
