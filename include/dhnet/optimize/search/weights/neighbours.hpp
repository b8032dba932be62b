#pragma once

// Where the other relations are too faint for a search, their communities tell nothing about a
// true column. Their edges still do: holders that are linked, or linked to the same node, then
// share a value more often than chance has it.

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "dhnet/model/objective.hpp"
#include "dhnet/optimize/search/weights/explained.hpp"

namespace dhnet::detail {

/// A sample of the pairs of neighbours among the holders of one type.
class NeighbourPairs {
 public:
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

  /// The surplus of neighbours that share a value, over what the communities would give if they
  /// were cut as fine. It is 0 unless it reaches `least`, and is clearly more than chance.
  [[nodiscard]] double borne_out(const ValueRows& rows, std::span<const Community> labels,
                                 double least) const {
    ValueRows communities;
    ValueRows values = rows;
    std::vector<NodeId> row_of(count_, unlabelled);
    for (NodeId row = 0; row < rows.size(); ++row) {
      row_of[rows.holders[row]] = row;
      communities.add(rows.holders[row], labels[rows.holders[row]]);
    }
    std::vector<Pair> pairs;
    for (const Pair& pair : pairs_) {
      if (row_of[pair.first] != unlabelled && row_of[pair.second] != unlabelled)
        pairs.push_back({row_of[pair.first], row_of[pair.second], pair.weight});
    }
    if (pairs.empty()) return 0;
    Tally ends(rows.size());
    add_ends(pairs, ends);
    compact(communities.values);
    compact(values.values);
    const Labels same = singletons(rows.size());
    const Alike own = alike(pairs, ends, values, same);
    const Alike found = alike(pairs, ends, communities, same);
    const double most = found.surplus * (own.chance < found.chance ? own.chance / found.chance : 1);
    if (own.surplus <= 0 || own.surplus < least * most) return 0;
    const auto dealt = [&](const Labels& order) {
      return alike(pairs, ends, values, order).surplus;
    };
    const double sure = own.surplus * beyond_chance(rows.size(), dealt).sure_share();
    return sure > 0 ? sure / std::max(most, sure) : 0;
  }

 private:
  static constexpr std::size_t wanted_edges = 12'000;
  /// Of the edges at a node between holders, so many are enough to pair.
  static constexpr std::size_t wanted_degree = 8;
  /// In a network far below this size, an edge is paired with several others, for want of pairs.
  static constexpr std::size_t few_edges = 100'000;
  /// Products of lighter shares could vanish.
  static constexpr double least_share = 1e-100;

  struct Alike {
    /// How often any two holders draw the same of their values, and how much more neighbours do.
    double chance = 0;
    double surplus = 0;
  };

  struct Pair {
    NodeId first;
    NodeId second;
    double weight;
  };

  /// An edge from a holder to another node, or to another holder.
  struct Link {
    NodeId other;
    /// Those at one node lie in random order, since that of the ids may follow the values.
    std::uint32_t place;
    NodeId holder;
    double weight;

    auto operator<=>(const Link&) const = default;
  };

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
    std::vector<Link> links;
    for (const Layer& layer : relation.layers()) {
      layer.for_each_edge([&](Edge edge, double weight) {
        if (!forward || (direct && edge.source > edge.target)) std::swap(edge.source, edge.target);
        const std::uint64_t key = std::uint64_t{edge.source} << 32 | edge.target;
        if (!is_sampled(key, by_edge) ||
            !is_sampled(edge.target, direct ? holders : all / by_edge) ||
            !is_sampled(edge.source, holders) || weight / relation.mass() < least_share)
          return;
        links.push_back({edge.target, static_cast<std::uint32_t>(scramble(key)), edge.source,
                         weight / relation.mass()});
      });
    }
    pair_up(gather_sorted(links, std::mem_fn(&Link::other), others, peers), direct);
  }

  static void add_ends(std::span<const Pair> pairs, Tally& ends) {
    for (const Pair& pair : pairs) {
      ends.add(pair.first, pair.weight);
      ends.add(pair.second, pair.weight);
    }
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

  /// Row i has the values of row order[i].
  static Alike alike(std::span<const Pair> pairs, const Tally& ends, const ValueRows& rows,
                     const Labels& order) {
    const auto drawn = [&](NodeId row, std::uint32_t bits) {
      const auto values = rows[order[row]];
      return values[bits * std::uint64_t{values.size()} >> 32];
    };
    Random random(0);
    double total = 0;
    double observed = 0;
    for (const Pair& pair : pairs) {
      total += pair.weight;
      // The draws go by the pair, and are the same in each deal.
      const std::uint64_t bits = random.next();
      observed += pair.weight *
                  static_cast<double>(drawn(pair.first, static_cast<std::uint32_t>(bits)) ==
                                      drawn(pair.second, static_cast<std::uint32_t>(bits >> 32)));
    }
    // No holder is its own neighbour, so chance must not pair it with itself either.
    std::vector<double> by_value(rows.values.size());
    double agreeing = 0;
    double possible = 4 * total * total;
    for (NodeId row = 0; row < rows.size(); ++row) {
      const auto values = rows[order[row]];
      for (const NodeId value : values)
        by_value[value] += ends[row] / static_cast<double>(values.size());
      agreeing -= ends[row] * ends[row] / static_cast<double>(values.size());
      possible -= ends[row] * ends[row];
    }
    for (const double sum : by_value) agreeing += sum * sum;
    return {agreeing / possible, observed / total - agreeing / possible};
  }

  NodeId count_;
  std::size_t most_partners_;
  std::vector<Pair> pairs_;
};

}  // namespace dhnet::detail
