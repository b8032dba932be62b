#pragma once

#include <array>
#include <span>

#include "dhnet/detail/tally.hpp"
#include "dhnet/network/network.hpp"

namespace dhnet::detail {

/// Calls visit(keys, weight) for each edge that has weight, with key_of() its network-wide ends.
template <class KeyOf, class Visit>
void for_each_keyed_edge(const Network& network, const Relation& relation, const Layer& layer,
                         const KeyOf& key_of, const Visit& visit) {
  const NodeId first_source = network.first_node(relation.kind().source_type);
  const NodeId first_target = network.first_node(relation.kind().target_type);
  // Looking up a block of keys before summing them lets the cache misses overlap.
  std::array<Edge, 256> keys{};
  const std::span<const Edge> edges = layer.edges();
  for (std::size_t begin = 0; begin < edges.size(); begin += keys.size()) {
    const std::size_t count = std::min(keys.size(), edges.size() - begin);
    for (std::size_t at = 0; at < count; ++at) {
      const Edge edge = edges[begin + at];
      keys[at] = {key_of(first_source + edge.source), key_of(first_target + edge.target)};
    }
    for (std::size_t at = 0; at < count; ++at) {
      if (const double weight = layer.weight(begin + at); weight != 0) visit(keys[at], weight);
    }
  }
}

/// The row and column sums of one layer at a time, at a cost that follows the layer's edges.
class LayerDegrees {
 public:
  /// Keys, which are nodes or groups of them, must be below `key_count`.
  explicit LayerDegrees(std::size_t key_count) : rows_(key_count), columns_(key_count) {}

  /// Sums by network-wide node id.
  void count(const Network& network, const Relation& relation, const Layer& layer) {
    count(network, relation, layer, [](NodeId node) { return node; });
  }

  /// Sums by key_of(node), and returns the part of the layer's mass that lies within one key.
  template <class KeyOf>
  double count(const Network& network, const Relation& relation, const Layer& layer,
               const KeyOf& key_of) {
    rows_.clear();
    columns_.clear();
    symmetric_ = relation.symmetric();
    double within = 0;
    const auto scan = [&](const auto& add_row, const auto& add_column) {
      for_each_keyed_edge(network, relation, layer, key_of, [&](Edge keys, double weight) {
        add_row(keys.source, weight);
        add_column(keys.target, weight);
        within += weight * static_cast<double>(keys.source == keys.target);
      });
    };
    rows_.collect([&](const auto& add_row) {
      if (symmetric_) return scan(add_row, add_row);
      columns_.collect([&](const auto& add_column) { scan(add_row, add_column); });
    });
    return symmetric_ ? 2 * within : within;
  }

  [[nodiscard]] const Tally& rows() const { return rows_; }
  [[nodiscard]] const Tally& columns() const { return symmetric_ ? rows_ : columns_; }

 private:
  Tally rows_;
  Tally columns_;
  bool symmetric_ = false;
};

/// Calls visit(layer, mass) for the layers that have any weight.
template <class Visit>
void for_each_weighted_layer(const Relation& relation, const Visit& visit) {
  for (const Layer& layer : relation.layers()) {
    if (layer.total_weight() > 0) visit(layer, relation.mass(layer));
  }
}

}  // namespace dhnet::detail
