#pragma once

// Holders are neighbours if they are linked, or linked to the same node.

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <span>
#include <vector>

#include "dhnet/detail/tally.hpp"
#include "dhnet/model/objective.hpp"
#include "dhnet/optimize/search/weights/columns.hpp"

namespace dhnet::detail {

/// A sample of the pairs of neighbours among the holders of one type.
class NeighbourPairs {
 public:
  struct Pair {
    NodeId first;
    NodeId second;
    double weight;
  };

  NeighbourPairs(const Network& network, const Objective& objective, TypeId type, Peers& peers)
      : count_(network.node_count(type)),
        most_partners_(std::min(few_edges / (network.edge_count() + 1), std::size_t{32})) {
    Tally ends(count_);
    for (const Term& term : matrix_terms(network, objective)) {
      const RelationKind& kind = term.relation->kind();
      if (term.factor < 0 || (kind.source_type != type && kind.target_type != type)) continue;
      const std::size_t first = pairs_.size();
      add_pairs(network, *term.relation, type, peers);
      level(std::span(pairs_).subspan(first), term.factor * (term.relation->symmetric() ? 1 : 2),
            ends);
    }
  }

  [[nodiscard]] NodeId holder_count() const { return count_; }
  [[nodiscard]] std::span<const Pair> pairs() const { return pairs_; }

  static void add_ends(std::span<const Pair> pairs, Tally& ends) {
    for (const Pair& pair : pairs) {
      ends.add(pair.first, pair.weight);
      ends.add(pair.second, pair.weight);
    }
  }

 private:
  static constexpr std::size_t wanted_edges = 12'000;
  /// Of the edges at a node between holders, so many are enough to pair.
  static constexpr std::size_t wanted_degree = 8;
  /// In a network far below this size, an edge is paired with several others, for want of pairs.
  static constexpr std::size_t few_edges = 100'000;
  /// Products of lighter shares could vanish.
  static constexpr double least_share = 1e-100;

  /// An edge from a holder to another node, or to another holder.
  struct Link {
    NodeId other;
    /// Those at one node lie in random order, since that of the ids may follow the values.
    std::uint32_t place;
    NodeId holder;
    double weight;

    auto operator<=>(const Link&) const = default;
  };

  /// Calls visit(index) for those below `count` that are wanted. Which those are cannot be
  /// predicted, so a block of them is picked without a branch.
  template <class IsWanted, class Visit>
  static void for_each_wanted(std::size_t count, const IsWanted& is_wanted, const Visit& visit) {
    std::array<std::size_t, 256> picked{};
    for (std::size_t at = 0; at < count;) {
      std::size_t size = 0;
      for (; at < count && size < picked.size(); ++at) {
        picked[size] = at;
        size += static_cast<std::size_t>(is_wanted(at));
      }
      for (const std::size_t index : std::span(picked).first(size)) visit(index);
    }
  }

  void add_pairs(const Network& network, const Relation& relation, TypeId type, Peers& peers) {
    const RelationKind& kind = relation.kind();
    const bool forward = kind.source_type == type;
    const bool direct = kind.source_type == kind.target_type;
    const std::size_t holders = holder_stride(network, type);
    const std::size_t edges = relation.edge_count() / holders / (direct ? holders : 1);
    const std::size_t others = network.node_count(forward ? kind.target_type : kind.source_type);
    const std::size_t all = stride_for(edges, wanted_edges);
    const std::size_t by_edge =
        direct ? all : std::min(all, stride_for(edges / others, wanted_degree));
    const std::size_t by_other = direct ? holders : all / by_edge;
    // The holder above the other node.
    const auto key_of = [&](Edge edge) {
      const std::uint64_t key = std::uint64_t{edge.source} << 32 | edge.target;
      if (direct) return std::min(key, std::rotl(key, 32));
      return forward ? key : std::rotl(key, 32);
    };
    std::vector<Link> links;
    for (const Layer& layer : relation.layers()) {
      const auto is_wanted = [&](std::size_t at) {
        const std::uint64_t key = key_of(layer.edges()[at]);
        return (lot(key, by_edge) | lot(static_cast<NodeId>(key), by_other)) == 0;
      };
      for_each_wanted(layer.edges().size(), is_wanted, [&](std::size_t at) {
        const std::uint64_t key = key_of(layer.edges()[at]);
        const Link link{static_cast<NodeId>(key), static_cast<std::uint32_t>(scramble(key)),
                        static_cast<NodeId>(key >> 32), layer.weight(at) / relation.mass()};
        if (is_sampled(link.holder, holders) && link.weight >= least_share) links.push_back(link);
      });
    }
    pair_up(gather_sorted(links, std::mem_fn(&Link::other), others, peers), direct);
  }

  /// Makes the weights sum to `factor`, and those of all holders more alike. Otherwise two busy
  /// holders that share a value by chance would outweigh all others.
  static void level(std::span<Pair> pairs, double factor, Tally& ends) {
    ends.clear();
    add_ends(pairs, ends);
    double total = 0;
    for (Pair& pair : pairs)
      total += pair.weight /= std::sqrt(ends[pair.first]) * std::sqrt(ends[pair.second]);
    for (Pair& pair : pairs) pair.weight *= factor / total;
  }

  void pair_up(std::span<const Link> links, bool direct) {
    const std::size_t partners =
        std::max<std::size_t>(std::min(wanted_edges / (links.size() + 1), most_partners_), 1);
    std::vector<Link> earlier;
    for (std::size_t at = 0; at < links.size();) {
      Link link = links[at];
      for (++at; at < links.size(); ++at) {
        if (links[at].holder != link.holder || links[at].other != link.other) break;
        link.weight += links[at].weight;
      }
      if (direct) {
        if (link.holder != link.other) pairs_.push_back({link.holder, link.other, link.weight});
        continue;
      }
      if (!earlier.empty() && earlier[0].other != link.other) earlier.clear();
      const auto latest = std::span(earlier).last(std::min(earlier.size(), partners));
      for (const Link& other : latest) {
        pairs_.push_back(
            {link.holder, other.holder,
             std::sqrt(link.weight * other.weight) / static_cast<double>(latest.size())});
      }
      earlier.push_back(link);
    }
  }

  NodeId count_;
  std::size_t most_partners_;
  std::vector<Pair> pairs_;
};

}  // namespace dhnet::detail
