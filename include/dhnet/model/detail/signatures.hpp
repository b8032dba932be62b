#pragma once

// The null term of M as inner products. A channel is one side of one relation in one snapshot, and
// a node's signature holds its scaled degree in each channel where it has one, so the whole null
// term takes no more room than the edges, however many snapshots there are.
//
// The null of negative edges is subtracted. So they always have two sides, and the second is
// negated.

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "dhnet/model/detail/sparse_rows.hpp"
#include "dhnet/model/objective.hpp"
#include "dhnet/network/detail/degrees.hpp"
#include "dhnet/network/detail/post.hpp"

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

/// One owner's degrees, which it sums layer after layer. A letter's topic is twice the place of its
/// channel, plus the side.
template <class Real>
class alignas(worker_alignment) OwnDegrees {
 public:
  struct Degree {
    NodeId node;
    Entry<Real> entry;
  };

  OwnDegrees(const Post& post, std::size_t owner, std::span<const Channel> channels)
      : post_(post), owner_(owner), channels_(channels) {}

  void read(std::span<const Post::Letter> letters, NodeId places) {
    for (auto next = letters.begin(); next != letters.end();) {
      const std::uint32_t topic = next->topic;
      if (topic / 2 != channel_) close_layer();
      channel_ = topic / 2;
      sums_[topic % 2].allow(places);
      sums_[topic % 2].collect([&](const auto& add) {
        for (; next != letters.end() && next->topic == topic; ++next)
          add(post_.place_of(next->node), next->value);
      });
    }
  }

  void close_layer() {
    for (const std::size_t part : {0U, 1U}) {
      sums_[part].drain([&](NodeId place, double sum) {
        const Channel& channel = channels_[channel_];
        // Symmetric negative edges have one degree for both sides.
        const std::size_t end = channel.relation->symmetric() ? channel.sides() : part + 1;
        for (std::size_t side = part; side < end && sum > 0; ++side) {
          const auto value = static_cast<Real>(channel.entry(side, sum));
          degrees.push_back({post_.node_at(owner_, place), {channel.numbers[side], value}});
        }
      });
    }
  }

  Buffer<Degree> degrees;

 private:
  const Post& post_;
  std::size_t owner_;
  std::span<const Channel> channels_;
  std::size_t channel_ = 0;
  std::array<Tally, 2> sums_;
};

/// Sends the weight of some edges of a layer to their ends.
template <class Send>
void send_ends(const Network& network, const Channel& channel, std::size_t index, std::size_t begin,
               std::size_t end, const Send& send) {
  const Relation& relation = *channel.relation;
  const std::span<const Edge> edges = channel.layer->edges();
  const auto send_all = [&](std::size_t side, NodeId Edge::*own, TypeId type) {
    const NodeId first = network.first_node(type);
    const auto topic = static_cast<std::uint32_t>(2 * index + side);
    for (std::size_t at = begin; at < end; ++at)
      send({first + edges[at].*own, topic, channel.layer->weight(at)});
  };
  send_all(0, &Edge::source, relation.kind().source_type);
  send_all(relation.symmetric() ? 0 : 1, &Edge::target, relation.kind().target_type);
}

template <class Real>
Signatures<Real> build_signatures(const Network& network, const std::vector<Term>& terms) {
  Signatures<Real> signatures;
  const std::vector<Channel> channels = open_channels(terms, signatures);
  std::vector<std::size_t> starts{0};
  for (const Channel& channel : channels)
    starts.push_back(starts.back() + channel.layer->edges().size());
  const Post post(starts.back());
  std::vector<OwnDegrees<Real>> owners;
  for (std::size_t owner = 0; owner < post.owners(); ++owner) {
    // Room that is never written costs nothing.
    owners.emplace_back(post, owner, channels).degrees.reserve(2 * starts.back() / post.owners());
  }
  post.deliver(
      [&](std::size_t begin, std::size_t end, const auto& send) {
        auto index = static_cast<std::size_t>(
            std::upper_bound(starts.begin(), starts.end(), begin) - starts.begin() - 1);
        for (; starts[index] < end; ++index) {
          send_ends(network, channels[index], index, std::max(begin, starts[index]) - starts[index],
                    std::min(end, starts[index + 1]) - starts[index], send);
        }
      },
      [&](std::size_t owner, auto letters) {
        owners[owner].read(letters, post.places(network.node_count()));
      });
  SparseRows<Real>& rows = signatures.rows;
  rows.start(network.node_count());
  parallel_for(owners.size(), owners.size(), [&](std::size_t owner, std::size_t) {
    owners[owner].close_layer();
    for (const auto& degree : owners[owner].degrees) rows.count(degree.node);
  });
  rows.allocate();
  touch(rows.entries);
  parallel_for(owners.size(), owners.size(), [&](std::size_t owner, std::size_t) {
    for (const auto& [node, entry] : std::exchange(owners[owner].degrees, {}))
      rows.push(node, entry.index, entry.value);
  });
  return signatures;
}

}  // namespace dhnet::detail
