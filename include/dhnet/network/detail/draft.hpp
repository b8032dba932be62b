#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "dhnet/network/relation.hpp"

namespace dhnet::detail {

/// A relation that is still being filled, in any order of snapshots. This is the one place where
/// edges are parted by their sign.
struct RelationDraft {
  using Layers = std::map<Snapshot, Layer>;

  RelationKind kind;
  Layers layers{};
  Layers negative_layers{};

  /// The layer that takes the size of such a weight.
  Layer& layer(Snapshot snapshot, double weight = 1) {
    return layers_for(weight).try_emplace(snapshot, snapshot).first->second;
  }

  Layers& layers_for(double weight) { return weight < 0 ? negative_layers : layers; }

  /// Adds many edges, without a copy where it can. `weights` is empty if all are 1.
  void take(Snapshot snapshot, std::vector<Edge> edges, std::vector<double> weights) {
    Layer& own = layer(snapshot);
    if (own.edges().empty() &&
        std::none_of(weights.begin(), weights.end(), [](double weight) { return weight < 0; })) {
      own = Layer(snapshot, std::move(edges), std::move(weights));
      return;
    }
    for (std::size_t at = 0; at < edges.size(); ++at)
      add(own, edges[at], weights.empty() ? 1 : weights[at]);
  }

  /// `own` is layer(snapshot), which spares most edges the search for it.
  void add(Layer& own, Edge edge, double weight) {
    (weight < 0 ? layer(own.snapshot(), weight) : own).add(edge, std::abs(weight));
  }

  /// Appends the relation, or the parts of it that have edges.
  void finish(std::vector<Relation>& relations) && {
    const auto append = [&](Sign sign, Layers& part) {
      std::vector<Layer> ordered;
      ordered.reserve(part.size());
      for (auto& entry : part) ordered.push_back(std::move(entry.second));
      kind.sign = sign;
      relations.emplace_back(kind, std::move(ordered));
    };
    if (negative_layers.empty()) return append(Sign::none, layers);
    std::erase_if(layers, [&](const auto& entry) {
      return entry.second.edges().empty() && negative_layers.contains(entry.first);
    });
    if (!layers.empty()) append(Sign::positive, layers);
    append(Sign::negative, negative_layers);
  }
};

/// Finds the relation that an edge belongs to. Without direction, a-b and b-a are one relation,
/// which keeps the order in which it was first met.
class RelationDrafts {
 public:
  struct Place {
    std::size_t index;
    bool flipped;

    [[nodiscard]] Edge orient(Edge edge) const {
      return flipped ? Edge{edge.target, edge.source} : edge;
    }
  };

  Place find_or_add(const RelationKind& kind) {
    const bool swap = !kind.directed && kind.source_type > kind.target_type;
    const auto [entry, added] =
        index_.try_emplace({swap ? kind.target_type : kind.source_type,
                            swap ? kind.source_type : kind.target_type, kind.directed, kind.name},
                           drafts_.size());
    if (added) drafts_.push_back({kind});
    return {entry->second, drafts_[entry->second].kind.source_type != kind.source_type};
  }

  [[nodiscard]] std::size_t size() const { return drafts_.size(); }
  [[nodiscard]] const RelationKind& kind(std::size_t index) const { return drafts_[index].kind; }
  RelationDraft& operator[](std::size_t index) { return drafts_[index]; }

  std::vector<Relation> finish() && {
    std::vector<Relation> relations;
    relations.reserve(drafts_.size());
    for (RelationDraft& draft : drafts_) std::move(draft).finish(relations);
    return relations;
  }

 private:
  std::map<std::tuple<TypeId, TypeId, bool, std::string>, std::size_t> index_;
  std::vector<RelationDraft> drafts_;
};

}  // namespace dhnet::detail
