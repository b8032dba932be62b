#pragma once

// The null term of M as inner products. A channel is one side of one relation in one snapshot, and
// a node's signature holds its scaled degree in each channel where it has one, so the whole null
// term takes no more room than the edges, however many snapshots there are.
//
// The null of negative edges is subtracted. So they always have two sides, and the second is
// negated.

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/model/detail/sparse_rows.hpp"
#include "dhnet/model/objective.hpp"
#include "dhnet/network/detail/degrees.hpp"

namespace dhnet::detail {

/// null(i, j) = Σ_c rows[i][c] · rows[j][partners[c]]. With no channels it is 0.
template <class Real>
struct Signatures {
  SparseRows<Real> rows;
  std::vector<std::uint32_t> partners;
  /// The channels from this one on are those of negative edges.
  std::uint32_t first_negative = unlabelled;

  [[nodiscard]] bool is_signed() const { return first_negative != unlabelled; }

  /// Whether a unit has negative edges. Only between two such can the null term be below 0.
  [[nodiscard]] bool is_opposed(std::size_t unit) const {
    if (!is_signed()) return false;
    const auto row = (*this)[unit];
    return std::any_of(row.begin(), row.end(),
                       [&](const Entry<Real>& entry) { return entry.index >= first_negative; });
  }

  /// How much of the negative edges a unit has.
  [[nodiscard]] double opposition(std::size_t unit) const {
    double sum = 0;
    for (const Entry<Real>& entry : (*this)[unit])
      sum += entry.index >= first_negative ? std::abs(entry.value) : 0;
    return sum;
  }

  [[nodiscard]] std::size_t channel_count() const { return partners.size(); }

  std::span<const Entry<Real>> operator[](std::size_t unit) const {
    return partners.empty() ? std::span<const Entry<Real>>() : rows[unit];
  }

  void prefetch_extents(std::size_t unit) const {
    if (!partners.empty()) prefetch(&rows.extents[unit]);
  }

  void prefetch_entries(std::size_t unit) const { prefetch((*this)[unit].data()); }
};

/// One side of one layer. A node's degree there, times `scale` / `mass`, is its entry.
struct Channel {
  const Relation* relation;
  const Layer* layer;
  /// Of the rows and of the columns, which are the same if the relation has one side.
  std::array<std::uint32_t, 2> numbers;
  double mass;
  double scale;

  [[nodiscard]] std::size_t sides() const { return numbers[0] == numbers[1] ? 1 : 2; }

  [[nodiscard]] double entry(std::size_t side, double degree) const {
    return degree / mass * (side == 0 ? scale : relation->polarity() * scale);
  }
};

/// Numbers the channels. Those of one side of a relation lie together, since a node uses only
/// those.
template <class Real>
std::vector<Channel> open_channels(std::vector<Term> terms, Signatures<Real>& signatures) {
  std::stable_partition(terms.begin(), terms.end(),
                        [](const Term& term) { return term.factor > 0; });
  std::vector<Channel> channels;
  for (const Term& term : terms) {
    const Relation& relation = *term.relation;
    const auto layers = static_cast<std::uint32_t>(relation.layers().size());
    const std::uint32_t gap = relation.symmetric() && !relation.negative() ? 0 : layers;
    // With two sides, a symmetric relation's null enters twice.
    const double resolution = term.resolution / (relation.symmetric() && gap > 0 ? 2 : 1);
    auto next = static_cast<std::uint32_t>(signatures.partners.size());
    if (relation.negative()) signatures.first_negative = std::min(signatures.first_negative, next);
    signatures.partners.resize(next + layers + gap);
    for_each_weighted_layer(relation, [&](const Layer& layer, double mass) {
      const double scale = std::sqrt(resolution * std::abs(term.scale(mass)));
      channels.push_back({&relation, &layer, {next, next + gap}, mass, scale});
      signatures.partners[next] = next + gap;
      signatures.partners[next + gap] = next;
      ++next;
    });
  }
  return channels;
}

/// Every so many runs of 16 nodes. Each worker reads all edges, and sums the degrees of one stripe.
template <class Real>
class alignas(worker_alignment) Stripe {
 public:
  struct Degree {
    NodeId node;
    Entry<Real> entry;
  };

  Buffer<Degree> degrees;

  /// It is stripe `own` of 2 to the power of `bits`.
  void count(const Network& network, std::span<const Channel> channels, NodeId own, int bits) {
    Tally sums((network.node_count() >> bits) + 32);
    std::size_t edges = 0;
    for (const Channel& channel : channels) edges += channel.layer->edges().size();
    // Room that is never written costs nothing.
    degrees.reserve(2 * edges >> bits);
    for (const Channel& channel : channels) {
      const RelationKind& kind = channel.relation->kind();
      const std::array firsts{network.first_node(kind.source_type),
                              network.first_node(kind.target_type)};
      for (std::size_t side = 0; side < channel.sides(); ++side) {
        if (side == 0 || channel.relation->symmetric())
          add<&Edge::source>(*channel.layer, firsts[0], own, bits, sums);
        if (side == 1 || channel.relation->symmetric())
          add<&Edge::target>(*channel.layer, firsts[1], own, bits, sums);
        sums.drain([&](NodeId key, double sum) {
          const auto value = static_cast<Real>(channel.entry(side, sum));
          if (sum > 0)
            degrees.push_back(
                {((key / 16 << bits) + own) * 16 + key % 16, {channel.numbers[side], value}});
        });
      }
    }
  }

 private:
  template <NodeId Edge::*End>
  static void add(const Layer& layer, NodeId first, NodeId own, int bits, Tally& sums) {
    const std::span<const Edge> edges = layer.edges();
    const NodeId mask = (NodeId{1} << bits) - 1;
    std::array<std::size_t, 256> found{};
    for (std::size_t begin = 0; begin < edges.size(); begin += found.size()) {
      std::size_t count = 0;
      for (std::size_t at = begin; at < std::min(begin + found.size(), edges.size()); ++at) {
        found[count] = at;
        count += static_cast<std::size_t>(((first + edges[at].*End) / 16 & mask) == own);
      }
      sums.collect([&](const auto& add_one) {
        for (const std::size_t at : std::span(found).first(count)) {
          const NodeId node = first + edges[at].*End;
          add_one((node / 16 >> bits) * 16 + node % 16, layer.weight(at));
        }
      });
    }
  }
};

template <class Real>
Signatures<Real> build_signatures(const Network& network, const std::vector<Term>& terms) {
  Signatures<Real> signatures;
  const std::vector<Channel> channels = open_channels(terms, signatures);
  std::vector<Stripe<Real>> stripes(std::bit_floor(workers_for_items(network.edge_count())));
  SparseRows<Real>& rows = signatures.rows;
  rows.start(network.node_count());
  parallel_for(stripes.size(), stripes.size(), [&](std::size_t own, std::size_t) {
    stripes[own].count(network, channels, static_cast<NodeId>(own),
                       std::countr_zero(stripes.size()));
    for (const auto& degree : stripes[own].degrees) rows.count(degree.node);
  });
  rows.allocate();
  parallel_for(stripes.size(), stripes.size(), [&](std::size_t own, std::size_t) {
    for (const auto& [node, entry] : std::exchange(stripes[own].degrees, {}))
      rows.push(node, entry.index, entry.value);
  });
  return signatures;
}

}  // namespace dhnet::detail
