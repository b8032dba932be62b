#pragma once

// Operations on labels that need no objective.

#include <algorithm>
#include <numeric>
#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "dhnet/detail/groups.hpp"
#include "dhnet/network/network.hpp"

namespace dhnet::detail {

inline void require_length(const Network& network, std::span<const Community> labels,
                           std::string_view what = "labels") {
  if (labels.size() == network.node_count()) return;
  fail(what, " must have one entry per node: got ", labels.size(), " for ", network.node_count(),
       " nodes");
}

/// Every node must have a community.
inline void require_complete(const Network& network, std::span<const Community> labels) {
  require_length(network, labels);
  const auto gap = std::find(labels.begin(), labels.end(), unlabelled);
  if (gap == labels.end()) return;
  const auto node = static_cast<NodeId>(gap - labels.begin());
  fail("every node needs a label, but ", network.type_name(network.type_of(node)), " ",
       quote(network.node_name(node)), " has none");
}

/// Renumbers from 0 in order of first appearance, and returns the old number of each community.
/// Each unlabelled node gets a community of its own.
inline std::vector<Community> compact(std::span<Community> labels) {
  std::vector<Community> old_numbers;
  Buffer<Community> small(labels.size(), unlabelled);
  std::unordered_map<Community, Community> large;
  for (Community& label : labels) {
    Community alone = unlabelled;
    Community* number = &alone;
    if (label < small.size()) {
      number = &small[label];
    } else if (label != unlabelled) {
      number = &large.try_emplace(label, unlabelled).first->second;
    }
    if (*number == unlabelled) {
      *number = static_cast<Community>(old_numbers.size());
      old_numbers.push_back(label);
    }
    label = *number;
  }
  return old_numbers;
}

/// Labels in compact form, beside the numbers that the user gave them.
struct Partition {
  Labels labels;
  std::vector<Community> numbers;

  explicit Partition(std::span<const Community> given)
      : labels(given.begin(), given.end()), numbers(compact(labels)) {}

  [[nodiscard]] std::size_t size() const { return numbers.size(); }

  [[nodiscard]] std::vector<NodeId> sizes() const {
    std::vector<NodeId> counts(size());
    for (const Community label : labels) ++counts[label];
    return counts;
  }

  /// The compact labels by falling size, ties in order of first node.
  [[nodiscard]] std::vector<Community> by_size() const {
    const std::vector<NodeId> counts = sizes();
    std::vector<Community> order(size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](Community a, Community b) {
      return counts[a] != counts[b] ? counts[a] > counts[b] : a < b;
    });
    return order;
  }
};

inline Labels singletons(std::size_t count) {
  Labels labels(count);
  std::iota(labels.begin(), labels.end(), 0);
  return labels;
}

/// Compact labels under which two nodes are together if they are in both `first` and `second`.
/// All numbers must be below the node count.
inline Labels intersect(std::span<const Community> first, std::span<const Community> second) {
  const Groups groups(first, first.size());
  Buffer<NodeId> leader(first.size(), unlabelled);
  Labels both(first.size());
  for (const NodeId node : groups.members()) {
    Community& known = leader[second[node]];
    if (known == unlabelled || first[known] != first[node]) known = node;
    both[node] = known;
  }
  compact(both);
  return both;
}

/// Nodes that have been joined. The least node of each piece is its root.
class Pieces {
 public:
  explicit Pieces(std::size_t nodes) : parent_(singletons(nodes)) {}

  void join(NodeId a, NodeId b) {
    const NodeId first = root(a);
    const NodeId second = root(b);
    parent_[std::max(first, second)] = std::min(first, second);
  }

  /// The root of each node. It lasts until the next join().
  const Labels& roots() {
    for (NodeId node = 0; node < parent_.size(); ++node) parent_[node] = root(node);
    return parent_;
  }

 private:
  NodeId root(NodeId node) {
    while (parent_[node] != node) node = parent_[node] = parent_[parent_[node]];
    return node;
  }

  Labels parent_;
};

/// Splits each community into its connected pieces, as compact labels. Nodes that share a label
/// in `tied`, which may be empty, count as joined. So do a community's nodes with negative edges,
/// since having enemies can be all that they have in common.
inline Labels connected_pieces(const Network& network, std::span<const Community> labels,
                               std::span<const Community> tied = {}) {
  Pieces pieces(labels.size());
  std::unordered_map<Community, NodeId> first_opposed;
  for (const Relation& relation : network.relations()) {
    for_each_edge(network, relation, [&](NodeId source, NodeId target, double weight) {
      if (weight > 0 && labels[source] == labels[target]) pieces.join(source, target);
      if (weight == 0 || !relation.negative()) return;
      for (const NodeId end : {source, target})
        pieces.join(end, first_opposed.try_emplace(labels[end], end).first->second);
    });
  }
  std::unordered_map<Community, NodeId> first_tied;
  for (NodeId node = 0; node < tied.size(); ++node) {
    if (tied[node] != unlabelled)
      pieces.join(node, first_tied.try_emplace(tied[node], node).first->second);
  }
  return Partition(pieces.roots()).labels;
}

}  // namespace dhnet::detail
