#pragma once

// Warnings about input that can be read, but that likely does not mean what the user thinks.

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "dhnet/io/collect/collection.hpp"
#include "dhnet/network/detail/degrees.hpp"

namespace dhnet::detail {

/// Where ranks share the `nodes`, all spellings of a name must be on one.
inline void warn_of_similar_names(const std::vector<NodeType>& nodes, Collection& collection) {
  std::map<std::string, std::string> types;
  for (const NodeType& type : nodes) {
    const auto [other, added] = types.try_emplace(keyword(type.name), type.name);
    if (!added)
      collection.warnings.push_back(
          concat(quote(other->second), " and ", quote(type.name), " were read as two node types"));
    NameTable folded;
    std::vector<std::uint32_t> first;
    std::size_t count = 0;
    std::string example;
    for (const std::size_t at : select_indices(type.names.size(), [&](std::size_t node) {
           return !is_plain_lower_case(type.names[static_cast<std::uint32_t>(node)]);
         })) {
      const auto node = static_cast<std::uint32_t>(at);
      const std::string_view name = type.names[node];
      const std::string key = fold_case(name);
      if (key == name) continue;
      const std::uint32_t index = folded.intern(key);
      if (index == first.size()) first.push_back(type.names.find(key).value_or(node));
      if (first[index] != node && count++ == 0)
        example = concat(quote(type.names[first[index]]), " and ", quote(name));
    }
    const std::size_t teller = collection.peers.first(count > 0);
    count = collection.peers.sum(count);
    if (teller != collection.peers.rank()) continue;
    collection.warnings.push_back(concat(type.name,
                                         " ids that differ only by case, or in the form of an "
                                         "accent, quote or space, are separate nodes: ",
                                         example,
                                         count > 1 ? concat(", and ", count - 1, " more") : ""));
  }
}

inline constexpr auto no_table = static_cast<std::uint32_t>(-1);

/// Adds what only the ranks together can see. `owners` has a table for each node of this rank.
inline void pool_shared_ids(const std::vector<std::uint32_t>& owners,
                            std::map<std::size_t, bool>& shares, Peers& peers) {
  if (peers.size() == 1 || shares.size() < 2) return;
  std::vector<std::uint32_t> first = owners;
  peers.reduce_each(first, Least());
  for (std::size_t node = 0; node < owners.size(); ++node) {
    if (owners[node] != no_table && owners[node] != first[node])
      shares[owners[node]] = shares[first[node]] = true;
  }
  std::vector<std::uint8_t> flags;
  for (const auto& entry : shares) flags.push_back(entry.second ? 1 : 0);
  peers.reduce_each(flags, Most());
  auto flag = flags.begin();
  for (auto& entry : shares) entry.second = *flag++ != 0;
}

/// Tables that share a type but no id of it mostly have different kinds of id.
inline void warn_of_unrelated_tables(Collection& collection) {
  if (collection.table_names.size() < 2) return;
  std::vector<std::vector<std::uint32_t>> owners;
  for (const NodeType& type : collection.types) owners.emplace_back(type.size(), no_table);
  // For each type and table, whether the table has an id of that type that another has too.
  std::vector<std::map<std::size_t, bool>> shares(collection.types.size());
  for (const Stretch& stretch : collection.stretches) {
    const RelationKind& kind = collection.relations[stretch.place.index].kind;
    for (const auto& [type, end] :
         {std::pair(kind.source_type, &Edge::source), std::pair(kind.target_type, &Edge::target)}) {
      bool& shared = shares[type][stretch.table];
      for (const Edge& edge : stretch.edges) {
        const std::uint32_t owner =
            std::exchange(owners[type][edge.*end], static_cast<std::uint32_t>(stretch.table));
        if (owner != no_table && owner != stretch.table) shared = shares[type][owner] = true;
      }
    }
  }
  for (TypeId type = 0; type < shares.size(); ++type) {
    pool_shared_ids(owners[type], shares[type], collection.peers);
    const auto& tables = shares[type];
    const auto alone = std::find_if(tables.rbegin(), tables.rend(),
                                    [](const auto& entry) { return !entry.second; });
    if (tables.size() < 2 || alone == tables.rend()) continue;
    const std::size_t other =
        alone->first == tables.begin()->first ? tables.rbegin()->first : tables.begin()->first;
    collection.warnings.push_back(concat(
        collection.table_names[other], " and ", collection.table_names[alone->first], " both have ",
        collection.types[type].name, " nodes but share no id; do they use the same kind of id?"));
  }
}

inline void warn_of_idle_zone(Collection& collection) {
  const Zone zone(collection.options.time_zone);
  const std::vector<TimeList*> lists = collection.time_lists();
  if (zone.is_utc() ||
      std::any_of(lists.begin(), lists.end(), [](const TimeList* own) { return own->from_utc; }))
    return;
  collection.warnings.emplace_back(
      zone.as_written ? "--time-zone has no effect, since no time is written with a zone; Unix "
                        "times need an offset such as -05:00"
                      : "--time-zone has no effect, since times without a zone are cut as they "
                        "stand; if they are in UTC, end them with Z");
}

/// How much more of a relation's weight the null puts on single nodes than it would without
/// snapshots: near 0 for full snapshots, and from one half up for snapshots of a single edge.
template <class Degrees>
double thinness(const Network& network, const Relation& relation, Degrees& degrees) {
  std::array<Tally, 2> totals{Tally(network.node_count()), Tally(network.node_count())};
  std::array<double, 2> excess{};
  for_each_weighted_layer(relation, [&](const Layer& layer, double mass) {
    degrees.count(network, relation, layer);
    for (const std::size_t side : {0U, 1U}) {
      const Tally& sums = side == 0 ? degrees.rows() : degrees.columns();
      for (const NodeId node : sums.keys()) {
        excess[side] += sums[node] / mass * (sums[node] / relation.mass());
        totals[side].add(node, sums[node] / relation.mass());
      }
    }
  });
  for (const std::size_t side : {0U, 1U}) {
    totals[side].drain([&](NodeId, double share) { excess[side] -= share * share; });
  }
  return std::max(excess[0], excess[1]);
}

/// No less than thinness(), and far quicker, since it takes many nodes for one.
template <class Degrees, class... Context>
double thinness_bound(const Network& network, const Relation& relation, Context&... context) {
  constexpr NodeId keys = 256;
  Degrees degrees(keys, context...);
  double sum = 0;
  for_each_weighted_layer(relation, [&](const Layer& layer, double mass) {
    degrees.count(network, relation, layer, [](NodeId node) { return node % keys; });
    for (const Tally* sums : {&degrees.rows(), &degrees.columns()}) {
      for (const NodeId key : sums->keys())
        sum += (*sums)[key] / mass * ((*sums)[key] / relation.mass());
    }
  });
  return sum;
}

/// `context` is what else it takes to make the Degrees.
template <class Degrees = LayerDegrees, class... Context>
void warn_of_thin_snapshots(const Network& network, Warnings& warnings, Context&... context) {
  std::optional<Degrees> degrees;
  for (std::size_t index = 0; index < network.relations().size(); ++index) {
    const Relation& relation = network.relations()[index];
    // A small relation beside a large one may be thin at the unit that suits the network.
    if (relation.layers().size() < 2 || relation.edge_count() * 20 < network.edge_count()) continue;
    const bool many_small =
        relation.layers().size() >= 10 && relation.edge_count() < 20 * relation.layers().size();
    const double limit = many_small ? 0.03 : 0.5;
    if (thinness_bound<Degrees>(network, relation, context...) < limit) continue;
    if (!degrees) degrees.emplace(network.node_count(), context...);
    if (thinness(network, relation, *degrees) < limit) continue;
    warnings.push_back(
        concat("the snapshots of ", network.relation_label(index), " are thin (",
               relation.edge_count(), " edges in ", relation.layers().size(),
               "): so few nodes are active in each that the null model explains their edges; "
               "choose a coarser --snapshot"));
  }
}

}  // namespace dhnet::detail
