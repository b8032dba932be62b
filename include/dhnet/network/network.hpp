#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "dhnet/detail/fail.hpp"
#include "dhnet/network/detail/node_type.hpp"
#include "dhnet/network/relation.hpp"

namespace dhnet {
namespace detail {

/// Whether `selector` is a relation's name, its types as "a-b" in either order, or "a-b:name".
inline bool selects(std::string_view selector, std::string_view source_type,
                    std::string_view target_type, std::string_view name) {
  const std::string wanted = fold_case(selector);
  const auto is = [&](const std::string& text) { return fold_case(text) == wanted; };
  const auto is_pair = [&](const std::string& pair) {
    return is(pair) || is(concat(pair, ':', name));
  };
  return (!name.empty() && is(std::string(name))) ||
         is_pair(concat(source_type, '-', target_type)) ||
         is_pair(concat(target_type, '-', source_type));
}

inline std::string_view suffix_of(Sign sign) {
  return sign == Sign::none ? "" : sign == Sign::positive ? "/positive" : "/negative";
}

}  // namespace detail

/// Typed nodes and the relations between them. Immutable, safe to share between threads and cheap
/// to copy, since copies share their data. NetworkBuilder and read_network() make one.
class Network {
 public:
  /// A network without nodes.
  Network() = default;

  /// @cond
  Network(std::vector<detail::NodeType> types, std::vector<Relation> relations)
      : types_(std::make_shared<const Types>(std::move(types))), relations_(std::move(relations)) {
    std::size_t count = 0;
    for (const detail::NodeType& type : *types_) {
      count += type.size();
      if (count > max_nodes) detail::fail("a network has at most ", max_nodes, " nodes");
      starts_.push_back(static_cast<NodeId>(count));
    }
  }

  [[nodiscard]] const detail::NodeType& nodes_of(TypeId type) const {
    return (*types_)[checked(type)];
  }
  /// @endcond

  /// The same nodes with other relations. Throws Error if an edge's end is out of range.
  [[nodiscard]] Network with_relations(std::vector<Relation> relations) const {
    for (const Relation& relation : relations) check_ends(relation);
    Network changed = *this;
    changed.relations_ = std::move(relations);
    return changed;
  }

  /// L, the number of node types.
  [[nodiscard]] TypeId type_count() const { return static_cast<TypeId>(starts_.size() - 1); }

  /// The name of a type.
  [[nodiscard]] const std::string& type_name(TypeId type) const {
    return (*types_)[checked(type)].name;
  }

  /// The type with this name; failing that, with this name in another case.
  [[nodiscard]] std::optional<TypeId> find_type(std::string_view name) const {
    for (TypeId type = 0; type < type_count(); ++type) {
      if (type_name(type) == name) return type;
    }
    for (TypeId type = 0; type < type_count(); ++type) {
      if (detail::fold_case(type_name(type)) == detail::fold_case(name)) return type;
    }
    return std::nullopt;
  }

  /// As find_type(), but throws Error if there is none.
  [[nodiscard]] TypeId type(std::string_view name) const {
    if (const auto found = find_type(name)) return *found;
    std::vector<std::string> names;
    for (TypeId type = 0; type < type_count(); ++type) names.push_back(type_name(type));
    detail::fail("there is no node type ", detail::quote(name), "; the types are ",
                 detail::quote_all(names));
  }

  /// The nodes of all types.
  [[nodiscard]] NodeId node_count() const { return starts_.back(); }

  /// The nodes of one type.
  [[nodiscard]] NodeId node_count(TypeId type) const {
    return starts_[checked(type) + 1] - starts_[type];
  }

  /// Node `index` of a type has the id first_node(type) + index.
  [[nodiscard]] NodeId first_node(TypeId type) const { return starts_[checked(type)]; }

  /// The type of a node.
  [[nodiscard]] TypeId type_of(NodeId node) const {
    if (node >= node_count())
      detail::fail("a node id must be below ", node_count(), ", got ", node);
    const auto next = std::upper_bound(starts_.begin(), starts_.end(), node);
    return static_cast<TypeId>(next - starts_.begin() - 1);
  }

  /// The name of a node. One that was added without a name goes by its index within its type.
  [[nodiscard]] std::string node_name(NodeId node) const {
    const TypeId type = type_of(node);
    return (*types_)[type].node_name(node - starts_[type]);
  }

  /// The node of this type and name, if there is one.
  [[nodiscard]] std::optional<NodeId> find_node(TypeId type, std::string_view name) const {
    const auto index = (*types_)[checked(type)].find(name);
    return index ? std::optional(starts_[type] + *index) : std::nullopt;
  }

  /// The node of this type and name. Throws Error if there is none.
  [[nodiscard]] NodeId node(std::string_view type_name, std::string_view name) const {
    if (const auto found = find_node(type(type_name), name)) return *found;
    detail::fail("there is no ", type_name, " named ", detail::quote(name));
  }

  /// The relations in order of first appearance.
  [[nodiscard]] std::span<const Relation> relations() const { return relations_; }

  /// Whether any weight was negative.
  [[nodiscard]] bool is_signed() const {
    return std::any_of(relations_.begin(), relations_.end(), [](const Relation& relation) {
      return relation.negative() && relation.mass() > 0;
    });
  }

  /// How output names a relation: "user-shop", "user>shop" if directed, "user-shop:tips" if named.
  /// The parts of a signed one are "user-shop/positive" and "user-shop/negative".
  [[nodiscard]] std::string relation_label(std::size_t relation) const {
    return whole_label(relation) += detail::suffix_of(relations_[relation].kind().sign);
  }

  /// @cond
  [[nodiscard]] std::string whole_label(std::size_t relation) const {
    const RelationKind& kind = relations_.at(relation).kind();
    return detail::concat(type_name(kind.source_type), kind.directed ? '>' : '-',
                          type_name(kind.target_type), kind.name.empty() ? "" : ":", kind.name);
  }
  /// @endcond

  /// The relation with this label; failing that, those with this name or this pair of types
  /// ("a-b" in either order, or "a-b:name"). That means both parts of a signed relation, unless it
  /// ends in "/positive" or "/negative". Throws Error if there is none.
  [[nodiscard]] std::vector<std::size_t> select_relations(std::string_view selector) const {
    std::vector<std::size_t> found;
    std::vector<std::size_t> parts;
    std::vector<std::string> labels;
    for (std::size_t index = 0; index < relations_.size(); ++index) {
      if (labels.emplace_back(relation_label(index)) == selector) return {index};
      const RelationKind& kind = relations_[index].kind();
      if (kind.sign != Sign::none && whole_label(index) == selector) parts.push_back(index);
      std::string_view whole = selector;
      if (const std::string_view suffix = detail::suffix_of(kind.sign); whole.ends_with(suffix))
        whole.remove_suffix(suffix.size());
      if (detail::selects(whole, type_name(kind.source_type), type_name(kind.target_type),
                          kind.name)) {
        found.push_back(index);
      }
    }
    if (!parts.empty()) return parts;
    if (found.empty()) {
      detail::fail("there is no relation ", detail::quote(selector), "; the relations are ",
                   detail::quote_all(labels));
    }
    return found;
  }

  /// The edges of all relations and snapshots, repeats included.
  [[nodiscard]] std::size_t edge_count() const {
    std::size_t count = 0;
    for (const Relation& relation : relations_) count += relation.edge_count();
    return count;
  }

  /// The snapshots of the timed relations, in order. Empty for a static network.
  [[nodiscard]] std::vector<Snapshot> snapshots() const {
    std::vector<Snapshot> all;
    for (const Relation& relation : relations_) {
      if (!relation.kind().timed) continue;
      for (const Layer& layer : relation.layers()) all.push_back(layer.snapshot());
    }
    std::sort(all.begin(), all.end());
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return all;
  }

 private:
  using Types = std::vector<detail::NodeType>;

  [[nodiscard]] TypeId checked(TypeId type) const {
    if (type >= type_count())
      detail::fail("a type id must be below ", type_count(), ", got ", type);
    return type;
  }

  void check_ends(const Relation& relation) const {
    const NodeId sources = node_count(relation.kind().source_type);
    const NodeId targets = node_count(relation.kind().target_type);
    for (const Layer& layer : relation.layers()) {
      for (const Edge edge : layer.edges()) {
        if (edge.source < sources && edge.target < targets) continue;
        detail::fail("edge (", edge.source, ", ", edge.target, ") lies outside its ", sources,
                     " x ", targets, " relation");
      }
    }
  }

  std::shared_ptr<const Types> types_;
  std::vector<NodeId> starts_{0};
  std::vector<Relation> relations_;
};

/// Calls visit(source, target, weight), with network-wide ids, for each edge of a relation. The
/// weight is never below 0: see Relation::polarity().
template <class Visit>
void for_each_edge(const Network& network, const Relation& relation, const Visit& visit) {
  const NodeId first_source = network.first_node(relation.kind().source_type);
  const NodeId first_target = network.first_node(relation.kind().target_type);
  for (const Layer& layer : relation.layers()) {
    layer.for_each_edge([&](Edge edge, double weight) {
      visit(first_source + edge.source, first_target + edge.target, weight);
    });
  }
}

namespace detail {

inline void refuse_signed(const Network& network, std::string_view what) {
  if (network.is_signed())
    fail(what, " cannot be combined with negative weights, since it takes every edge for a bond");
}

}  // namespace detail
}  // namespace dhnet
