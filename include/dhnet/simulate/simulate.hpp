#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "dhnet/detail/machine/memory.hpp"
#include "dhnet/network/builder.hpp"
#include "dhnet/network/history.hpp"
#include "dhnet/network/transform.hpp"
#include "dhnet/simulate/detail/population.hpp"

namespace dhnet {

/// A drawn network and the communities that it was drawn from.
struct Planted {
  Network network;  ///< Nodes go by their index within their type.
  Labels truth;     ///< The community of each node. Where nodes change, that in the first snapshot.
};

/// A drawn network, and each node's community in each snapshot.
struct PlantedHistory {
  Network network;  ///< As in Planted.
  History truth;    ///< With an entry for each node and snapshot, active or not.
};

namespace detail {

/// Every pair gains an edge with its birth probability q. An old edge must last with probability
/// α + q in all, so it gets a second chance of α / (1 − q).
inline void add_survivors(const Layer& before, const PairLaw& births, double alpha, Random& random,
                          std::vector<Edge>& edges) {
  const auto less = [](Edge a, Edge b) { return pair_key(a, false) < pair_key(b, false); };
  std::sort(edges.begin(), edges.end(), less);
  std::vector<Edge> survivors;
  for (const Edge edge : before.edges()) {
    if (random.uniform() * (1 - births.of(edge)) < alpha) survivors.push_back(edge);
  }
  std::vector<Edge> both;
  std::set_union(edges.begin(), edges.end(), survivors.begin(), survivors.end(),
                 std::back_inserter(both), less);
  edges.assign(both.begin(), both.end());
}

/// The populations of all types, snapshot after snapshot. Copies take the same course.
struct Populations {
  std::vector<Population> by_type;
  Random moves;

  void advance(const Dhsbm& model) {
    for (std::size_t type = 0; type < by_type.size(); ++type)
      by_type[type].move(model.types[type], moves);
  }
};

inline Relation draw_block(const Dhsbm& model, const Dhsbm::Block& block, Populations populations,
                           Random& random) {
  std::vector<Layer> layers;
  const Layer nothing;
  for (int step = 0; step < (block.timed ? model.snapshots : 1); ++step) {
    if (step > 0) populations.advance(model);
    const PairLaw births{populations.by_type[block.from], populations.by_type[block.to],
                         birth_probabilities(model, block, step), step == 0 ? 1 : 1 - block.alpha};
    std::vector<Edge> edges = births.draw(random);
    if (block.alpha > 0)
      add_survivors(step == 0 ? nothing : layers.back(), births, block.alpha, random, edges);
    layers.emplace_back(block.timed ? step + 1 : 0, std::move(edges));
  }
  return {{block.from, block.to, {}, false, block.timed}, std::move(layers)};
}

inline double expected_bytes(const Dhsbm& model) {
  double bytes = 0;
  for (const Dhsbm::Type& type : model.types) bytes += 24.0 * type.nodes;
  for (const Dhsbm::Block& block : model.blocks) {
    const double pairs = static_cast<double>(model.types[block.from].nodes) *
                         model.types[block.to].nodes / (block.from == block.to ? 2 : 1);
    for (int step = 0; step < (block.timed ? model.snapshots : 1); ++step) {
      bytes += sizeof(Edge) * pairs * pair_shares(model, block, step).sum();
    }
  }
  return bytes;
}

/// The network, and the populations of its first snapshot.
inline std::pair<Network, Populations> draw(const Dhsbm& model, std::uint64_t seed) {
  validate(model);
  require_memory(expected_bytes(model), 0.9, "a network from this model");
  Random random(seed);
  NetworkBuilder builder;
  Populations populations{{}, Random(derive_seed(seed, 1))};
  for (const Dhsbm::Type& type : model.types) {
    builder.add_type(type.nodes, type.name);
    populations.by_type.emplace_back(type, random);
  }
  std::vector<Relation> relations;
  for (const Dhsbm::Block& block : model.blocks)
    relations.push_back(draw_block(model, block, populations, random));
  return {builder.build().with_relations(std::move(relations)), std::move(populations)};
}

}  // namespace detail

/// Draws a network, in time and memory that follow its edges. Throws Error, naming the block,
/// snapshot and entry, where Θ and α give no valid probability.
inline Planted simulate(const Dhsbm& model, std::uint64_t seed = 1) {
  auto [network, populations] = detail::draw(model, seed);
  Labels truth;
  for (const detail::Population& own : populations.by_type)
    truth.insert(truth.end(), own.communities.begin(), own.communities.end());
  return {std::move(network), std::move(truth)};
}

/// The network that simulate() draws, with the truth of each snapshot. See Dhsbm::Type::change.
inline PlantedHistory simulate_history(const Dhsbm& model, std::uint64_t seed = 1) {
  auto [network, populations] = detail::draw(model, seed);
  const auto steps = static_cast<std::size_t>(model.snapshots);
  detail::require_memory(1.0 * sizeof(Membership) * network.node_count() * model.snapshots, 0.5,
                         "the truth of each snapshot");
  History truth(network.node_count() * steps);
  for (std::size_t step = 0; step < steps; ++step, populations.advance(model)) {
    NodeId node = 0;
    for (const detail::Population& own : populations.by_type) {
      for (const Community community : own.communities) {
        truth[node * steps + step] = {node, static_cast<Snapshot>(step + 1), community};
        ++node;
      }
    }
  }
  return {std::move(network), std::move(truth)};
}

/// Draws from a network's own Chung-Lu null, which keeps the expected degrees in every relation and
/// snapshot and nothing else: E[A_ij] = d_i d'_j / m. Each layer keeps its number of edges and its
/// total weight. Pairs may repeat and loops may occur; binarize() removes the repeats.
inline Network sample_null(const Network& network, std::uint64_t seed = 1) {
  detail::Random random(seed);
  return detail::map_layers(network, [&](const Relation& relation, const Layer& layer) {
    std::vector<double> cumulative;
    layer.for_each_edge([&](Edge, double weight) {
      cumulative.push_back(weight + (cumulative.empty() ? 0 : cumulative.back()));
    });
    const auto draw_end = [&](bool source) {
      const Edge edge = layer.edges()[detail::draw_index(cumulative, random)];
      return (relation.symmetric() ? random.below(2) == 0 : source) ? edge.source : edge.target;
    };
    Layer drawn(layer.snapshot());
    for (std::size_t count = 0; count < cumulative.size(); ++count) {
      drawn.add({draw_end(true), draw_end(false)},
                layer.total_weight() / static_cast<double>(cumulative.size()));
    }
    return drawn;
  });
}

}  // namespace dhnet
