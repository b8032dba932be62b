#pragma once

#include <cstddef>

#include "dhnet/network/labels.hpp"

namespace dhnet {

/// Where a node belongs that an answer did not know.
struct Placement {
  /// Its id in the network of the new edges.
  NodeId node = 0;
  /// `unlabelled` if no link to a known node speaks for any.
  Community community = unlabelled;
  /// Its edges to known nodes, repeats included.
  std::size_t links = 0;
  /// As from ties(), over its positive links to nodes that have a community.
  Tie tie{};
};

}  // namespace dhnet
