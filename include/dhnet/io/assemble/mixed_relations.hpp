#pragma once

// Arcs and edges of one relation are one directed relation, in which an edge is two arcs. That can
// be settled only when all files have been read.

#include <algorithm>
#include <deque>
#include <set>
#include <tuple>

#include "dhnet/io/collect/collection.hpp"

namespace dhnet::detail {

class MixedRelations {
 public:
  explicit MixedRelations(Collection& collection) : collection_(collection) {}

  void settle() {
    std::deque<Stretch>& stretches = collection_.stretches;
    const auto any = [&](Direction direction) {
      return std::any_of(stretches.begin(), stretches.end(),
                         [&](const Stretch& own) { return own.direction == direction; });
    };
    const bool any_edge = any(Direction::edge);
    if (!any_edge && !any(Direction::likely_arc)) return;
    // Beside rows that are marked as edges, someone has meant the arcs.
    believed_ = any_edge;
    for (const Stretch& stretch : stretches) {
      if (is_directed(stretch)) with_arcs_.insert(key_of(kind_of(stretch)));
    }
    for (Stretch& stretch : std::exchange(stretches, {})) take(std::move(stretch));
    collection_.relations = std::move(relations_);
  }

 private:
  using Key = std::tuple<TypeId, TypeId, std::string>;

  static Key key_of(const RelationKind& kind) {
    return {std::min(kind.source_type, kind.target_type),
            std::max(kind.source_type, kind.target_type), kind.name};
  }

  [[nodiscard]] const RelationKind& kind_of(const Stretch& stretch) const {
    return collection_.relations.kind(stretch.place.index);
  }

  [[nodiscard]] bool is_directed(const Stretch& stretch) const {
    return kind_of(stretch).directed &&
           (stretch.direction != Direction::likely_arc || believed_ || stretch.asked_directed);
  }

  static void reverse(Stretch& stretch) {
    for (Edge& edge : stretch.edges) std::swap(edge.source, edge.target);
  }

  void take(Stretch stretch) {
    RelationKind kind = kind_of(stretch);
    const bool beside_arcs = with_arcs_.contains(key_of(kind));
    const bool doubled =
        stretch.direction == Direction::edge && (beside_arcs || stretch.asked_directed);
    const bool directed = doubled || is_directed(stretch);
    if (doubled && !beside_arcs)
      warn(stretch,
           "the file says that its edges have no direction, so --directed reads each as two arcs");
    if (kind.directed && !directed && collection_.options.directed.empty())
      warn(stretch, ignored_direction);
    kind.directed = directed;
    place(std::move(stretch), kind);
    if (!doubled) return;
    Stretch back = collection_.stretches.back();
    reverse(back);
    std::swap(kind.source_type, kind.target_type);
    place(std::move(back), kind);
  }

  void place(Stretch stretch, const RelationKind& kind) {
    stretch.place = relations_.find_or_add(kind);
    if (stretch.place.flipped) reverse(stretch);
    collection_.stretches.push_back(std::move(stretch));
  }

  void warn(const Stretch& stretch, std::string_view text) {
    if (warned_.insert(stretch.table).second)
      collection_.warnings.push_back(concat(collection_.table_names[stretch.table], ": ", text));
  }

  Collection& collection_;
  bool believed_ = false;
  std::set<Key> with_arcs_;
  std::set<std::size_t> warned_;
  RelationDrafts relations_;
};

}  // namespace dhnet::detail
