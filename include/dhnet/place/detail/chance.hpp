#pragma once

// All that placing a node needs to know of a relation: what an edge is worth in Q, and which part
// of the edges' ends each community has. Chance sends a node's links there in those parts.

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "dhnet/model/objective.hpp"
#include "dhnet/network/detail/degrees.hpp"
#include "dhnet/network/detail/partition.hpp"

namespace dhnet::detail {

/// The degrees of the communities in one snapshot, or in all.
struct EndSums {
  struct Sum {
    Community community = 0;
    /// As sources and as targets.
    std::array<double, 2> ends{};
  };

  Snapshot snapshot = 0;
  double mass = 0;
  /// In order of community.
  std::vector<Sum> sums{};

  [[nodiscard]] double of(Community community, std::size_t end) const {
    const auto found = std::partition_point(
        sums.begin(), sums.end(), [&](const Sum& sum) { return sum.community < community; });
    return found != sums.end() && found->community == community ? found->ends[end] : 0;
  }

  /// A community's part of one end, where the part usual() stands in for the mass below `least`.
  template <class Usual>
  [[nodiscard]] double filled(Community community, std::size_t end, double least,
                              const Usual& usual) const {
    if (mass >= least) return of(community, end) / mass;
    return of(community, end) / least + (1 - mass / least) * usual();
  }

  /// Sorts the sums, and adds up those of one community.
  void settle() {
    std::stable_sort(sums.begin(), sums.end(),
                     [](const Sum& a, const Sum& b) { return a.community < b.community; });
    std::size_t kept = 0;
    for (const Sum sum : sums) {
      if (kept == 0 || sums[kept - 1].community != sum.community) sums[kept++] = {sum.community};
      for (const std::size_t end : {0U, 1U}) sums[kept - 1].ends[end] += sum.ends[end];
    }
    sums.resize(kept);
    sums.shrink_to_fit();
  }
};

struct Chance {
  RelationKind kind;
  /// As Term::factor. It is 0 for a relation that has no say.
  double factor = 0;
  /// A snapshot of less mass says too little by itself, and is filled up from the whole period.
  double least_mass = 0;
  /// In order of snapshot.
  std::vector<EndSums> layers{};

  // complete() derives the rest.
  EndSums whole{};
  /// For a negative part and each end: the communities that have most of it. A node gains by
  /// joining one that has many enemies and is not its own enemy, even without a link to it.
  std::array<std::vector<Community>, 2> magnets{};

  void complete() {
    constexpr std::size_t most_magnets = 16;
    for (const EndSums& layer : layers) {
      whole.mass += layer.mass;
      whole.sums.insert(whole.sums.end(), layer.sums.begin(), layer.sums.end());
    }
    whole.settle();
    for (std::size_t end = 0; end < 2 && kind.sign == Sign::negative; ++end) {
      std::vector<std::pair<double, Community>> ranked;
      for (const EndSums::Sum& sum : whole.sums) ranked.emplace_back(-sum.ends[end], sum.community);
      keep_least(ranked, most_magnets);
      for (const auto& entry : ranked) magnets[end].push_back(entry.second);
    }
  }

  /// The last snapshot that is not later, or else the first. So tomorrow goes by today.
  [[nodiscard]] const EndSums& layer_for(Snapshot snapshot) const {
    if (layers.empty()) return whole;
    return std::partition_point(layers.begin() + 1, layers.end(), [&](const EndSums& layer) {
      return layer.snapshot <= snapshot;
    })[-1];
  }

  /// A community's part of one end. The last snapshot may have just begun, so it is filled up to
  /// half of the one before from that.
  [[nodiscard]] double share(const EndSums& layer, Community community, std::size_t end) const {
    const auto steady = [&](const EndSums& own) {
      return own.filled(community, end, least_mass,
                        [&] { return whole.of(community, end) / whole.mass; });
    };
    if (layers.size() < 2 || &layer != &layers.back()) return steady(layer);
    const EndSums& before = layers[layers.size() - 2];
    return layer.filled(community, end, std::max(before.mass / 2, least_mass),
                        [&] { return steady(before); });
  }
};

/// One for each relation, not yet completed.
inline std::vector<Chance> chances(const Network& network, std::span<const Community> labels,
                                   const Objective& objective) {
  constexpr double least_edges = 50;
  constexpr double least_part_of_mean = 0.2;
  const std::vector<double> factors = relation_factors(network, objective);
  const Partition partition(labels);
  LayerDegrees degrees(partition.size());
  std::vector<Chance> all;
  for (const Relation& relation : network.relations()) {
    Chance chance{relation.kind(), factors[all.size()] / (relation.symmetric() ? 1 : 2)};
    for_each_weighted_layer(relation, [&](const Layer& layer, double mass) {
      degrees.count(network, relation, layer, [&](NodeId node) { return partition.labels[node]; });
      EndSums& own = chance.layers.emplace_back(EndSums{layer.snapshot(), mass});
      for (const Community label : degrees.rows().keys())
        own.sums.push_back({partition.numbers[label], {degrees.rows()[label], 0}});
      for (const Community label : degrees.columns().keys())
        own.sums.push_back({partition.numbers[label], {0, degrees.columns()[label]}});
      own.settle();
    });
    if (chance.layers.size() > 1) {
      chance.least_mass =
          relation.mass() *
          std::clamp(least_edges / static_cast<double>(relation.edge_count()),
                     least_part_of_mean / static_cast<double>(chance.layers.size()), 1.0);
    }
    all.push_back(std::move(chance));
  }
  return all;
}

}  // namespace dhnet::detail
