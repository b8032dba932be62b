#pragma once

// Operations on labels that need no objective.

#include <algorithm>
#include <atomic>
#include <functional>
#include <numeric>
#include <span>
#include <string_view>
#include <unordered_map>
#include <utility>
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

/// One more than the highest label, or `unlabelled` if any is.
inline NodeId label_bound(std::span<const Community> labels) {
  std::atomic<NodeId> bound = 0;
  for_each_range(labels.size(), [&](std::size_t begin, std::size_t end) {
    Community most = 0;
    for (const Community label : labels.subspan(begin, end - begin)) most = std::max(most, label);
    improve(bound, std::max(most, most + 1), std::greater());
  });
  return bound;
}

/// As compact(), on all workers, for labels below `bound`.
inline std::vector<Community> compact_below(std::span<Community> labels, NodeId bound) {
  Buffer<std::atomic<NodeId>> firsts(bound);
  for (std::atomic<NodeId>& first : firsts) first.store(unlabelled, std::memory_order_relaxed);
  for_each_index(labels.size(), [&](std::size_t node) {
    improve(firsts[labels[node]], static_cast<NodeId>(node), std::less());
  });
  std::vector<Community> old_numbers;
  Buffer<Community> numbers(bound);
  for (const std::size_t node :
       select_indices(labels.size(), [&](std::size_t at) { return firsts[labels[at]] == at; })) {
    numbers[labels[node]] = static_cast<Community>(old_numbers.size());
    old_numbers.push_back(labels[node]);
  }
  for_each_index(labels.size(), [&](std::size_t node) { labels[node] = numbers[labels[node]]; });
  return old_numbers;
}

/// Renumbers from 0 in order of first appearance, and returns the old number of each community.
/// Each unlabelled node gets a community of its own.
inline std::vector<Community> compact(std::span<Community> labels) {
  if (workers_for_items(labels.size()) > 4) {
    if (const NodeId bound = label_bound(labels); bound < labels.size() / 4)
      return compact_below(labels, bound);
  }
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

/// Closes the gaps between labels, which keep their order, and returns how many there are. All must
/// be below the node count.
inline NodeId renumber(std::span<Community> labels) {
  const NodeId bound = label_bound(labels);
  Buffer<std::atomic<std::uint8_t>> used(bound);
  for_each_index(labels.size(),
                 [&](std::size_t node) { set_alike<std::uint8_t>(used[labels[node]], 1); });
  Buffer<Community> numbers(bound);
  const std::size_t count = for_each_offset(
      bound, [&](std::size_t label) { return used[label].load(std::memory_order_relaxed); },
      [&](std::size_t label, std::size_t number) {
        numbers[label] = static_cast<Community>(number);
      });
  if (count < bound)
    for_each_index(labels.size(), [&](std::size_t node) { labels[node] = numbers[labels[node]]; });
  return static_cast<NodeId>(count);
}

/// Compact labels under which two nodes are together if they are in both `first` and `second`.
/// All numbers must be below the node count.
inline Labels intersect(std::span<const Community> first, std::span<const Community> second) {
  const Groups groups(first, label_bound(first));
  const NodeId bound = label_bound(second);
  const std::size_t workers = workers_for_items(first.size());
  std::vector<Buffer<NodeId>> leaders(workers);
  Labels both(first.size());
  parallel_ranges(workers, groups.size(), groups.size() / (16 * workers) + 1,
                  [&](std::size_t begin, std::size_t end, std::size_t worker) {
                    leaders[worker].resize(bound, unlabelled);
                    for (const NodeId node : groups.members(begin, end)) {
                      NodeId& known = leaders[worker][second[node]];
                      if (known == unlabelled || first[known] != first[node]) known = node;
                      both[node] = known;
                    }
                  });
  renumber(both);
  return both;
}

/// Nodes that have been joined, by any number of threads. The least node of a piece is its root.
class Pieces {
 public:
  explicit Pieces(std::size_t nodes) : parent_(nodes) {
    for_each_index(nodes, [&](std::size_t node) { set(node, static_cast<NodeId>(node)); });
  }

  void join(NodeId a, NodeId b) {
    while ((a = root(a)) != (b = root(b))) {
      if (a < b) std::swap(a, b);
      if (parent_[a].compare_exchange_weak(a, b, std::memory_order_relaxed)) return;
    }
  }

  NodeId root(NodeId node) {
    for (NodeId parent = get(node); parent != node; parent = get(node)) {
      const NodeId above = get(parent);
      if (above != parent) set(node, above);
      node = above;
    }
    return node;
  }

  [[nodiscard]] Labels roots() {
    Labels all(parent_.size());
    for_each_index(all.size(),
                   [&](std::size_t node) { all[node] = root(static_cast<NodeId>(node)); });
    return all;
  }

 private:
  [[nodiscard]] NodeId get(NodeId node) const {
    return parent_[node].load(std::memory_order_relaxed);
  }

  void set(std::size_t node, NodeId to) { parent_[node].store(to, std::memory_order_relaxed); }

  Buffer<std::atomic<NodeId>> parent_;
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
