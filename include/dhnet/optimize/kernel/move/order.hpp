#pragma once

// The order in which a phase visits units.

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "dhnet/detail/buffer.hpp"
#include "dhnet/detail/random.hpp"
#include "dhnet/network/ids.hpp"
#include "dhnet/optimize/kernel/plan.hpp"

namespace dhnet::detail {

/// The numbers below `count`, shuffled in runs of `length`.
inline void shuffle_runs(NodeId count, NodeId length, Random& random, Buffer<NodeId>& items) {
  Buffer<NodeId> runs((count + length - 1) / length);
  std::iota(runs.begin(), runs.end(), 0);
  random.shuffle(runs);
  make_room(items, count);
  NodeId* next = items.data();
  for (const NodeId run : runs) {
    for (NodeId item = run * length; item < std::min(count, (run + 1) * length); ++item)
      *next++ = item;
  }
}

/// Puts the numbers below `count` into an order. Light first means by the power of two of the
/// degree, and within that in shuffled runs, which keep reads of the graph close together.
template <class Degree>
[[gnu::noinline]] void arrange(NodeId count, Order order, const Degree& degree, Random& random,
                               Buffer<NodeId>& items) {
  if (order == Order::random) return shuffle_runs(count, 1, random, items);
  Buffer<NodeId> shuffled;
  shuffle_runs(count, std::clamp<NodeId>(count / 32, 1, 512), random, shuffled);
  const auto size_class = [&](NodeId item) {
    return static_cast<std::size_t>(std::bit_width(static_cast<NodeId>(degree(item))));
  };
  std::array<NodeId, 34> starts{};
  for (NodeId item = 0; item < count; ++item) ++starts[size_class(item) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  make_room(items, count);
  for (const NodeId item : shuffled) items[starts[size_class(item)]++] = item;
}

}  // namespace dhnet::detail
