#pragma once

// The numbers behind the report's charts. Each has a bounded size, whatever the network's.

#include <unordered_map>
#include <vector>

#include "dhnet/analysis/summary.hpp"

namespace dhnet::detail::report {

/// Each node's community by its place among the first `count` of `shown`; `count` for the others.
inline Labels places(const Labels& labels, const std::vector<CommunitySummary>& shown,
                     std::size_t count) {
  std::unordered_map<Community, Community> place_of;
  for (Community place = 0; place < count; ++place) place_of[shown[place].community] = place;
  Labels result;
  for (const Community label : labels) {
    const auto found = place_of.find(label);
    result.push_back(found == place_of.end() ? static_cast<Community>(count) : found->second);
  }
  return result;
}

/// The timed edges that touch each place, in bars of `snapshots_per_bar` snapshots.
struct Activity {
  static constexpr std::size_t most_bars = 60;

  std::vector<Snapshot> snapshots;
  std::size_t snapshots_per_bar;
  std::vector<std::vector<std::size_t>> edges;

  Activity(const Network& network, const Labels& place_of, std::size_t count)
      : snapshots(network.snapshots()),
        snapshots_per_bar(std::max<std::size_t>((snapshots.size() + most_bars - 1) / most_bars, 1)),
        edges(count + 1, std::vector<std::size_t>((snapshots.size() + snapshots_per_bar - 1) /
                                                  snapshots_per_bar)) {
    for (const Relation& relation : network.relations()) {
      if (!relation.kind().timed) continue;
      const Community* sources = place_of.data() + network.first_node(relation.kind().source_type);
      const Community* targets = place_of.data() + network.first_node(relation.kind().target_type);
      for (const Layer& layer : relation.layers()) {
        const auto position =
            std::lower_bound(snapshots.begin(), snapshots.end(), layer.snapshot()) -
            snapshots.begin();
        const std::size_t bar = static_cast<std::size_t>(position) / snapshots_per_bar;
        for (const Edge edge : layer.edges()) {
          ++edges[sources[edge.source]][bar];
          if (targets[edge.target] != sources[edge.source]) ++edges[targets[edge.target]][bar];
        }
      }
    }
  }
};

}  // namespace dhnet::detail::report
