#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "dhnet/network/ids.hpp"

namespace dhnet {

/// What one column says about the nodes of one type. It has either `values` or `numbers`.
struct NodeAttribute {
  TypeId type = 0;                    ///< The type.
  std::string column{};               ///< Such as "country".
  std::vector<std::string> values{};  ///< Each value once.
  /// Each node with the place in `values` of each value that it has, in order and without repeats.
  std::vector<std::pair<NodeId, std::uint32_t>> holders{};
  /// Each node that has a number with that, in order of node.
  std::vector<std::pair<NodeId, double>> numbers{};
};

}  // namespace dhnet
