#pragma once

// Edges to draw from in proportion to their weight, by Walker's alias method: every slot is as
// likely as the next, and holds its own edge and the share of a heavier one that tops it up.

#include <array>
#include <cstdint>
#include <span>

#include "dhnet/detail/buffer.hpp"
#include "dhnet/network/relation.hpp"

namespace dhnet::detail {

/// Which end of a drawn edge becomes the partner.
enum class End { source, target, either };

/// For `either`, the lowest of the random bits decides. It cannot be predicted, so there is no
/// branch on it.
inline NodeId end_of(Edge edge, End end, std::uint64_t bits) {
  const bool target = end == End::either ? bits % 2 == 1 : end == End::target;
  return edge.source + static_cast<NodeId>(target) * (edge.target - edge.source);
}

class EdgePool {
 public:
  /// Each weight must be above 0. They are overwritten.
  EdgePool(std::span<const Edge> edges, std::span<double> weights) : slots_(edges.size()) {
    double total = 0;
    for (const double weight : weights) total += weight;
    Buffer<std::size_t> light;
    Buffer<std::size_t> heavy;
    light.reserve(edges.size());
    heavy.reserve(edges.size());
    for (std::size_t at = 0; at < edges.size(); ++at) {
      slots_[at] = {{edges[at], edges[at]}, 0};
      weights[at] = weights[at] / total * static_cast<double>(edges.size());
      (weights[at] < 1 ? light : heavy).push_back(at);
    }
    while (!light.empty() && !heavy.empty()) {
      const std::size_t filled = light.back();
      const std::size_t giver = heavy.back();
      light.pop_back();
      slots_[filled].edges[1] = edges[giver];
      slots_[filled].own_share = static_cast<std::uint32_t>(weights[filled] * coin_sides);
      weights[giver] = (weights[giver] + weights[filled]) - 1;
      if (weights[giver] >= 1) continue;
      heavy.pop_back();
      light.push_back(giver);
    }
  }

  /// The edge that these random bits choose, which leaves the lowest of them unused.
  [[nodiscard]] Edge draw(std::uint64_t bits) const {
    const Slot& slot = slots_[(bits >> 32) * slots_.size() >> 32];
    return slot.edges[static_cast<std::size_t>((bits >> 1) % coin_sides >= slot.own_share)];
  }

 private:
  static constexpr std::uint32_t coin_sides = 1U << 31;

  struct Slot {
    std::array<Edge, 2> edges;
    std::uint32_t own_share;
  };

  Buffer<Slot> slots_;
};

}  // namespace dhnet::detail
