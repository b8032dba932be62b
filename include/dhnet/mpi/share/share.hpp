#pragma once

// What a rank holds of a split network, and how it is made from the rank's own edges.

#include <algorithm>
#include <bit>
#include <map>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "dhnet/io/read_network.hpp"
#include "dhnet/mpi/share/directory.hpp"
#include "dhnet/mpi/share/whole_units.hpp"

namespace dhnet::detail {

struct Share {
  /// Its network has all nodes, by number, and all relations and layers with their whole weights.
  /// But it has only this rank's edges, so it must never reach a function that is not told so.
  Dataset data;
  /// For each type.
  std::vector<Directory> names;
};

/// Gives this rank's layers of a relation those that only others have, and the totals of all.
inline std::vector<Layer> pool_layers(std::map<Snapshot, Layer> own, Peers& peers) {
  std::vector<Snapshot> snapshots;
  for (const auto& entry : own) snapshots.push_back(entry.first);
  for (const Snapshot snapshot : peers.gather(snapshots).items) own.try_emplace(snapshot, snapshot);
  std::vector<Layer> layers;
  std::vector<std::size_t> counts;
  std::vector<double> heaviest;
  for (auto& entry : own) {
    const Layer& layer = layers.emplace_back(std::move(entry.second));
    counts.push_back(layer.edges().size());
    double& most = heaviest.emplace_back(0);
    layer.for_each_edge([&](Edge, double weight) { most = std::max(most, weight); });
  }
  peers.reduce_each(counts, std::plus());
  peers.reduce_each(heaviest, Most());
  std::vector<WholeUnits> units;
  for (std::size_t at = 0; at < layers.size(); ++at)
    units.emplace_back(WholeUnits::exponent_above(heaviest[at]) +
                       static_cast<int>(std::bit_width(counts[at])));
  // The first sum only finds the unit for the second.
  for (int turn = 0; turn < 2; ++turn) {
    std::vector<std::int64_t> sums(layers.size());
    for (std::size_t at = 0; at < layers.size(); ++at) {
      layers[at].for_each_edge(
          [&](Edge, double weight) { sums[at] += weight > 0 ? units[at].of_weight(weight) : 0; });
    }
    peers.reduce_each(sums, std::plus());
    for (std::size_t at = 0; at < layers.size(); ++at) {
      layers[at].stand_for(counts[at], units[at].value(sums[at]));
      require_weight(layers[at].total_weight(), "the sum of a relation's weights");
      units[at] = WholeUnits::up_to(layers[at].total_weight());
    }
  }
  return layers;
}

/// A relation's layers, with each edge replaced by change(edge).
template <class Change>
std::map<Snapshot, Layer> changed_layers(const Relation& relation, const Change& change) {
  std::map<Snapshot, Layer> layers;
  for (const Layer& layer : relation.layers())
    layers.try_emplace(layer.snapshot(), layer).first->second.change_edges(change);
  return layers;
}

}  // namespace dhnet::detail
