#pragma once

// The timed edges of communities, or of their members, snapshot by snapshot.

#include <algorithm>
#include <map>
#include <span>
#include <vector>

#include "dhnet/describe/activity.hpp"
#include "dhnet/describe/detail/bins.hpp"
#include "dhnet/describe/detail/roster.hpp"

namespace dhnet::detail {

/// Calls visit(bin, tally) in order of time. The tally has the edges, as Activity counts them, of
/// each key_of(node) below `keys`. `context` is what else it takes to make the Degrees.
template <class Degrees, class KeyOf, class Visit, class... Context>
void for_each_bin(const Network& network, const Bins& bins, std::size_t keys, const KeyOf& key_of,
                  const Visit& visit, Context&... context) {
  std::vector<std::vector<std::pair<const Relation*, const Layer*>>> layers(bins.size());
  for (const Relation& relation : network.relations()) {
    if (!relation.kind().timed) continue;
    for_each_weighted_layer(relation, [&](const Layer& layer, double) {
      layers[bins.of(layer.snapshot())].emplace_back(&relation, &layer);
    });
  }
  Degrees degrees(keys, context...);
  Tally edges(keys);
  for (std::size_t bin = 0; bin < layers.size(); ++bin, edges.clear()) {
    for (const auto& [relation, layer] : layers[bin]) {
      degrees.count(network, *relation, *layer, key_of);
      const double mean = relation->mass() / static_cast<double>(relation->edge_count());
      for (const Tally* ends : {&degrees.rows(), &degrees.columns()}) {
        for (const NodeId key : ends->keys()) edges.add(key, (*ends)[key] / mean / 2);
      }
    }
    visit(bin, edges);
  }
}

/// In order of community and snapshot, without the rows that have no edges.
template <class Degrees = LayerDegrees, class... Context>
std::vector<Activity> activity_of(const Roster& roster, Context&... context) {
  const Partition& partition = roster.of_units;
  const std::vector<Snapshot> snapshots = roster.units.snapshots();
  std::vector<Activity> rows;
  if (snapshots.empty()) return rows;
  const auto add = [&](std::size_t at, const Tally& edges) {
    double total = 0;
    for (const Community label : edges.keys()) total += edges[label];
    for (const Community label : edges.keys()) {
      if (edges[label] > 0)
        rows.push_back(
            {partition.numbers[label], snapshots[at], edges[label], edges[label] / total});
    }
  };
  for_each_bin<Degrees>(
      roster.units, Bins(snapshots, snapshots.size()), partition.size(),
      [&](NodeId unit) { return partition.labels[unit]; }, add, context...);
  std::stable_sort(rows.begin(), rows.end(),
                   [](const Activity& a, const Activity& b) { return a.community < b.community; });
  return rows;
}

/// Of rows that are in order of community, those of one.
template <class Row>
std::span<const Row> rows_of(const std::vector<Row>& rows, Community community) {
  const auto begin = std::partition_point(
      rows.begin(), rows.end(), [&](const Row& row) { return row.community < community; });
  const auto end = std::partition_point(begin, rows.end(),
                                        [&](const Row& row) { return row.community == community; });
  return {rows.data() + (begin - rows.begin()), static_cast<std::size_t>(end - begin)};
}

inline std::vector<double> edges_by_bin(std::span<const Activity> rows, const Bins& bins) {
  std::vector<double> edges(bins.size());
  for (const Activity& row : rows) edges[bins.of(row.snapshot)] += row.edges;
  return edges;
}

}  // namespace dhnet::detail
