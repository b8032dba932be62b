#pragma once

// The order in which a phase visits units.

#include <array>
#include <bit>
#include <numeric>
#include <vector>

#include "dhnet/detail/random.hpp"
#include "dhnet/network/ids.hpp"

namespace dhnet::detail {

struct Sweep {
  bool light_first;
  int most_laps;
};

/// The paper's: a random order, until no unit moves. The bound only stops endless creeping.
inline constexpr Sweep louvain_sweep{false, 200};

/// Later levels and passes can still move any part of a community, so long tails do not pay.
inline constexpr Sweep leiden_sweep{true, 3};

inline void shuffled_order(NodeId count, Random& random, std::vector<NodeId>& order) {
  order.resize(count);
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
}

/// A stable sort by the power of two of the degree. A hub that chooses after its light neighbours
/// sees groups instead of single units, which gives a higher Q.
template <class Degree>
void put_light_first(std::vector<NodeId>& order, const Degree& degree) {
  std::array<NodeId, 34> starts{};
  const auto size_class = [&](NodeId item) {
    return static_cast<std::size_t>(std::bit_width(static_cast<NodeId>(degree(item))));
  };
  for (NodeId item = 0; item < order.size(); ++item) ++starts[size_class(item) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (const NodeId item : std::vector(order)) order[starts[size_class(item)]++] = item;
}

}  // namespace dhnet::detail
