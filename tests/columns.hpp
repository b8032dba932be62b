#pragma once

// Networks with columns. The holders are of the type "node", and node i is in the group i mod 4.

#include <dhnet/analysis/agreement.hpp>

#include "networks.hpp"

namespace fixtures {

struct Holders {
  static constexpr NodeId groups = 4;

  NodeId nodes;
  Random random;
  NetworkBuilder builder{};

  Holders(NodeId count, std::uint64_t seed) : nodes(count), random(seed) {
    builder.add_type(count, "node");
  }

  /// One of so many, which with this probability is drawn from those of the node's group.
  NodeId draw(NodeId node, NodeId count, double faithful) {
    if (random.uniform() >= faithful) return random.below(count);
    return groups * random.below(count / groups) + node % groups;
  }

  Holders& links(NodeId degree, double faithful, const EdgeOptions& options = {}) {
    std::vector<Edge> edges;
    for (NodeId slot = 0; slot < nodes * degree / 2; ++slot)
      edges.push_back({slot % nodes, draw(slot % nodes, nodes, faithful)});
    builder.add_edges(0, 0, edges, options);
    return *this;
  }

  Holders& column(const std::string& type, NodeId values, double faithful = 0, NodeId each = 1,
                  const EdgeOptions& options = {}) {
    for (NodeId slot = 0; slot < nodes * each; ++slot) {
      builder.add_edge({"node", concat(slot % nodes)},
                       {type, concat(draw(slot % nodes, values, faithful))}, options);
    }
    return *this;
  }

  /// A new value in each of 12 snapshots in which a node is present, in so many rows.
  Holders& panel(const std::string& type, NodeId values, double faithful, double present,
                 int repeats = 1) {
    for (NodeId slot = 0; slot < 12 * nodes; ++slot) {
      if (random.uniform() >= present) continue;
      const std::string value = concat(draw(slot % nodes, values, faithful));
      for (int row = 0; row < repeats; ++row)
        builder.add_edge({"node", concat(slot % nodes)}, {type, value}, {slot / nodes});
    }
    return *this;
  }

  /// Links value v of one type to target(v) of another, or of the same.
  template <class Target>
  Holders& map(const std::string& from, NodeId values, const std::string& to,
               const Target& target) {
    for (NodeId value = 0; value < values; ++value)
      builder.add_edge({from, concat(value)}, {to, concat(target(value))});
    return *this;
  }

  [[nodiscard]] Network build() const { return builder.build(); }

  /// With the groups, on the holders alone.
  [[nodiscard]] double nmi(const Labels& labels) const {
    Labels truth(labels.size(), unlabelled);
    for (NodeId node = 0; node < nodes; ++node) truth[node] = node % groups;
    return compare(labels, truth).nmi;
  }
};

/// Names whose sizes fall as 1 / rank², on links that are all alike.
inline Holders long_tail(std::uint64_t seed) {
  Holders table(400, seed);
  for (NodeId slot = 0; slot < 4000; ++slot) {
    const auto rank = std::min(1 / (1 - table.random.uniform()), 200.0);
    const std::vector<Edge> edge{{slot % 400, table.draw(slot % 400, 400, 0.8)}};
    table.builder.add_edges(0, 0, edge, {.relation = concat('r', static_cast<int>(rank))});
  }
  return table;
}

}  // namespace fixtures
