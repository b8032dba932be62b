#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <numeric>
#include <vector>

#include "dhnet/network/ids.hpp"

namespace dhnet {

/// How many communities there are, with those of some size told from the rest.
struct CommunityCount {
  std::size_t all = 0;       ///< Single nodes included.
  std::size_t sizeable = 0;  ///< Those that have at least `least_size` nodes.
  /// A tenth of the size of the median node's community, rounded down to 3, 5, 10, 20, 50 or 100.
  NodeId least_size = 3;
};

namespace detail {

inline CommunityCount count_communities(std::vector<NodeId> sizes) {
  std::sort(sizes.begin(), sizes.end(), std::greater());
  const std::size_t nodes = std::accumulate(sizes.begin(), sizes.end(), std::size_t{0});
  NodeId median = 0;
  for (std::size_t at = 0, passed = 0; 2 * passed < nodes; ++at) passed += median = sizes[at];
  CommunityCount count{sizes.size()};
  for (const NodeId size : {5U, 10U, 20U, 50U, 100U}) {
    if (10 * size <= median) count.least_size = size;
  }
  for (const NodeId size : sizes)
    count.sizeable += static_cast<std::size_t>(size >= count.least_size);
  return count;
}

}  // namespace detail
}  // namespace dhnet
