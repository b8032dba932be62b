#pragma once

// How many links chance puts between communities that share no member. As in a degree-corrected
// block model, two such nodes have a weight of rate × their degrees, where each pair of types has
// its own rate and its own degrees. Two communities that are closer than the rest have a higher
// rate, since what all their members do says nothing of any one.

#include <algorithm>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "dhnet/analysis/detail/strengths.hpp"
#include "dhnet/network/transform.hpp"

namespace dhnet::detail {

class Background {
 public:
  /// A node's links to one type.
  struct Side {
    TypeId type;
    double weight;
    /// What counts as one link. Weights that differ make the evidence that of fewer links.
    double unit;
  };

  explicit Background(const Strengths& nodes, TypeId type_count) : nodes_(nodes) {
    Tally weights(type_count);
    Tally squares(type_count);
    for (NodeId node = 0; node < nodes.types.size(); ++node) {
      for (const Entry<double>& link : nodes.links[node])
        weights.add(nodes.types[link.index], link.value);
      for (const Entry<double>& link : nodes.links[node]) {
        const TypeId type = nodes.types[link.index];
        if (link.value > 0) squares.add(type, link.value / weights[type] * link.value);
        ++channels_[key(nodes.types[node], type)].links;
      }
      weights.drain([&](TypeId type, double weight) {
        if (!(squares[type] > 0)) return;
        sides_.push_back({type, weight, squares[type]});
        Channel& channel = channels_[key(nodes.types[node], type)];
        channel.weight += weight;
        channel.by_community[nodes.partition.labels[node]].all += weight;
      });
      squares.clear();
      starts_.push_back(sides_.size());
    }
  }

  [[nodiscard]] std::span<const Side> sides(NodeId node) const {
    return std::span(sides_).subspan(starts_[node], starts_[node + 1] - starts_[node]);
  }

  /// Measures the rates among the nodes that are not `shared` by several communities.
  void fit(const std::vector<bool>& shared) {
    for (auto& [types, channel] : channels_) {
      channel.plain = channel.plain_between = channel.plain_pairs_inside = 0;
      channel.plain_by_pair.clear();
      for (auto& entry : channel.by_community) entry.second.plain = 0;
    }
    for (NodeId node = 0; node < shared.size(); ++node) {
      if (!shared[node]) count(node, shared);
    }
    for (NodeId node = 0; node < shared.size(); ++node) {
      if (shared[node]) continue;
      for (const Side& side : sides(node)) {
        channel_of(node, side.type).plain_pairs_inside +=
            side.weight *
            volume(side.type, nodes_.types[node], nodes_.partition.labels[node]).plain;
      }
    }
  }

  /// The links that chance gives a node to another community, in the units of its sides.
  [[nodiscard]] double expected(NodeId node, Community community) const {
    const TypeId own = nodes_.types[node];
    double sum = 0;
    for (const Side& side : sides(node))
      sum += side.weight / side.unit * volume(side.type, own, community).all *
             rate(node, side.type, community);
    return sum;
  }

 private:
  /// Of all nodes, and of those that are not shared.
  struct Volume {
    double all = 0;
    double plain = 0;
  };

  /// The links from one type to another.
  struct Channel {
    double links = 0;
    double weight = 0;
    std::unordered_map<Community, Volume> by_community;
    // Among the nodes that are not shared.
    double plain = 0;
    double plain_between = 0;
    double plain_pairs_inside = 0;
    /// By the communities of both ends.
    std::unordered_map<std::uint64_t, double> plain_by_pair;
  };

  static std::uint64_t key(std::uint32_t from, std::uint32_t to) {
    return pair_key({from, to}, false);
  }

  Channel& channel_of(NodeId node, TypeId to) { return channels_.at(key(nodes_.types[node], to)); }

  void count(NodeId node, const std::vector<bool>& shared) {
    const Labels& labels = nodes_.partition.labels;
    for (const Side& side : sides(node)) {
      Channel& channel = channel_of(node, side.type);
      channel.plain += side.weight;
      channel.by_community[labels[node]].plain += side.weight;
    }
    for (const Entry<double>& link : nodes_.links[node]) {
      if (labels[link.index] == labels[node] || shared[link.index]) continue;
      Channel& channel = channel_of(node, nodes_.types[link.index]);
      channel.plain_between += link.value;
      channel.plain_by_pair[key(labels[node], labels[link.index])] += link.value;
    }
  }

  [[nodiscard]] Volume volume(TypeId from, TypeId to, Community community) const {
    const auto& volumes = channels_.at(key(from, to)).by_community;
    const auto found = volumes.find(community);
    return found == volumes.end() ? Volume{} : found->second;
  }

  /// From a node's type and community to another type and community.
  [[nodiscard]] double rate(NodeId node, TypeId to, Community community) const {
    const TypeId from = nodes_.types[node];
    const Community own = nodes_.partition.labels[node];
    const Channel& channel = channels_.at(key(from, to));
    const double all_pairs = channel.plain * channels_.at(key(to, from)).plain;
    const double pairs = all_pairs - channel.plain_pairs_inside;
    // With no pair to go by, it is that of a network without communities.
    if (pairs <= 1e-9 * all_pairs) return 1 / channel.weight;
    // Half a link more keeps a rate of 0 from making any single link proof. Within one type, each
    // is seen from both ends.
    const double half_link = channel.weight / channel.links / 2;
    const double usual = (channel.plain_between + (from == to ? 2 : 1) * half_link) / pairs;
    const auto found = channel.plain_by_pair.find(key(own, community));
    const double weight = found == channel.plain_by_pair.end() ? 0 : found->second;
    const double own_pairs = volume(from, to, own).plain * volume(to, from, community).plain;
    return std::max(usual, (weight + half_link) / (own_pairs + half_link / usual));
  }

  const Strengths& nodes_;
  std::vector<Side> sides_;
  std::vector<std::size_t> starts_{0};
  std::unordered_map<std::uint64_t, Channel> channels_;
};

}  // namespace dhnet::detail
