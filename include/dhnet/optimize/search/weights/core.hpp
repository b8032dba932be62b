#pragma once

// What is searched where some relations have no say: the network without their edges, and without
// the types that have no others. Its labels are those of a network that never had them. The nodes
// that it leaves out are placed afterwards.

#include <algorithm>
#include <functional>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "dhnet/detail/peers.hpp"
#include "dhnet/optimize/search/join.hpp"

namespace dhnet::detail {

/// How a search gets at the edges.
struct Access {
  std::function<SharedProblem(const Network&, const Objective&)> build;
  /// Those that hold the other shares of a split network, or null.
  Peers* split = nullptr;
  std::function<double(const Network&, std::span<const Community>, const Objective&)> modularity =
      dhnet::modularity;

  [[nodiscard]] Peers& peers() const { return split != nullptr ? *split : Peers::none(); }
};

/// The same relations, of which those with emptied(index) have no edges.
inline std::vector<Relation> emptied_relations(const Network& network,
                                               const std::function<bool(std::size_t)>& emptied) {
  std::vector<Relation> relations;
  for (const Relation& relation : network.relations())
    relations.push_back(emptied(relations.size()) ? Relation(relation.kind(), {}) : relation);
  return relations;
}

/// 1 for each node that has an edge, on any rank, in a relation that has a say.
inline std::vector<std::uint8_t> heard_nodes(const Network& network, const Objective& objective,
                                             Peers& peers) {
  std::vector<std::uint8_t> heard(network.node_count());
  for (const Term& term : matrix_terms(network, objective)) {
    for_each_edge(network, *term.relation, [&](NodeId source, NodeId target, double weight) {
      if (weight > 0) heard[source] = heard[target] = 1;
    });
  }
  peers.reduce_each(heard, Most());
  return heard;
}

class Core {
 public:
  Network whole;
  /// It has the same types and relations, though some are empty.
  Network network;

  /// A type that has a `fixed` node stays.
  Core(const Network& all, std::vector<double> says, const Labels& fixed)
      : whole(all), network(all), says_(std::move(says)) {
    if (is_whole()) return;
    std::vector<bool> silent(all.type_count());
    std::vector<bool> needed(all.type_count());
    for (std::size_t index = 0; index < says_.size(); ++index) {
      const Relation& relation = all.relations()[index];
      std::vector<bool>& flags = says_[index] == 0 ? silent : needed;
      if (relation.edge_count() > 0)
        flags[relation.kind().source_type] = flags[relation.kind().target_type] = true;
    }
    for (NodeId node = 0; node < fixed.size(); ++node) {
      if (fixed[node] != unlabelled) needed[all.type_of(node)] = true;
    }
    std::vector<NodeType> types;
    for (TypeId type = 0; type < all.type_count(); ++type)
      types.push_back(
          {all.type_name(type), silent[type] && !needed[type] ? 0 : all.node_count(type)});
    network = Network(std::move(types),
                      emptied_relations(all, [&](std::size_t index) { return says_[index] == 0; }));
  }

  [[nodiscard]] bool is_whole() const {
    return std::find(says_.begin(), says_.end(), 0) == says_.end();
  }

  /// A node's id in the core, if it is there.
  [[nodiscard]] std::optional<NodeId> inner(NodeId node) const {
    const TypeId type = whole.type_of(node);
    if (network.node_count(type) == 0) return std::nullopt;
    return node - whole.first_node(type) + network.first_node(type);
  }

  /// Of labels for all nodes, those of the core. Empty ones stay empty.
  [[nodiscard]] Labels narrowed(const Labels& labels) const {
    Labels own;
    for (TypeId type = 0; type < whole.type_count() && !labels.empty(); ++type) {
      const auto first = labels.begin() + whole.first_node(type);
      own.insert(own.end(), first, first + network.node_count(type));
    }
    return own;
  }

  [[nodiscard]] Options narrowed(Options options) const {
    options.initial = narrowed(options.initial);
    options.fixed = narrowed(options.fixed);
    return options;
  }

  /// The reverse of narrowed(), with `unlabelled` for the nodes that the core lacks.
  [[nodiscard]] Labels widened(const Labels& own) const {
    Labels labels(whole.node_count(), unlabelled);
    for (TypeId type = 0; type < whole.type_count(); ++type) {
      std::copy_n(own.begin() + network.first_node(type), network.node_count(type),
                  labels.begin() + whole.first_node(type));
    }
    return labels;
  }

  /// Labels for all nodes, from those of the core. A node that has only silent edges joins the
  /// linked community in which it has most of them beyond chance. The other nodes keep their
  /// numbers, and no new community gets one below `first_new`.
  [[nodiscard]] Labels completed(Labels own, Community first_new, const Objective& objective,
                                 const Access& access, Search& search) const {
    if (is_whole()) return own;
    const Labels& fixed = search.options().fixed;
    Labels labels = widened(own);
    Objective of_silent;
    for (const double say : says_) of_silent.says.push_back(say == 0 ? 1 : 0);
    Assignment settled{{}, heard_nodes(whole, objective, access.peers())};
    for (NodeId node = 0; node < fixed.size(); ++node) {
      if (fixed[node] != unlabelled) settled.pinned[node] = 1;
    }
    Joiner joiner(*access.build(whole, of_silent), labels, settled, search.workspace());
    joiner.join_small(std::numeric_limits<std::size_t>::max(), true);
    const Labels joined = joiner.labels();
    Labels numbers(labels.size(), unlabelled);
    for (NodeId node = 0; node < labels.size(); ++node) {
      Community& number = numbers[joined[node]];
      if (settled.is_pinned(node) || number == unlabelled) number = labels[node];
    }
    for (NodeId node = 0; node < labels.size(); ++node) {
      Community& number = numbers[joined[node]];
      if (number == unlabelled) number = first_new++;
      labels[node] = number;
    }
    return labels;
  }

 private:
  std::vector<double> says_;
};

}  // namespace dhnet::detail
