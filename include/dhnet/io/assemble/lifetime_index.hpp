#pragma once

// When the two ends of an edge are both there.

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "dhnet/io/collect/collection.hpp"

namespace dhnet::detail {

class LifetimeIndex {
 public:
  /// The times must be on their final scale.
  LifetimeIndex(const Collection& collection, bool steps) : relations_(collection.relations) {
    for (const Lifetimes& list : collection.lifetimes) {
      for (std::size_t row = 0; row < list.nodes.size(); ++row) {
        spans_[{list.table, list.nodes[row]}].push_back(list.span(row, steps));
        tables_.insert(list.table);
      }
    }
    for (auto& entry : spans_) join(entry.second);
  }

  /// Whether some end in a stretch has a lifetime.
  [[nodiscard]] bool limits(const Stretch& stretch) const {
    if (stretch.timeless ||
        !(tables_.contains(stretch.table) || tables_.contains(Lifetimes::all_tables)))
      return false;
    return std::any_of(stretch.edges.begin(), stretch.edges.end(), [&](Edge edge) {
      bool found = false;
      for_each_of(stretch, edge, [&](const Spans&) { found = true; });
      return found;
    });
  }

  /// Keeps what lies within the lifetimes of an edge's ends.
  void cut(const Stretch& stretch, Edge edge, Spans& spans) const {
    if (!spans_.empty())
      for_each_of(stretch, edge, [&](const Spans& own) { spans = overlap(spans, own); });
  }

 private:
  using Key = std::pair<std::size_t, std::pair<TypeId, NodeId>>;

  template <class Visit>
  void for_each_of(const Stretch& stretch, Edge edge, const Visit& visit) const {
    const RelationKind& kind = relations_.kind(stretch.place.index);
    for (const std::size_t table : {stretch.table, Lifetimes::all_tables}) {
      for (const auto& node :
           {std::pair(kind.source_type, edge.source), {kind.target_type, edge.target}}) {
        if (const auto found = spans_.find({table, node}); found != spans_.end())
          visit(found->second);
      }
    }
  }

  const RelationDrafts& relations_;
  std::map<Key, Spans> spans_;
  std::set<std::size_t> tables_;
};

}  // namespace dhnet::detail
