#pragma once

// Networks for tests, and Q by a literal loop over its definition.

#include <dhnet/dhnet.hpp>
#include <dhnet/simulate.hpp>
#include <map>
#include <string>
#include <tuple>
#include <vector>

namespace fixtures {

using namespace dhnet;
using detail::concat;
using detail::Random;

/// Up to three types, with every kind of relation, loops, repeats, zero weights and isolated nodes.
/// If `is_signed`, a relation has any share of negative weights, up to all.
inline Network random_network(std::uint64_t seed, NodeId most_per_type = 12,
                              std::uint32_t most_snapshots = 4, bool is_signed = false) {
  Random random(seed);
  NetworkBuilder builder;
  if (is_signed) builder.allow_signed_weights();
  std::vector<NodeId> sizes(1 + random.below(3));
  for (NodeId& size : sizes) builder.add_type(size = 1 + random.below(most_per_type));
  for (std::uint32_t relation = 0, count = 1 + random.below(5); relation < count; ++relation) {
    const TypeId source = random.below(sizes.size());
    const TypeId target = random.below(sizes.size());
    const std::string name = concat('r', relation);
    const bool directed = random.below(4) == 0;
    const bool timed = random.below(3) > 0;
    const std::uint32_t negative_quarters = is_signed ? random.below(5) : 0;
    for (std::uint32_t left = random.below(std::size_t{3} * (sizes[source] + sizes[target]));
         left > 0; --left) {
      const std::vector<Edge> edge{{random.below(sizes[source]), random.below(sizes[target])}};
      const auto snapshot =
          timed ? std::optional<Snapshot>(random.below(most_snapshots)) : std::nullopt;
      const double sign = is_signed && random.below(4) < negative_quarters ? -1 : 1;
      builder.add_edges(source, target, edge,
                        {snapshot, sign * random.below(8) / 2.0, name, directed});
    }
  }
  return builder.build();
}

inline Labels random_labels(std::size_t nodes, std::uint32_t communities, std::uint64_t seed) {
  Random random(~seed);
  Labels labels(nodes);
  for (Community& label : labels) label = random.below(communities);
  return labels;
}

inline Network graph(NodeId nodes, const std::vector<Edge>& edges,
                     const std::vector<double>& weights = {}) {
  NetworkBuilder builder;
  builder.add_edges(builder.add_type(nodes, "node"), 0, edges, {}, weights);
  return builder.build();
}

/// Cliques of five, each joined to the next by one edge.
inline std::vector<Edge> clique_ring(NodeId cliques) {
  std::vector<Edge> edges;
  for (NodeId node = 0; node < 5 * cliques; ++node) {
    for (NodeId other = node / 5 * 5; other < node; ++other) edges.push_back({node, other});
    if (node % 5 == 4) edges.push_back({node, (node + 1) % (5 * cliques)});
  }
  return edges;
}

/// One type, with about `degree` edges per node in each snapshot and half of them inside.
inline Planted planted(NodeId nodes, int communities, double degree, int snapshots = 1) {
  const std::vector<double> shares(static_cast<std::size_t>(communities), 1.0 / communities);
  const double between = degree / nodes / 2;
  return simulate({{{"node", nodes, shares}},
                   {{0, 0, planted_theta(communities, between * (1 + communities), between)}},
                   snapshots});
}

/// Users and shops in five groups, with static kinds of shop.
inline PlantedHistory shoppers(double change, NodeId users = 400) {
  const std::vector<double> shares(5, 0.2);
  return simulate_history(
      {{{"user", users, shares, 0, change}, {"shop", 150, shares}, {"kind", 20, shares}},
       {{0, 1, planted_theta(5, 0.1, 0.012)}, {1, 2, planted_theta(5, 0.4, 0.02), 0, false}},
       10});
}

inline Eigen::MatrixXd adjacency(const Network& network, const Relation& relation,
                                 const Layer& layer) {
  const RelationKind& kind = relation.kind();
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(network.node_count(kind.source_type),
                                                 network.node_count(kind.target_type));
  layer.for_each_edge([&](Edge edge, double weight) {
    matrix(edge.source, edge.target) += weight;
    if (kind.source_type == kind.target_type && !kind.directed)
      matrix(edge.target, edge.source) += weight;
  });
  return matrix;
}

/// The numerator and the denominator of Q_ab.
inline std::pair<double, double> literal_sums(const Network& network, const Relation& relation,
                                              const Labels& labels, double resolution) {
  double surplus = 0;
  double total = 0;
  for (const Layer& layer : relation.layers()) {
    const Eigen::MatrixXd a = adjacency(network, relation, layer);
    const double mass = a.sum();
    const Eigen::VectorXd rows = a.rowwise().sum();
    const Eigen::VectorXd columns = a.colwise().sum();
    total += mass;
    for (NodeId i = 0; i < a.rows() && mass > 0; ++i) {
      for (NodeId j = 0; j < a.cols(); ++j) {
        if (labels[network.first_node(relation.kind().source_type) + i] !=
            labels[network.first_node(relation.kind().target_type) + j])
          continue;
        surplus += a(i, j) - resolution * rows[i] * columns[j] / mass;
      }
    }
  }
  return {surplus, total};
}

inline double literal_q(const Network& network, const Labels& labels, double resolution = 1) {
  std::map<std::pair<TypeId, TypeId>, std::vector<double>> blocks;
  std::map<std::tuple<TypeId, TypeId, bool, std::string>, std::pair<double, double>> wholes;
  for (const Relation& relation : network.relations()) {
    const RelationKind& kind = relation.kind();
    const auto [surplus, total] = literal_sums(network, relation, labels, resolution);
    auto& sums = wholes[{kind.source_type, kind.target_type, kind.directed, kind.name}];
    sums.first += kind.sign == Sign::negative ? -surplus : surplus;
    sums.second += total;
  }
  for (const auto& [kind, sums] : wholes) {
    const auto& [source, target, directed, name] = kind;
    if (sums.second == 0) continue;
    blocks[{source, target}].push_back(sums.first / sums.second);
    if (!directed && source != target) blocks[{target, source}].push_back(sums.first / sums.second);
  }
  double sum = 0;
  for (const auto& block : blocks) {
    for (const double q : block.second) sum += q / static_cast<double>(block.second.size());
  }
  return sum / network.type_count() / network.type_count();
}

/// By flooding, which shares no code with the library's own check.
inline bool communities_connected(const Network& network, const Labels& labels) {
  Labels lowest = detail::singletons(labels.size());
  for (bool changed = true; std::exchange(changed, false);) {
    for (const Relation& relation : network.relations()) {
      for_each_edge(network, relation, [&](NodeId a, NodeId b, double weight) {
        if (weight == 0 || labels[a] != labels[b] || lowest[a] == lowest[b]) return;
        lowest[a] = lowest[b] = std::min(lowest[a], lowest[b]);
        changed = true;
      });
    }
  }
  return detail::Partition(lowest).size() == detail::Partition(labels).size();
}

/// The instructions that this processor has, from the narrowest.
inline std::vector<Instructions> paths_here() {
  std::vector<Instructions> paths{Instructions::plain, Instructions::avx2, Instructions::avx512};
  std::erase_if(paths, [](Instructions path) { return path > detail::widest_instructions(); });
  return paths;
}

inline constexpr std::array all_algorithms{Algorithm::louvain, Algorithm::leiden,
                                           Algorithm::ensemble, Algorithm::automatic};
inline constexpr std::array both_storages{StoragePolicy::sparse, StoragePolicy::dense};

}  // namespace fixtures
