#pragma once

// What is told about the communities of a split network: the labels, and the findings.

#include <algorithm>
#include <ostream>
#include <span>
#include <string>
#include <vector>

#include "dhnet/describe/detail/trends.hpp"
#include "dhnet/job/findings.hpp"
#include "dhnet/mpi/share/share.hpp"
#include "dhnet/mpi/share/share_degrees.hpp"

namespace dhnet::detail {

/// A stream that has failed ends the work of all ranks, while its cause is still known.
inline void write_or_fail(std::ostream& out, std::string_view text) {
  const auto size = static_cast<std::streamsize>(text.size());
  if (!out || out.rdbuf()->sputn(text.data(), size) != size)
    fail("cannot write the labels: ", system_cause());
}

/// Rank 0 writes, and has the rows of so many nodes at a time.
inline void write_share_labels(std::ostream& out, const Share& share,
                               std::span<const Community> labels, bool guard, Peers& peers,
                               NodeId window = 1 << 16) {
  const Network& network = share.data.network;
  require_length(network, labels);
  if (peers.rank() == 0) write_or_fail(out, concat(labels_header, '\n'));
  for (TypeId type = 0; type < network.type_count(); ++type) {
    const std::string type_cell = csv_cell(network.type_name(type), guard) + ',';
    for (NodeId first = 0; first < network.node_count(type); first += window) {
      const NodeId end = std::min(first + window, network.node_count(type));
      std::vector<std::string> messages(peers.size());
      share.names[type].for_each_name(first, end, peers, [&](NodeId index, std::string_view name) {
        std::string line = concat(type_cell, csv_cell(name, guard), ',');
        const Community label = labels[network.first_node(type) + index];
        if (label != unlabelled) append(line, label);
        pack(messages[0], index, line += '\n');
      });
      const Parcels<char> received = peers.exchange(messages);
      std::vector<std::string_view> lines(end - first);
      for (std::span<const char> rest = received.items; !rest.empty();) {
        NodeId index = 0;
        unpack(rest, index);
        unpack(rest, lines[index - first]);
      }
      std::string text;
      for (const std::string_view line : lines) text += line;
      if (peers.rank() == 0) write_or_fail(out, text);
    }
  }
}

/// As node_modularity().
inline std::vector<double> share_worth(const Network& share, const Partition& partition,
                                       const Objective& objective, Peers& peers) {
  double bound = 0;
  for (const Term& term : matrix_terms(share, objective))
    bound += 2 * term.factor * (1 + objective.resolution);
  const WholeUnits units = WholeUnits::up_to(bound);
  ShareDegrees degrees(partition.size(), peers);
  std::vector<std::int64_t> sums(share.node_count());
  for_each_node_part(share, partition, objective, degrees,
                     [&](NodeId node, double part) { sums[node] += units.nearest(part); });
  peers.reduce_each(sums, std::plus());
  std::vector<double> worth(sums.size());
  std::transform(sums.begin(), sums.end(), worth.begin(),
                 [&](std::int64_t sum) { return units.value(sum); });
  return worth;
}

/// The names of the leaders and namesakes, as display names of their indexes.
inline DisplayNames leader_names(const Share& share, const Findings::Split& split, Peers& peers) {
  const Network& network = share.data.network;
  std::string message;
  const auto add = [&](NodeId node) {
    const TypeId type = network.type_of(node);
    const NodeId index = node - network.first_node(type);
    share.names[type].for_each_name(
        index, index + 1, peers, [&](NodeId, std::string_view name) { pack(message, node, name); });
  };
  for (const CommunitySummary& community : split.largest) {
    for (const auto& part : community.parts)
      std::for_each(part.leaders.begin(), part.leaders.end(), add);
  }
  for (const auto& [community, own] : split.namesakes) {
    for (const auto& [worth, node] : own) add(node);
  }
  const Parcels<char> all = peers.gather(message);
  DisplayNames names;
  for (std::span<const char> rest = all.items; !rest.empty();) {
    NodeId node = 0;
    std::string_view name;
    unpack(rest, node, name);
    names.set(network.type_name(network.type_of(node)), network.node_name(node), name);
  }
  return names;
}

/// For the `top` largest communities, and the `top` clearest trends.
inline void add_leaders(const Share& share, const Roster& roster, std::size_t top, Peers& peers,
                        Findings& found) {
  const Network& network = share.data.network;
  const Partition& partition = roster.of_units;
  const Groups groups(partition.labels, partition.size());
  Findings::Split& split = found.split.value();
  std::vector<double> worth = share_worth(network, partition, found.result.objective, peers);
  split.largest = summarize_by(network, partition, groups, worth, {top});
  if (!found.result.turned_down.empty())
    worth = share_worth(network, partition, found.result.search_objective, peers);
  for (const CommunitySummary& community : split.largest) split.namesakes[community.community];
  for (std::size_t at = 0; at < std::min(top, found.trends.size()); ++at)
    split.namesakes[found.trends[at].community];
  for (Community label = 0; label < partition.size(); ++label) {
    if (const auto own = split.namesakes.find(partition.numbers[label]);
        own != split.namesakes.end())
      own->second = namesakes(network, roster, groups[label], worth);
  }
  found.data.names = leader_names(share, split, peers);
}

/// They have neither edges nor labels, so nothing can take them for those of a whole network.
inline Findings share_findings(const Share& share, Result result, std::size_t top, Peers& peers) {
  const Network& network = share.data.network;
  const Labels labels = std::exchange(result.labels, {});
  Findings found{.data = share.data, .result = std::move(result), .split = Findings::Split()};
  const Objective& objective = found.result.objective;
  const std::vector<double> weights = relation_weights(network, objective);
  const std::vector<double> terms = relation_terms<ShareDegrees>(network, labels, objective, peers);
  std::vector<Relation> relations;
  for (std::size_t index = 0; index < terms.size(); ++index) {
    found.relations.push_back({weights[index], terms[index] / type_pairs(network)});
    std::vector<Layer> layers;
    for (const Layer& layer : network.relations()[index].layers())
      layers.emplace_back(layer.snapshot()).stand_for(layer.edge_count(), layer.total_weight());
    relations.emplace_back(network.relations()[index].kind(), std::move(layers));
  }
  found.data.network = network.with_relations(std::move(relations));
  const std::vector<std::string>& warnings = found.result.warnings;
  found.data.warnings.insert(found.data.warnings.end(), warnings.begin(), warnings.end());
  const Roster roster(network, labels);
  found.count = count_communities(roster.of_units.sizes());
  found.activity = activity_of<ShareDegrees>(roster, peers);
  found.trends = trends_of<ShareDegrees>(roster, found.activity, found.count, peers);
  if (top > 0) add_leaders(share, roster, top, peers, found);
  return found;
}

}  // namespace dhnet::detail
