#pragma once

// The null term of M as inner products. A channel is one side of one relation in one snapshot, and
// a node's signature holds its scaled degree in each channel where it has one, so the whole null
// term takes no more room than the edges, however many snapshots there are.
//
// The null of negative edges is subtracted. So they always have two sides, and the second is
// negated.

#include <algorithm>
#include <cmath>
#include <span>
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

/// The channels of one side of a relation lie together, since a node uses only those.
/// `context` is what else it takes to make the Degrees.
template <class Real, class Degrees = LayerDegrees, class... Context>
Signatures<Real> build_signatures(const Network& network, std::vector<Term> terms,
                                  Context&... context) {
  std::stable_partition(terms.begin(), terms.end(),
                        [](const Term& term) { return term.factor > 0; });
  Signatures<Real> signatures;
  Degrees degrees(network.node_count(), context...);
  const auto for_each_degree = [&](const auto& visit) {
    std::uint32_t first_channel = 0;
    for (const Term& term : terms) {
      const Relation& relation = *term.relation;
      const auto layers = static_cast<std::uint32_t>(relation.layers().size());
      const std::uint32_t gap = relation.symmetric() && !relation.negative() ? 0 : layers;
      // With two sides, a symmetric relation's null enters twice.
      const double resolution = term.resolution / (relation.symmetric() && gap > 0 ? 2 : 1);
      if (relation.negative())
        signatures.first_negative = std::min(signatures.first_negative, first_channel);
      signatures.partners.resize(first_channel + layers + gap);
      std::uint32_t channel = first_channel;
      for_each_weighted_layer(relation, [&](const Layer& layer, double mass) {
        degrees.count(network, relation, layer);
        const double scale = std::sqrt(resolution * std::abs(term.scale(mass)));
        const auto visit_side = [&](const Tally& side, std::uint32_t own, std::uint32_t partner) {
          const double factor = own > partner ? relation.polarity() * scale : scale;
          signatures.partners[own] = partner;
          for (const NodeId node : side.keys()) visit(node, own, side[node] / mass * factor);
        };
        visit_side(degrees.rows(), channel, channel + gap);
        if (gap > 0) visit_side(degrees.columns(), channel + gap, channel);
        ++channel;
      });
      first_channel += layers + gap;
    }
  };
  SparseRows<Real>& rows = signatures.rows;
  rows.start(network.node_count());
  for_each_degree([&](NodeId node, std::uint32_t, double) { rows.count(node); });
  rows.allocate();
  for_each_degree(
      [&](NodeId node, std::uint32_t channel, double value) { rows.push(node, channel, value); });
  return signatures;
}

}  // namespace dhnet::detail
