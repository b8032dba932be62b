#pragma once

#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "dhnet/detail/fail.hpp"
#include "dhnet/network/ids.hpp"

namespace dhnet {

/// The two ends of an edge, each counted from 0 within its own type.
struct Edge {
  NodeId source;  ///< Index among the nodes of the relation's source type.
  NodeId target;  ///< Index among the nodes of the relation's target type.
};

/// The edges of one relation in one snapshot. A pair may be listed repeatedly, and then adds up.
class Layer {
 public:
  /// An empty layer.
  explicit Layer(Snapshot snapshot = 0) : snapshot_(snapshot) {}

  /// Takes edges whole. `weights` is empty if all are 1, and otherwise has one for each edge.
  Layer(Snapshot snapshot, std::vector<Edge> edges, std::vector<double> weights = {})
      : snapshot_(snapshot), edges_(std::move(edges)), weights_(std::move(weights)) {
    if (weights_.empty()) {
      total_weight_ = static_cast<double>(edges_.size());
    } else if (weights_.size() != edges_.size()) {
      detail::fail("there must be one weight per edge, got ", weights_.size(), " for ",
                   edges_.size());
    }
    for (const double weight : weights_) {
      detail::require_weight(weight, "an edge's weight");
      total_weight_ += weight;
    }
  }

  /// Appends an edge. Throws Error unless the weight is finite and at least 0.
  void add(Edge edge, double weight = 1) {
    if (weight != 1 || !weights_.empty()) {
      detail::require_weight(weight, "an edge's weight");
      weights_.resize(edges_.size(), 1);
      weights_.push_back(weight);
    }
    edges_.push_back(edge);
    total_weight_ += weight;
  }

  /// The snapshot, which is 0 in a static relation.
  [[nodiscard]] Snapshot snapshot() const { return snapshot_; }

  /// The edges in the order in which they were added.
  [[nodiscard]] std::span<const Edge> edges() const { return edges_; }

  /// The weight of edges()[index].
  [[nodiscard]] double weight(std::size_t index) const {
    return weights_.empty() ? 1 : weights_[index];
  }

  /// The sum of the weights.
  [[nodiscard]] double total_weight() const { return total_weight_; }

  /// @cond
  /// Where ranks share a layer, each has some edges, and the count and the weight of all.
  void stand_for(std::size_t edge_count, double total_weight) {
    elsewhere_ = edge_count - edges_.size();
    total_weight_ = total_weight;
  }
  [[nodiscard]] std::size_t edge_count() const { return edges_.size() + elsewhere_; }
  [[nodiscard]] bool is_weighted() const { return !weights_.empty(); }
  template <class Change>
  void change_edges(const Change& change) {
    for (Edge& edge : edges_) edge = change(edge);
  }
  /// @endcond

  /// Calls visit(edge, weight) for each edge.
  template <class Visit>
  void for_each_edge(const Visit& visit) const {
    for (std::size_t index = 0; index < edges_.size(); ++index) visit(edges_[index], weight(index));
  }

 private:
  Snapshot snapshot_;
  std::vector<Edge> edges_;
  std::vector<double> weights_;  // Empty while every weight is 1.
  double total_weight_ = 0;
  std::size_t elsewhere_ = 0;
};

/// A relation with negative weights is held as two, its *parts*, and neither has a weight below 0.
enum class Sign {
  none,      ///< A whole relation, without negative weights.
  positive,  ///< The edges of weight 0 or more.
  negative   ///< The other edges, each with the size of its weight.
};

/// What a relation joins, and how.
struct RelationKind {
  TypeId source_type = 0;  ///< The type of each edge's source.
  TypeId target_type = 0;  ///< The type of each edge's target.
  std::string name{};      ///< Tells apart the relations of one pair of types. May be empty.
  bool directed = false;   ///< Whether an edge runs from source to target only.
  bool timed = false;      ///< False for a static relation, which has one layer.
  Sign sign = Sign::none;  ///< Which part of a signed relation it is, if any.
};

/// The edges between one pair of types, by snapshot. Immutable; copies share the edges.
class Relation {
 public:
  /// Takes layers in strictly rising order of snapshot, and at most one if the kind is static.
  Relation(RelationKind kind, std::vector<Layer> layers)
      : kind_(std::move(kind)),
        layers_(std::make_shared<const std::vector<Layer>>(std::move(layers))) {
    if (!kind_.timed && layers_->size() > 1) {
      detail::fail("a static relation has one layer, got ", layers_->size());
    }
    const Layer* previous = nullptr;
    for (const Layer& layer : *layers_) {
      if (previous != nullptr && previous->snapshot() >= layer.snapshot()) {
        detail::fail("snapshots must rise, got ", previous->snapshot(), " then ", layer.snapshot());
      }
      previous = &layer;
      edge_count_ += layer.edge_count();
      mass_ += mass(layer);
    }
    detail::require_weight(mass_, "the sum of a relation's weights");
  }

  /// The types, name, direction and timing.
  [[nodiscard]] const RelationKind& kind() const { return kind_; }

  /// The layers in order of snapshot.
  [[nodiscard]] std::span<const Layer> layers() const { return *layers_; }

  /// The edges of all layers, repeats included.
  [[nodiscard]] std::size_t edge_count() const { return edge_count_; }

  /// Whether the adjacency matrix is symmetric: one type, and no direction.
  [[nodiscard]] bool symmetric() const {
    return kind_.source_type == kind_.target_type && !kind_.directed;
  }

  /// Whether its edges stand for opposition. Layers hold their weights without the minus.
  [[nodiscard]] bool negative() const { return kind_.sign == Sign::negative; }

  /// What turns a layer's weights into those that were given: −1 if negative(), and otherwise 1.
  [[nodiscard]] double polarity() const { return negative() ? -1 : 1; }

  /// m(s), the sum of a layer's adjacency matrix, which holds an edge twice if it is symmetric.
  [[nodiscard]] double mass(const Layer& layer) const {
    return (symmetric() ? 2 : 1) * layer.total_weight();
  }

  /// The sum of m(s) over the snapshots.
  [[nodiscard]] double mass() const { return mass_; }

 private:
  RelationKind kind_;
  std::shared_ptr<const std::vector<Layer>> layers_;
  std::size_t edge_count_ = 0;
  double mass_ = 0;
};

}  // namespace dhnet
