#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "dhnet/network/ids.hpp"

namespace dhnet::detail {

/// Items cut into one run for each rank, so that the runs weigh about the same.
class Ranges {
 public:
  Ranges(std::span<const std::size_t> weights, std::size_t ranks) {
    std::size_t left = std::accumulate(weights.begin(), weights.end(), std::size_t{0});
    NodeId item = 0;
    for (; ranks > 1; --ranks) {
      // Each takes its part of what is left, so the ranks after a hub do not go empty.
      const std::size_t part = left / ranks;
      std::size_t taken = 0;
      while (item < weights.size() && taken + weights[item] / 2 < part) taken += weights[item++];
      left -= taken;
      starts_.push_back(item);
    }
    starts_.push_back(static_cast<NodeId>(weights.size()));
  }

  [[nodiscard]] NodeId begin(std::size_t rank) const { return starts_[rank]; }
  [[nodiscard]] NodeId end(std::size_t rank) const { return starts_[rank + 1]; }

  [[nodiscard]] std::size_t owner(NodeId item) const {
    // The owner cannot be predicted, so this search does not branch on it.
    std::size_t rank = 0;
    for (std::size_t left = starts_.size() - 1; left > 1; left -= left / 2)
      rank += starts_[rank + left / 2] <= item ? left / 2 : 0;
    return rank;
  }

 private:
  std::vector<NodeId> starts_{0};
};

}  // namespace dhnet::detail
