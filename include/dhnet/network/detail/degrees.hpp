#pragma once

#include <array>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/detail/bulk.hpp"
#include "dhnet/detail/tally.hpp"
#include "dhnet/network/network.hpp"

namespace dhnet::detail {

/// Calls visit(keys, weight) for each edge that has weight, with key_of() its network-wide ends.
/// It takes at most `most` edges, from the `first` on.
template <class KeyOf, class Visit>
void for_each_keyed_edge(const Network& network, const Relation& relation, const Layer& layer,
                         const KeyOf& key_of, const Visit& visit, std::size_t first = 0,
                         std::size_t most = std::dynamic_extent) {
  const NodeId first_source = network.first_node(relation.kind().source_type);
  const NodeId first_target = network.first_node(relation.kind().target_type);
  // Looking up a block of keys before summing them lets the cache misses overlap.
  std::array<Edge, 256> keys{};
  const std::span<const Edge> edges =
      layer.edges().first(first + std::min(most, layer.edges().size() - first));
  for (std::size_t begin = first; begin < edges.size(); begin += keys.size()) {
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
class alignas(worker_alignment) LayerDegrees {
 public:
  /// Keys, which are nodes or groups of them, must be below `key_count`.
  explicit LayerDegrees(std::size_t key_count) : key_count_(key_count), rows_(key_count) {}

  /// Sums by network-wide node id.
  void count(const Network& network, const Relation& relation, const Layer& layer) {
    count(network, relation, layer, [](NodeId node) { return node; });
  }

  /// Sums by key_of(node), and returns the part of the layer's mass that lies within one key.
  template <class KeyOf>
  double count(const Network& network, const Relation& relation, const Layer& layer,
               const KeyOf& key_of) {
    // Where the keys are few, workers sum parts of the layer.
    const std::size_t size = std::max(2 * bulk_grain, 32 * key_count_);
    const std::size_t edges = layer.edges().size();
    if (edges <= 2 * size) return count_part(network, relation, layer, key_of, 0, edges);
    std::vector<Part> parts((edges + size - 1) / size);
    std::vector<std::unique_ptr<LayerDegrees>> helpers(crew_size());
    parallel_for(helpers.size(), parts.size(), [&](std::size_t index, std::size_t worker) {
      if (!helpers[worker]) helpers[worker] = std::make_unique<LayerDegrees>(key_count_);
      LayerDegrees& own = *helpers[worker];
      Part& part = parts[index];
      part.within = own.count_part(network, relation, layer, key_of, index * size, size);
      own.rows_.drain([&](NodeId key, double sum) { part.rows.emplace_back(key, sum); });
      own.columns_.drain([&](NodeId key, double sum) { part.columns.emplace_back(key, sum); });
    });
    double within = count_part(network, relation, layer, key_of, 0, 0);
    for (const Part& part : parts) {
      within += part.within;
      for (const auto& [key, sum] : part.rows) rows_.add(key, sum);
      for (const auto& [key, sum] : part.columns) columns_.add(key, sum);
    }
    return within;
  }

  [[nodiscard]] const Tally& rows() const { return rows_; }
  [[nodiscard]] const Tally& columns() const { return symmetric_ ? rows_ : columns_; }

 private:
  struct Part {
    double within;
    std::vector<std::pair<NodeId, double>> rows;
    std::vector<std::pair<NodeId, double>> columns;
  };

  template <class KeyOf>
  double count_part(const Network& network, const Relation& relation, const Layer& layer,
                    const KeyOf& key_of, std::size_t first, std::size_t most) {
    rows_.clear();
    columns_.clear();
    symmetric_ = relation.symmetric();
    if (!symmetric_) columns_.allow(key_count_);
    double within = 0;
    const auto scan = [&](const auto& add_row, const auto& add_column) {
      const auto add = [&](Edge keys, double weight) {
        add_row(keys.source, weight);
        add_column(keys.target, weight);
        within += weight * static_cast<double>(keys.source == keys.target);
      };
      for_each_keyed_edge(network, relation, layer, key_of, add, first, most);
    };
    rows_.collect([&](const auto& add_row) {
      if (symmetric_) return scan(add_row, add_row);
      columns_.collect([&](const auto& add_column) { scan(add_row, add_column); });
    });
    return symmetric_ ? 2 * within : within;
  }

  std::size_t key_count_;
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
